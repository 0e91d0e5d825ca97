package report

import (
	"encoding/json"

	"github.com/teltool/teltool/lua"
)

// newJSONRows returns a list of objects whose keys are in the order of the columns, or nil.
func newJSONRows(table *lua.Table) json.RawMessage {
	if table == nil {
		return nil
	}
	quoted := func(text string) string { return `"` + string(insideJSON(text)) + `"` }
	keys := make([]string, len(table.Columns))
	for i, name := range table.Columns {
		keys[i] = quoted(name) + ":"
	}
	list := []byte("[")
	for at, row := range table.Rows {
		if at > 0 {
			list = append(list, ',')
		}
		list = append(list, '{')
		for i, cell := range row {
			if i > 0 {
				list = append(list, ',')
			}
			if cell.JSON == "" {
				cell.JSON = quoted(cell.Text)
			}
			list = append(append(list, keys[i]...), cell.JSON...)
		}
		list = append(list, '}')
	}
	return append(list, ']')
}
