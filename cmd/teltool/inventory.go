package main

import (
	"bufio"
	"cmp"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/internal/text/secret"
)

func newInventoryCommand(p *process) *cobra.Command {
	f := newDeviceFlags(p)
	f.keepOrigins = true
	var chosen selection
	var asJSON, asCSV bool
	cmd := &cobra.Command{
		Use:   "inventory",
		Short: "Show how an inventory is read, and where each value comes from",
		Long: `Show how an inventory is read, and where each value comes from.
Secrets are masked, and nothing connects. The exit status is 2 if a job would
refuse one of the devices.`,
		Example: "  teltool inventory -i hosts.yaml --where site=Oslo",
		Args:    operands("", 0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			write := f.writeInventory
			switch {
			case asJSON && asCSV:
				return usageError(cmd, errors.New("give --json or --csv, not both"))
			case !f.named():
				return errNoDevices
			case asJSON:
				write = f.writeInventoryJSON
			case asCSV:
				write = writeInventoryCSV
			}
			keys := inventory.NewKeyring(f.getenv, inventory.Fallback{}, inventory.Fallback{})
			if err := f.applyLogins(keys); err != nil {
				return err
			}
			return f.withDevices(cmd.Context(), func(listed []*inventory.Device) error {
				devices, err := chosen.filter(listed, p.warn)
				if err != nil {
					return err
				}
				if err := keys.Check(devices); err != nil { // The job may run in another environment.
					p.warn(err.Error())
				}
				out := bufio.NewWriter(p.stdout)
				return cmp.Or(failed(cmp.Or(write(out, devices), out.Flush())), inventory.Check(devices))
			})
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print one line of JSON for each device")
	cmd.Flags().BoolVar(&asCSV, "csv", false, "print a table, with a row for each device")
	choosing := newFlagGroup("Choosing devices")
	chosen.addFlags(choosing)
	addDeviceFlagGroups(cmd, f.listing, choosing, f.connection)
	return cmd
}

// explain returns a device's settings, and then the secrets that flags and the environment give it.
func (f *deviceFlags) explain(d *inventory.Device) []inventory.Setting {
	settings := d.Explain()
	add := func(column string, origins ...string) {
		isListed := slices.ContainsFunc(settings, func(s inventory.Setting) bool { return s.Column == column || s.Column == column+"_env" })
		if at := slices.IndexFunc(origins, f.isGiven); at >= 0 && !isListed {
			settings = append(settings, inventory.Setting{Column: column, Value: secret.Mask, IsMasked: true, Origin: origins[at]})
		}
	}
	add("password", "--password-command", "--ask-pass", "TELTOOL_PASSWORD")
	add("enable", "--enable-command", "--ask-enable", "TELTOOL_ENABLE")
	add("otp.secret", "--otp-command", "TELTOOL_OTP_SECRET")
	return settings
}

// isGiven reports whether a --flag or an environment variable has a value.
func (f *deviceFlags) isGiven(origin string) bool {
	if name, isFlag := strings.CutPrefix(origin, "--"); isFlag {
		flag := f.listing.Lookup(name)
		return flag.Value.String() != flag.DefValue
	}
	return f.getenv(origin) != ""
}

// originOf names the file, flag or variable that gives a setting.
func (f *deviceFlags) originOf(d *inventory.Device, setting inventory.Setting) string {
	switch {
	case setting.Origin != "":
		return setting.Origin
	case setting.Column == "platform" && f.platform != "":
		return "--platform"
	case setting.Column == "username" && f.user != "":
		return "--user"
	case setting.Column == "username":
		return "TELTOOL_USERNAME"
	case setting.Column == "port" && d.Options.Transport.String() == "ssh" && d.Port != 22:
		return "the SSH config"
	case setting.Column == "telnet.transport" && f.connection.Changed("transport"):
		return "--transport"
	}
	return "default"
}

func (f *deviceFlags) writeInventory(out io.Writer, devices []*inventory.Device) error {
	for at, d := range devices {
		if at > 0 {
			fmt.Fprintln(out)
		}
		fmt.Fprintln(out, printable.Line(fmt.Sprintf("%s (%s, read as %s)", d.Name, d.Place(), cmp.Or(d.Format, "a host"))))
		table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
		for _, setting := range f.explain(d)[1:] { // The name is above.
			cells := []string{"", setting.Column, setting.Value, f.originOf(d, setting)}
			for at, cell := range cells {
				cells[at] = printable.Line(strings.ReplaceAll(cell, "\t", " "))
			}
			fmt.Fprintln(table, strings.Join(cells, "\t"))
		}
		if err := table.Flush(); err != nil {
			return err
		}
	}
	return nil
}

// listedDevice is a line of teltool inventory --json.
type listedDevice struct {
	Name      string            `json:"name"`
	Host      string            `json:"host"`
	Port      int               `json:"port"`
	Platform  string            `json:"platform"`
	Username  string            `json:"username,omitempty"`
	Transport string            `json:"transport"`
	Format    string            `json:"format,omitempty"`
	Vars      map[string]string `json:"vars"`
	From      map[string]string `json:"from"`
	Error     string            `json:"error,omitempty"`
}

func (f *deviceFlags) writeInventoryJSON(out io.Writer, devices []*inventory.Device) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	for _, d := range devices {
		line := listedDevice{
			Name: d.Name, Host: d.Host, Port: d.Port, Platform: d.Platform, Username: d.Username,
			Transport: d.Options.Transport.String(), Format: d.Format, Vars: map[string]string{}, From: map[string]string{},
		}
		for _, setting := range f.explain(d) {
			line.Vars[setting.Column], line.From[setting.Column] = setting.Value, f.originOf(d, setting)
		}
		if err := d.Problem(); err != nil {
			line.Error = err.Error()
		}
		if err := encoder.Encode(line); err != nil {
			return err
		}
	}
	return nil
}

// writeInventoryCSV leaves secrets out, since a mask would be read back as the password.
func writeInventoryCSV(out io.Writer, devices []*inventory.Device) error {
	columns, places := []string{"name", "host"}, map[string]int{"name": 0, "host": 1}
	for _, d := range devices {
		for _, setting := range d.Explain() {
			if _, known := places[setting.Column]; !known && !setting.IsMasked {
				places[setting.Column], columns = len(columns), append(columns, setting.Column)
			}
		}
	}
	table := csv.NewWriter(out)
	_ = table.Write(columns) // Error reports a failure.
	for _, d := range devices {
		cells := make([]string, len(columns))
		for _, setting := range d.Explain() {
			if !setting.IsMasked {
				cells[places[setting.Column]] = printable.Text(setting.Value)
			}
		}
		_ = table.Write(cells)
	}
	table.Flush()
	return table.Error()
}
