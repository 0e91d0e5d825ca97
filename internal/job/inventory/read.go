package inventory

import (
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory/foreign"
)

// reading is the reading of one file.
type reading struct {
	inv     *Inventory
	source  string
	foreign *foreign.Reader
	format  string
	hasNil  bool // whether "nil" is an empty cell, as it is to Oxidized

	problems []error
	checked  *header
}

// errStopped unwinds a parser when there are enough problems.
var errStopped = errors.New("stopped")

// ReadFile adds the devices of the file at path, or of stdin for "-".
func (inv *Inventory) ReadFile(path string, stdin io.Reader) error {
	if extension := extensionOf(path); extension == ".xlsx" || extension == ".xlsm" {
		return inv.read(path, (*reading).readWorkbook)
	}
	file, err := files.ReadText(path, stdin)
	if err != nil {
		return err
	}
	if file.Guess != "" {
		inv.warnf("%s", file.Guess)
	}
	return inv.Read(file)
}

// Read adds the devices of a text file. The error describes every bad row, up to a limit.
func (inv *Inventory) Read(file files.Text) error {
	return inv.read(file.Name, func(in *reading) error { return in.readText(file) })
}

func (inv *Inventory) read(source string, parse func(*reading) error) error {
	in := &reading{inv: inv, source: source, foreign: inv.newForeignReader()}
	in.foreign.Emit = in.emitRecord
	before := len(inv.Devices)
	if err := parse(in); !errors.Is(err, errStopped) {
		in.problems = append(in.problems, err)
	}
	err := errors.Join(in.problems...)
	if err == nil && len(inv.Devices) == before {
		err = fmt.Errorf("%s lists no devices", source)
	}
	return err
}

func (inv *Inventory) newForeignReader() *foreign.Reader {
	reader := &foreign.Reader{Warn: func(warning string) { inv.warnf("%s", warning) }, Getenv: inv.Getenv, OwnPassword: inv.defaults.HasPassword}
	if inv.defaults.HasTransport {
		reader.Transport = inv.defaults.Options.Transport.String()
	}
	return reader
}

func extensionOf(path string) string { return strings.ToLower(filepath.Ext(path)) }

// readText picks the format by the file's name, or else by its content.
func (in *reading) readText(file files.Text) error {
	if err := foreign.Refuse(file); err != nil {
		return err
	}
	extension := extensionOf(file.Name)
	switch {
	case slices.Contains([]string{".yaml", ".yml", ".json"}, extension) || looksLikeYAML(file.Text):
		if len(in.inv.Columns) > 0 {
			return fmt.Errorf("%s is YAML or JSON, and --columns is only for tables", file.Name)
		}
		return in.readDocuments(file)
	case len(in.inv.Columns) > 0:
		return in.readNamedColumns(file)
	}
	if err := in.foreign.ReadOxidized(file); !errors.Is(err, foreign.ErrUnknown) {
		return err
	}
	if extension == ".csv" || extension == ".tsv" {
		return in.readTable(file, in.readHostList)
	}
	if _, headings := findHeader(file.Text); len(headings) < 2 && foreign.IsAnsibleINI(file.Text) {
		return in.foreign.ReadAnsibleINI(file)
	}
	if looksLikeRouterDB(file.Text) {
		return in.readTable(file, in.readRouterDB)
	}
	return in.readTable(file, in.readHostList)
}

// emit takes a parser's row, or what is wrong with it. Its error ends the parser.
func (in *reading) emit(r row, err error) error {
	return in.emitDevice(&Device{Format: in.format, source: in.source, row: r}, err)
}

func (in *reading) emitDevice(d *Device, err error) error {
	if h := d.row.header; err == nil {
		if err = in.inv.add(d); err == nil && h != in.checked {
			in.checked = h
			in.warnOfTypos(h)
		}
	}
	switch {
	case err == nil:
		return nil
	case len(in.problems) == maxProblems:
		in.problems = append(in.problems, fmt.Errorf("%s: there are more problems from line %d on", d.source, d.row.line))
		return errStopped
	}
	in.problems = append(in.problems, fmt.Errorf("%s: %w", d.Place(), err))
	if errors.Is(err, errTooMany) || errors.Is(err, errTooManyCells) {
		return errStopped
	}
	return nil
}

// warnOfTypos warns of columns that look as if they were meant for teltool.
func (in *reading) warnOfTypos(h *header) {
	if h.isExact {
		return
	}
	const format = "%s: teltool does not read the column %q; did you mean %q?"
	for _, missing := range []standardColumn{columnPlatform, columnUsername, columnPassword} {
		if column := h.misspelling(missing); column != "" {
			in.inv.warnf(format, in.source, column, standardNames[missing])
		}
	}
	for _, names := range [][2]string{{"ansible_host", "host"}, {"ansible_connection", foreign.Transport}} {
		if _, found := h.index[names[0]]; found {
			in.inv.warnf(format, in.source, names[0], names[1])
		}
	}
}

// emitRecord takes a device of another tool.
func (in *reading) emitRecord(record foreign.Record) error {
	d := &Device{Format: record.Format, source: record.File, problem: record.Problem}
	values := make(foreign.Values, 0, len(record.Values))
	for _, v := range record.Values {
		column := normalise(v.Column)
		option, isOption := strings.CutPrefix(column, optionPrefix)
		switch {
		case v.Unreadable != "":
			if record.Get(v.Column) == v {
				in.noteUnreadable(d, v)
			}
			if column == foreign.Host { // A device needs some host to be listed.
				values.Set(column, record.Get(foreign.Name))
			}
		case isOption && endpoint.CheckName(option) != nil:
			in.inv.warnf("%s: %.128s is left out: %v", v.File, column, endpoint.CheckName(option))
		case column == foreign.Platform && record.IsExport && v.Text != "" && !in.inv.knowsPlatform(v.Text):
			in.inv.warnf("%s: teltool has no platform %.128q, so those devices get --platform, or are detected", v.File, v.Text)
			values = append(values, &foreign.Value{Column: column, Place: v.Place})
		default:
			values = append(values, v)
		}
	}
	var err error
	d.row, err = in.inv.newRow(record.Line, values, record.IsExport)
	return in.emitDevice(d, err)
}

// noteUnreadable spoils a device that needs the value, unless the user has given another.
func (in *reading) noteUnreadable(d *Device, v *foreign.Value) {
	defaults := in.inv.defaults
	advice, replaced := "", false
	switch column := normalise(v.Column); {
	case column == foreign.Password:
		advice, replaced = "; use --ask-pass or --password-command in its place", defaults.HasPassword
	case column == foreign.Enable:
		advice, replaced = "; use --ask-enable or --enable-command in its place", defaults.HasEnable
	case column == foreign.Username:
		advice, replaced = "; use --user in its place", defaults.Username != ""
	case column == foreign.Platform:
		advice, replaced = "; use --platform in its place", defaults.Platform != ""
	case !slices.Contains(standardNames[:], column) && !strings.HasPrefix(column, optionPrefix):
		if !strings.HasPrefix(column, "ansible_") { // Those that count have a column of their own.
			in.inv.warnf("%s: variables are left out where the value is %s", v.File, v.Unreadable)
		}
		return
	}
	if !replaced && d.problem == nil {
		d.problem = fmt.Errorf("teltool cannot read the %s at %v, which is %s%s", v.Column, v.Place, v.Unreadable, advice)
	}
}
