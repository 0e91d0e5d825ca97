// Package inventory reads lists of devices as people save them: tables, YAML,
// router.db files and bare hosts. Everything is checked before anything connects.
package inventory

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/files"
)

const (
	// MaxDevices is the most devices that an inventory may hold.
	MaxDevices = 1_000_000
	// maxCells limits devices times columns. The file size does not limit that, since short
	// rows are padded to the width of the header or of the YAML defaults.
	maxCells = 50_000_000
	// maxProblems is how many bad rows are described at once.
	maxProblems = 20
)

// Defaults are used for what a row leaves out.
type Defaults struct {
	Platform, Username string
	Options            endpoint.Options
}

// Inventory gathers devices from files and from the command line.
type Inventory struct {
	Devices  []*Device
	Warnings []string // about what was read, but may not have been meant

	defaults        Defaults
	resolvePlatform func(name string) (string, error)
	platforms       map[string]resolution        // by the name as written
	options         map[string]*endpoint.Options // by the cells that set them
	byFile          map[string]*Device           // by file name in lower case
	cells           int                          // of all devices
}

type resolution struct {
	platform string
	err      error
}

// New returns an empty inventory. resolvePlatform gives the canonical name of a
// platform, or an error that names the nearest.
func New(defaults Defaults, resolvePlatform func(name string) (string, error)) (*Inventory, error) {
	inv := &Inventory{
		defaults:        defaults,
		resolvePlatform: resolvePlatform,
		platforms:       map[string]resolution{},
		options:         map[string]*endpoint.Options{},
		byFile:          map[string]*Device{},
	}
	var err error
	if defaults.Platform != "" { // Otherwise it is "auto", which reads every platform and may not be needed.
		_, err = inv.platform("")
	}
	return inv, errors.Join(err, defaults.Options.Validate())
}

// row is one device as a file gives it. The cells match the header's columns.
type row struct {
	line   int
	header *header
	cells  []string
}

// sink takes a parser's rows, or what is wrong with one, and says whether to go on.
type sink func(row, error) bool

// Read adds the devices of a file. The error describes every bad row, up to a limit.
func (inv *Inventory) Read(file files.Text) error {
	var problems []error
	var checked *header
	before := len(inv.Devices)
	err := inv.parse(file, func(r row, err error) bool {
		if err == nil {
			err = inv.add(file.Name, r)
		}
		if err == nil && r.header != checked {
			checked = r.header
			inv.warnOfTypos(file.Name, checked)
		}
		switch {
		case err == nil:
		case len(problems) == maxProblems:
			problems = append(problems, fmt.Errorf("%s: there are more problems from line %d on", file.Name, r.line))
		default:
			problems = append(problems, file.Errorf(r.line, "%w", err))
		}
		return len(problems) <= maxProblems && !errors.Is(err, errTooMany) && !errors.Is(err, errTooManyCells)
	})
	if err = errors.Join(append(problems, err)...); err == nil && len(inv.Devices) == before {
		err = fmt.Errorf("%s lists no devices", file.Name)
	}
	return err
}

// warnOfTypos warns of columns that look like typos for a missing standard column.
func (inv *Inventory) warnOfTypos(file string, h *header) {
	for _, missing := range []standardColumn{columnPlatform, columnUsername, columnPassword} {
		if column := h.misspelling(missing); column != "" {
			warning := fmt.Sprintf("%s: teltool does not read the column %q; did you mean %q?", file, column, standardNames[missing])
			if len(inv.Warnings) < maxProblems && !slices.Contains(inv.Warnings, warning) {
				inv.Warnings = append(inv.Warnings, warning)
			}
		}
	}
}

// parse picks the format by the file's name, or else by its content.
func (inv *Inventory) parse(file files.Text, emit sink) error {
	switch extension := strings.ToLower(filepath.Ext(file.Name)); {
	case extension == ".yaml" || extension == ".yml" || extension == ".json" || looksLikeYAML(file.Text):
		return parseYAML(file, emit)
	case extension == ".csv" || extension == ".tsv":
		return parseTable(file, emit, parseHostList)
	}
	return parseTable(file, emit, func(file files.Text, emit sink) error {
		if looksLikeRouterDB(file.Text) {
			return parseRouterDB(file, emit, inv.knowsPlatform)
		}
		return parseHostList(file, emit)
	})
}

// Add adds one device that source, such as a flag, gives as columns and their cells.
func (inv *Inventory) Add(source string, columns, cells []string) error {
	header, err := newHeader(columns)
	if err == nil {
		err = inv.add(source, row{header: header, cells: cells})
	}
	if err != nil {
		return fmt.Errorf("%s: %w", source, err)
	}
	return nil
}

var (
	errTooMany      = errors.New("more than the limit of 1,000,000 devices; split the inventory")
	errTooManyCells = errors.New("more than the limit of 50,000,000 cells; remove columns, or split the inventory")
)

func (inv *Inventory) add(source string, r row) (err error) {
	if len(inv.Devices) == MaxDevices {
		return errTooMany
	}
	if inv.cells += len(r.cells); inv.cells > maxCells {
		return errTooManyCells
	}
	d := &Device{source: source, row: r}
	if d.Options, err = inv.optionsOf(r); err != nil {
		return err
	}
	if d.Host, d.Port, err = r.address(); err != nil {
		return err
	}
	d.Port = cmp.Or(d.Port, d.Options.DefaultPort())
	if d.Platform, err = inv.platform(r.cell(columnPlatform)); err != nil {
		return err
	}
	d.Username = cmp.Or(r.cell(columnUsername), inv.defaults.Username)
	if err := r.checkCredentials(); err != nil {
		return err
	}
	if d.Name = r.cell(columnName); d.Name == "" {
		if d.Name = d.Host; d.Port != endpoint.PortTelnet {
			d.Name += "_" + strconv.Itoa(d.Port)
		}
	}

	file := strings.ToLower(files.SafeName(d.Name))
	if first, taken := inv.byFile[file]; taken {
		return fmt.Errorf("duplicate name %.128q: %s has %.128q", d.Name, first.Place(), first.Name)
	}
	inv.byFile[file] = d
	inv.Devices = append(inv.Devices, d)
	return nil
}

func (inv *Inventory) platform(name string) (string, error) {
	known, seen := inv.platforms[name]
	if !seen {
		spelling := cmp.Or(name, inv.defaults.Platform, "auto")
		if !strings.HasSuffix(spelling, ".lua") {
			spelling = normalise(spelling)
		}
		known.platform, known.err = inv.resolvePlatform(spelling)
		inv.platforms[name] = known
	}
	return known.platform, known.err
}

func (inv *Inventory) knowsPlatform(name string) bool {
	_, err := inv.platform(name)
	return name != "" && err == nil
}

// optionsOf applies the row's telnet.* cells. Rows that agree share the result.
func (inv *Inventory) optionsOf(r row) (*endpoint.Options, error) {
	var key []byte
	for _, option := range r.header.options {
		if cell := r.cells[option.at]; cell != "" {
			key = fmt.Appendf(key, "%s\x00%s\x00", option.name, cell)
		}
	}
	if len(key) == 0 {
		return &inv.defaults.Options, nil
	}
	if options, seen := inv.options[string(key)]; seen {
		return options, nil
	}
	options := inv.defaults.Options
	for _, option := range r.header.options {
		if cell := r.cells[option.at]; cell != "" {
			if err := options.Set(option.name, cell); err != nil {
				return nil, err
			}
		}
	}
	if err := options.Validate(); err != nil {
		return nil, err
	}
	inv.options[string(key)] = &options
	return &options, nil
}
