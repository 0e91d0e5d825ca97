package main

import (
	"errors"
	"fmt"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/conn/endpoint"
)

// operands checks that a command has from minArgs to maxArgs arguments, and names what is
// missing.
func operands(what string, minArgs, maxArgs int) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < minArgs:
			return usageError(cmd, fmt.Errorf("%s needs %s", cmd.Name(), what))
		case len(args) > maxArgs && maxArgs == 0 && cmd.Flags().Lookup("inventory") != nil:
			return usageError(cmd, fmt.Errorf("unexpected argument %q; name devices with -i FILE or -H HOST", args[0]))
		case len(args) > maxArgs:
			return usageError(cmd, fmt.Errorf("unexpected argument %q", args[maxArgs]))
		}
		return nil
	}
}

// countFlag is a whole number with a minimum. Zero may mean "not given".
type countFlag struct{ n, minimum int }

func (c *countFlag) String() string { return strconv.Itoa(c.n) }
func (*countFlag) Type() string     { return "N" }

func (c *countFlag) Set(text string) (err error) {
	if c.n, err = strconv.Atoi(text); err != nil || c.n < c.minimum {
		return fmt.Errorf("expected a whole number from %d up", c.minimum)
	}
	return nil
}

// sizeFlag is an amount of memory. Zero means "not given".
type sizeFlag struct{ bytes int }

func (s *sizeFlag) String() string { return strconv.Itoa(s.bytes) }
func (*sizeFlag) Type() string     { return "SIZE" }

func (s *sizeFlag) Set(text string) (err error) {
	const least = 16 << 20
	if s.bytes, err = endpoint.ParseSize(text); err == nil && s.bytes < least {
		return fmt.Errorf("expected at least %dMiB", least>>20)
	}
	return err
}

// durationFlag is a time above zero, in which a bare number is seconds.
type durationFlag struct{ time.Duration }

func (*durationFlag) Type() string { return "DURATION" }

func (d *durationFlag) String() string {
	if d.Duration == 0 {
		return ""
	}
	return d.Duration.String()
}

func (d *durationFlag) Set(text string) (err error) {
	if d.Duration, err = endpoint.ParseDuration(text); err == nil && d.Duration == 0 {
		return errors.New("expected a time above zero")
	}
	return err
}
