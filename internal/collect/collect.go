// Package collect reads facts, interfaces, MAC addresses, ARP entries and neighbors from a
// device, as tables that have the same columns and the same forms on every platform.
//
// What to run and what to look for is data: see factSources and vendors.
package collect

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/text/suggest"
)

// A Device is what collecting needs of one.
type Device struct {
	// Platforms is its platform's name, and then those of the platforms that it extends.
	Platforms []string
	// PromptName is the host's name as the prompt shows it, or empty.
	PromptName string
	// Run returns a command's output. A refusal is an error of the kind [fault.Command].
	Run  func(ctx context.Context, command string) (string, error)
	Warn func(text string)
}

// A Row holds text by the name of its column. What the device does not show is empty.
type Row map[string]string

// A Table is one of the things that can be collected.
type Table struct {
	Name    string
	Columns []string
}

// Tables returns all that can be collected.
func Tables() []Table {
	return []Table{
		{"facts", []string{"hostname", "model", "serial", "version", "uptime"}},
		{"interfaces", []string{"interface", "status", "address", "mac", "description"}},
		{"macs", []string{"mac", "vlan", "interface", "type"}},
		{"arp", []string{"address", "mac", "interface"}},
		{"neighbors", []string{"interface", "neighbor", "neighbor_interface", "chassis_id", "address", "protocol"}},
	}
}

// Names returns the names of the tables.
func Names() (names []string) {
	for _, table := range Tables() {
		names = append(names, table.Name)
	}
	return names
}

// Find returns the table with a name.
func Find(name string) (Table, error) {
	at := slices.Index(Names(), name)
	if at < 0 {
		return Table{}, suggest.Unknown("table", name, Names())
	}
	return Tables()[at], nil
}

// Collect returns the table's rows. Output that is not understood is an error of the
// kind [fault.Parse], so no rows means that the device has none.
func (t Table) Collect(ctx context.Context, d Device) ([]Row, error) {
	for _, platform := range d.Platforms {
		if sources := factSources()[platform]; t.Name == "facts" && sources != nil {
			facts, err := d.facts(ctx, sources)
			if err != nil {
				return nil, err
			}
			return []Row{facts}, nil
		}
		if v := vendors()[platform]; v != nil && v.layouts[t.Name] != nil {
			return d.table(ctx, t, v)
		}
	}
	return nil, fmt.Errorf("teltool cannot collect %s on the platform %s; a TextFSM template can read any output, with exec --parse", t.Name, d.Platforms[0])
}

// table joins the rows of a vendor's layouts. There are several where a device may
// speak either LLDP or CDP, and then it is enough that one is switched on.
func (d Device) table(ctx context.Context, t Table, v *vendor) (rows []Row, err error) {
	var refusals []string
	for _, l := range v.layouts[t.Name] {
		found, err := l.collect(ctx, d)
		if isRefusal(err) {
			refusals = append(refusals, err.Error())
		} else if err != nil {
			return nil, err
		}
		for _, row := range found {
			rows = append(rows, v.tidy(t, row)...)
		}
	}
	if len(refusals) == len(v.layouts[t.Name]) {
		return nil, fault.Errorf(fault.Command, "%s", strings.Join(refusals, "\n"))
	}
	for _, refusal := range refusals {
		if !compiled(switchedOff).MatchString(refusal) {
			d.Warn("some " + t.Name + " may be missing: " + refusal)
		}
	}
	return rows, nil
}

// runFirst returns the output of the first command that the device accepts, or else the first refusal.
func (d Device) runFirst(ctx context.Context, commands []string) (command, output string, err error) {
	for _, command := range commands {
		output, runErr := d.Run(ctx, command)
		if !isRefusal(runErr) {
			return command, output, runErr
		}
		if err == nil {
			err = runErr
		}
	}
	return "", "", err
}

func isRefusal(err error) bool { return err != nil && fault.KindOf(err) == fault.Command }

func notUnderstood(command, format string, args ...any) error {
	return fault.Errorf(fault.Parse, "the output of %q is not understood: %s", command, fmt.Sprintf(format, args...))
}

func firstLine(text string) string {
	line, _, _ := strings.Cut(strings.TrimSpace(text), "\n")
	return line
}
