package lua

import (
	"context"
	"slices"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/textfsm"
)

func textfsmModule() module {
	return module{name: "textfsm", filesFirst: true, funcs: funcs{{Name: "parse", Call: textfsmParse}}}
}

func textfsmParse(L *glua.LState) int {
	text, given := vm.CheckString(L, 1), checkOptions(L, 2, "template", "platform", "command", "templates")
	name, command := given.string("platform", ""), given.string("command", "")
	if (given.string("template", "") == "") == (name == "" || command == "") {
		raisef(L, "give either { template = FILE }, or { platform = NAME, command = COMMAND }")
	}
	var definition *platform.Definition
	if name != "" {
		definition, _ = platform.Load(name) // the name may be the index's own
	}
	return vm.Return(L, parseRows(L, findParser(given, name, definition, command), text))
}

func deviceParse(L *glua.LState) int {
	d, command := self[*device](L), vm.CheckString(L, 2)
	given := checkOptions(L, 3, "template", "templates", "answers", "timeout", "strict")
	definition := platform.Of(d.Platform())
	parser := findParser(given, d.Platform().Name, definition, command) // first, so that nothing is run in vain
	return vm.Return(L, parseRows(L, parser, d.run(L, command, given)))
}

// findParser returns the option "template", or else what the index has. definition may be nil.
func findParser(given options, name string, definition *platform.Definition, command string) (parser textfsm.Parser) {
	r := runOf(given.L)
	file, folder := given.string("template", ""), given.string("templates", r.env.Templates)
	err := vm.Block(given.L, func(context.Context) error {
		if file != "" {
			template, err := textfsm.Load(file)
			parser = textfsm.Parser{template}
			return err
		}
		index, err := textfsm.FindIndex(folder, r.env.LookupEnv)
		if err == nil {
			parser, err = index.Find(slices.Concat([]string{name}, definition.Names()), command)
		}
		return err
	})
	if err != nil {
		raisef(given.L, "%w", err)
	}
	return parser
}

func parseRows(L *glua.LState, parser textfsm.Parser, text string) *glua.LTable {
	var table *textfsm.Table
	err := vm.Block(L, func(ctx context.Context) (err error) {
		table, err = parser.Parse(ctx, text)
		return err
	})
	raiseIf(L, err)
	rows := vm.NewTable(len(table.Rows), 0)
	for _, cells := range table.Rows {
		vm.CheckInterrupt(L)
		row := vm.NewTable(0, len(cells))
		for i, cell := range cells {
			row.RawSetString(table.Columns[i], cellToLua(cell))
		}
		rows.Append(row)
	}
	return rows
}

func cellToLua(cell textfsm.Cell) glua.LValue {
	if !cell.IsList {
		return glua.LString(cell.Text)
	}
	list := vm.NewTable(len(cell.Items), 0)
	for _, item := range cell.Items {
		if item.Parts == nil {
			list.Append(glua.LString(item.Text))
			continue
		}
		parts := vm.NewTable(0, len(item.Parts))
		for _, part := range item.Parts {
			parts.RawSetString(part.Name, glua.LString(part.Text))
		}
		list.Append(parts)
	}
	return list
}
