// Package inventory reads lists of devices as people save them: tables, workbooks, YAML,
// bare hosts, and the files of other tools. Everything is checked before anything connects.
package inventory

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory/foreign"
)

const (
	// MaxDevices is the most devices that an inventory may hold.
	MaxDevices = foreign.MaxDevices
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
	// HasTransport says that the user chose the transport in Options.
	HasTransport bool
	// HasPassword and HasEnable say that the user supplies those secrets expressly, so that
	// a file's are not missed if they cannot be read.
	HasPassword, HasEnable bool
}

// Inventory gathers devices from files and from the command line.
type Inventory struct {
	Devices  []*Device
	Warnings []string // about what was read, but may not have been meant

	// Columns, if set, names the columns of tables. "-" skips one.
	Columns []string
	// Getenv serves the files that refer to the environment.
	Getenv func(name string) string
	// DeferProblems lets a device be listed though it cannot be used, as when its platform is
	// unknown. The caller must Check those that it uses.
	DeferProblems bool
	// KeepOrigins makes Device.Explain name the line of each value, and not only the device's.
	KeepOrigins bool

	defaults        Defaults
	logins          *foreign.Logins
	headers         map[string]*header // by their columns, since most devices have the same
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
		headers:         map[string]*header{},
		Getenv:          func(string) string { return "" },
		byFile:          map[string]*Device{},
	}
	var err error
	if defaults.Platform != "" { // Otherwise it is "auto", which reads every platform and may not be needed.
		_, err = inv.platform("")
	}
	return inv, errors.Join(err, defaults.Options.Validate())
}

// warnf adds a warning, unless it is there already or there are too many.
func (inv *Inventory) warnf(format string, args ...any) {
	if len(inv.Warnings) > maxProblems {
		return
	}
	if warning := fmt.Sprintf(format, args...); !slices.Contains(inv.Warnings, warning) {
		if len(inv.Warnings) == maxProblems {
			warning = "there are more warnings"
		}
		inv.Warnings = append(inv.Warnings, warning)
	}
}

// Check returns the problems that were deferred for these devices, up to a limit.
func Check(devices []*Device) error {
	var problems []error
	for _, d := range devices {
		if d.problem != nil && len(problems) == maxProblems {
			return errors.Join(append(problems, fmt.Errorf("there are more problems from %s on", d.Place()))...)
		} else if d.problem != nil {
			problems = append(problems, fmt.Errorf("%s: %w", d.Place(), d.problem))
		}
	}
	return errors.Join(problems...)
}

// Add adds one device that source, such as a flag, gives as columns and their cells.
func (inv *Inventory) Add(source string, columns, cells []string) error {
	header, err := newHeader(columns)
	if err == nil {
		err = inv.add(&Device{source: source, row: row{header: header, cells: cells}})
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

// add completes a device that has its source and its row.
func (inv *Inventory) add(d *Device) (err error) {
	if len(inv.Devices) == MaxDevices {
		return errTooMany
	}
	if err := cmp.Or(inv.addStatedTransport(d), inv.addLogin(d)); err != nil {
		return err
	}
	r := d.row
	if inv.cells += len(r.cells); inv.cells > maxCells {
		return errTooManyCells
	}
	if d.Options, err = inv.optionsOf(r); err != nil {
		return err
	}
	if d.Host, d.Port, err = r.address(); err != nil {
		return err
	}
	if err := d.Options.CheckDevice(d.Host, d.Port); err != nil {
		return err
	}
	namePort := cmp.Or(d.Port, d.Options.DefaultPort()) // A name must not change with ~/.ssh/config.
	if d.Port == 0 {
		d.Port = transport.DefaultPort(d.Host, d.Options)
	}
	if d.Platform, err = inv.platform(r.cell(columnPlatform)); err != nil {
		d.Platform, d.problem = r.cell(columnPlatform), cmp.Or(d.problem, err)
	}
	if d.problem != nil && !inv.DeferProblems {
		return d.problem
	}
	d.Username = cmp.Or(r.cell(columnUsername), inv.defaults.Username)
	if err := r.checkCredentials(); err != nil {
		return err
	}
	if d.Name = r.cell(columnName); d.Name == "" {
		d.Name = defaultName(d.Host, namePort)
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
		if known.err != nil && !strings.HasSuffix(spelling, ".lua") {
			for _, other := range foreign.PlatformNames(spelling) {
				if platform, err := inv.resolvePlatform(other); err == nil {
					known = resolution{platform: platform}
					break
				}
			}
		}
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
