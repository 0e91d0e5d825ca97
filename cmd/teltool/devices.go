package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/serve/simulator"
	"github.com/teltool/teltool/lua"
)

// deviceFlags say which devices there are, and how to log in to them.
type deviceFlags struct {
	*process
	listing, connection *pflag.FlagSet

	cloginrc                       string
	keepOrigins                    bool
	inventories, hosts, columns    []string
	platform, user                 string
	demo, askPass, askEnable       bool
	passwordCommand, enableCommand string
	logins                         loginFlags
	options                        endpoint.Options

	// otherwise, if set, lists the devices when no flag names any.
	otherwise func(*inventory.Inventory) error
}

func newDeviceFlags(p *process) *deviceFlags {
	f := &deviceFlags{process: p, listing: newFlagGroup("Inventories and logins"), connection: newFlagGroup(connectionTitle), options: endpoint.Defaults()}
	f.listing.StringArrayVarP(&f.inventories, "inventory", "i", nil, "read the devices from `FILE`: CSV, .xlsx, YAML, a host list, or another tool's inventory (repeatable)")
	f.listing.StringSliceVar(&f.columns, "columns", nil, "column `NAMES` for an inventory without a header, as in name,host,-,platform")
	f.listing.StringVar(&f.cloginrc, "cloginrc", "", "take logins from RANCID's `FILE`, unless the inventory gives them")
	f.listing.StringSliceVarP(&f.hosts, "host", "H", nil, "a device, as `HOST[:PORT]` (repeatable)")
	f.listing.BoolVar(&f.demo, "demo", false, "try it on a few simulated devices; no real device is touched")
	f.listing.StringVar(&f.platform, "platform", "", "the kind of device, unless the inventory says: a `NAME` such as cisco_ios, or FILE.lua (default: detect it)")
	f.listing.StringVarP(&f.user, "user", "u", "", "log in as `NAME`, unless the inventory says (default $TELTOOL_USERNAME)")
	f.listing.BoolVar(&f.askPass, "ask-pass", false, "ask for the password, instead of reading $TELTOOL_PASSWORD")
	f.listing.BoolVar(&f.askEnable, "ask-enable", false, "ask for the enable secret, instead of reading $TELTOOL_ENABLE")
	f.listing.StringVar(&f.passwordCommand, "password-command", "", "shell `COMMAND` that prints the password of the device $TELTOOL_NAME")
	f.listing.StringVar(&f.enableCommand, "enable-command", "", "shell `COMMAND` that prints the enable secret of that device")
	f.logins.addTo(f.listing)
	f.options.AddFlags(f.connection, "user")
	return f
}

func (f *deviceFlags) username() string { return cmp.Or(f.user, f.getenv("TELTOOL_USERNAME")) }

// named reports whether the flags name any devices.
func (f *deviceFlags) named() bool {
	return f.demo || len(f.inventories) > 0 || len(f.hosts) > 0 || f.listing.Changed("host")
}

// withDevices reads every device that the flags name, and calls use with them, which must
// pass those that it chooses to inventory.Check. There may be none. Those of --demo last
// until it returns.
func (f *deviceFlags) withDevices(ctx context.Context, use func([]*inventory.Device) error) error {
	if len(f.columns) > 0 && len(f.inventories) == 0 || f.cloginrc != "" && len(f.inventories)+len(f.hosts) == 0 {
		return errors.New("--columns and --cloginrc are for devices named with -i FILE")
	}
	defaults := inventory.Defaults{
		Platform: f.platform, Username: f.username(), Options: f.options, HasTransport: f.connection.Changed("transport"),
		HasPassword: f.askPass || f.passwordCommand != "", HasEnable: f.askEnable || f.enableCommand != "",
	}
	inv, err := inventory.New(defaults, platform.Resolve)
	if err != nil {
		return err
	}
	inv.Columns, inv.Getenv, inv.DeferProblems, inv.KeepOrigins = f.columns, f.getenv, true, f.keepOrigins
	if !f.demo {
		if err := f.read(inv); err != nil {
			return err
		}
		f.warnIfPlatformIsUnused(inv.Devices)
		return use(inv.Devices)
	}
	if len(f.inventories)+len(f.hosts) > 0 { // a demo must never reach real devices
		return errors.New("--demo brings its own devices, so it cannot be used with --inventory or --host")
	}
	demo, err := simulator.Demo(ctx, f.platform)
	if err != nil {
		return fmt.Errorf("--demo: %w", err)
	}
	defer demo.Close()
	if err := inv.Read(files.Text{Name: "--demo", Text: string(demo.Inventory(false))}); err != nil {
		return err
	}
	return use(inv.Devices)
}

