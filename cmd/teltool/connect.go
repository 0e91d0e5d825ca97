package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/interactive/console"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/internal/text/suggest"
)

func newConnectCommand(p *process) *cobra.Command {
	f := newDeviceFlags(p)
	cmd := &cobra.Command{
		Use:   "connect NAME",
		Short: "Log in to a device of the inventory, and work on it by hand",
		Long: `Log in to a device of the inventory, enable, and work on it by hand until it
hangs up or you press Ctrl-]. Without an inventory, NAME is HOST[:PORT].`,
		Example: "  teltool connect sw1 -i switches.csv",
		Args:    operands("a device's name", 0, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			name := strings.Join(args, "")
			if len(f.inventories)+len(f.hosts) == 0 && !f.demo && name != "" {
				f.hosts, name = args, ""
			}
			return f.withDevices(cmd.Context(), func(devices []*inventory.Device) error {
				device, err := deviceNamed(devices, name)
				if err != nil {
					return usageError(cmd, err)
				}
				return f.connect(cmd.Context(), device)
			})
		},
	}
	addDeviceFlagGroups(cmd, f.listing, f.connection)
	return cmd
}

// deviceNamed finds a device by its name, or else by its host. The only one needs no name.
func deviceNamed(devices []*inventory.Device, name string) (*inventory.Device, error) {
	if name == "" && len(devices) != 1 {
		return nil, errors.New("connect needs a device's name")
	}
	var names []string
	var onHost []*inventory.Device
	for _, device := range devices {
		if name == "" || strings.EqualFold(device.Name, name) {
			return device, nil
		}
		if names = append(names, device.Name); strings.EqualFold(device.Host, name) {
			onHost = append(onHost, device)
		}
	}
	if len(onHost) == 1 {
		return onHost[0], nil
	}
	const maxListed = 20
	if len(names) > maxListed && suggest.Nearest(name, names) == "" {
		names = append(slices.Clip(names[:maxListed]), "…")
	}
	return nil, suggest.Unknown("device", name, names)
}

func (f *deviceFlags) connect(ctx context.Context, device *inventory.Device) error {
	loggingIn, stop := interruptible(ctx)
	defer stop()
	env := f.env()
	keyring, err := f.keyring(loggingIn, &env, []*inventory.Device{device})
	if err != nil {
		return err
	}
	account, err := f.personsAccount(loggingIn, keyring, env, device)
	if err != nil {
		return failed(err)
	}

	keyboard := console.New(f.stdin, f.stdout, f.stderr)
	options := *device.Options
	cols, rows := keyboard.Size()
	options.Term, options.Cols, options.Rows = cmp.Or(options.Term, f.getenv("TERM")), cmp.Or(options.Cols, cols), cmp.Or(options.Rows, rows)
	request := transport.Request{Host: device.Host, Port: device.Port, Options: &options, Ask: keyboard.Asker(loggingIn)}
	opened, err := link.DialDevice(loggingIn, request, account, link.Config{Secrets: new(secret.Set), Environ: os.Environ})
	if err != nil {
		return failed(fmt.Errorf("%s: %w", device.Name, err))
	}
	defer opened.Link.Close()

	if err := opened.ShowPrompt(ctx); err != nil {
		return failed(fmt.Errorf("%s: %w", device.Name, err))
	}
	open, err := keyboard.Interact(ctx, opened.Link)
	if err != nil {
		return consoleError(err)
	}
	fmt.Fprintln(f.stderr, console.ClosedMessage(!open))
	return nil
}
