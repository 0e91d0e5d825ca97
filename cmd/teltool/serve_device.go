package main

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/serve/simulator"
)

// maxSimulators is the number of TCP ports.
const maxSimulators = 1<<16 - 1

type simulatorFlags struct {
	simulator.Options
	set                         *pflag.FlagSet
	count                       countFlag
	slow                        durationFlag
	inventory, config, commands string
}

func newSimulatorFlags() *simulatorFlags {
	f := &simulatorFlags{set: newFlagGroup("Simulators"), count: countFlag{minimum: 1}}
	f.set.StringSliceVar(&f.Platforms, "device", nil, "the `PLATFORM` to play; with several, the devices take turns")
	f.set.Var(&f.count, "count", "how many devices to play, each on a port of its own")
	f.set.StringVar(&f.inventory, "write-inventory", "", "list the devices in this CSV `FILE`, for the other commands")
	f.set.StringVar(&f.Hostname, "hostname", "", "the device's `NAME`, numbered if there are several (default sw1, sw2, ...)")
	f.set.StringVar(&f.config, "config", "", "start with the configuration in this `FILE`, such as a backup")
	f.set.StringVar(&f.commands, "commands", "", "answer commands from the files in this `DIR`, such as show_version.txt")
	f.set.Var(&f.slow, "slow", "wait this long before each answer")
	f.set.BoolVar(&f.Split, "split", false, "send output in pieces, cut at random")
	f.set.BoolVar(&f.Pager, "pager", false, "keep the pager on, whatever the client asks")
	f.set.Float64Var(&f.Log, "log", 0, "the `CHANCE`, from 0 to 1, of a log line in an answer")
	f.set.Float64Var(&f.Stall, "stall", 0, "the `CHANCE` that an answer stops part way")
	f.set.Float64Var(&f.Drop, "drop", 0, "the `CHANCE` that the line drops during an answer")
	f.set.IntVar(&f.Seed, "seed", 1, "the same `N` gives the same faults")
	return f
}

// given returns the name of one of the flags that was used, if any was.
func (f *simulatorFlags) given() (name string) {
	f.set.VisitAll(func(flag *pflag.Flag) {
		if flag.Changed && name == "" {
			name = flag.Name
		}
	})
	return name
}

func (f *simulatorFlags) serve(ctx context.Context, serving *serveFlags) error {
	if f.count.n > maxSimulators {
		return fmt.Errorf("--count is at most %d", maxSimulators)
	}
	f.Count, f.Slow, f.Listen, f.TLS, f.Env = f.count.n, f.slow.Duration, serving.listen, serving.tls, serving.env()
	f.Username, f.Password, f.Enable = serving.getenv("TELTOOL_USERNAME"), serving.getenv("TELTOOL_PASSWORD"), serving.getenv("TELTOOL_ENABLE")
	if f.commands != "" {
		f.Commands = &f.commands
	}
	if f.config != "" {
		file, err := serving.readText(f.config)
		if err != nil {
			return err
		}
		f.Config = &file.Text
	}
	fleet, err := simulator.Start(ctx, f.Options)
	if err != nil {
		return err
	}
	// Whoever waits for "listening on" may read the inventory at once.
	if f.inventory != "" {
		if err := files.WriteAtomic(f.inventory, string(fleet.Inventory(f.TLS.Cert != ""))); err != nil {
			return errors.Join(err, fleet.Close())
		}
	}
	fleet.Announce(serving.stdout)
	<-ctx.Done()
	return failed(fleet.Close())
}