func (f *deviceFlags) read(inv *inventory.Inventory) error {
	if f.otherwise != nil && !f.named() {
		return f.otherwise(inv)
	}
	defer func() {
		for _, warning := range inv.Warnings {
			f.warn(warning)
		}
	}()
	if f.cloginrc != "" {
		if err := inv.ReadLogins(f.cloginrc); err != nil {
			return err
		}
	}
	for _, path := range f.inventories {
		if err := inv.ReadFile(path, f.stdin); err != nil {
			return err
		}
	}
	if f.listing.Changed("host") && len(f.hosts) == 0 {
		return errors.New("--host is empty")
	}
	for _, host := range f.hosts {
		if err := inv.Add("--host", []string{"host"}, []string{strings.TrimSpace(host)}); err != nil {
			return err
		}
	}
	return nil
}

func (f *deviceFlags) warnIfPlatformIsUnused(devices []*inventory.Device) {
	if f.platform == "" || len(devices) == 0 {
		return
	}
	given, _ := platform.Resolve(f.platform) // The inventory has checked it.
	if !slices.ContainsFunc(devices, func(d *inventory.Device) bool { return d.Platform == given }) {
		f.warn("--platform has no effect, since every row names a platform of its own")
	}
}

// readText reads a text file in any common encoding, and warns if the encoding was
// guessed.
func (p *process) readText(path string) (files.Text, error) {
	file, err := files.ReadText(path, p.stdin)
	if err == nil && file.Guess != "" {
		p.warn(file.Guess)
	}
	return file, err
}

// env returns what every run is told about connecting and logging in.
func (f *deviceFlags) env() lua.Env {
	return lua.Env{
		Options:  givenOptions(f.connection, &f.options),
		Platform: f.platform,
		Username: f.username(),
		Password: f.getenv("TELTOOL_PASSWORD"),
		Enable:   f.getenv("TELTOOL_ENABLE"),
	}
}

// givenOptions returns the options that flags have set, by their names in Lua.
func givenOptions(flags *pflag.FlagSet, options *endpoint.Options) map[string]string {
	given := map[string]string{}
	for _, setting := range endpoint.Settings() {
		if flag := flags.Lookup(setting.Flag()); flag != nil && flag.Changed && setting.Name != "environ" {
			given[setting.Name] = flag.Value.String()
		}
	}
	for _, variable := range options.Environ {
		given["environ."+variable.Name] = variable.Value
	}
	return given
}

// keyring returns the source of the devices' passwords. Passwords that it asks the user
// for are also stored in env.
func (f *deviceFlags) keyring(ctx context.Context, env *lua.Env, devices []*inventory.Device) (keys *inventory.Keyring, err error) {
	if err := inventory.Check(devices); err != nil {
		return nil, err
	}
	if f.askPass && f.passwordCommand != "" || f.askEnable && f.enableCommand != "" {
		return nil, errors.New("a password is either asked for or printed by a command, not both")
	}
	if !f.named() && f.passwordCommand+f.enableCommand != "" {
		return nil, fmt.Errorf("a password command is run for each device, and there are %w", errNoDevices)
	}
	if f.askPass {
		env.Password, err = f.askSecret(ctx, "Password: ")
	}
	if f.askEnable && err == nil {
		env.Enable, err = f.askSecret(ctx, "Enable secret: ")
	}
	keys = inventory.NewKeyring(f.getenv,
		inventory.Fallback{Command: f.passwordCommand, Value: env.Password},
		inventory.Fallback{Command: f.enableCommand, Value: env.Enable})
	return keys, cmp.Or(err, f.applyLogins(keys), keys.Check(devices))
}

var errNoDevices = errors.New("no devices: name them with -i FILE or -H HOST, or try --demo")
