package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/text/suggest"
)

// explainFlagError names the flag that was probably meant.
func explainFlagError(cmd *cobra.Command, err error) error {
	if unknown, ok := errors.AsType[*pflag.NotExistError](err); ok && unknown.GetSpecifiedShortnames() == "" {
		err = fmt.Errorf("%w%s", err, adviceOnFlag(cmd, unknown.GetSpecifiedName()))
	}
	if missing, ok := errors.AsType[*pflag.ValueRequiredError](err); ok {
		value, _ := pflag.UnquoteUsage(missing.GetFlag())
		err = fmt.Errorf("--%[1]s needs an argument, as in --%[1]s %[2]s", missing.GetFlag().Name, value)
	}
	if invalid, ok := errors.AsType[*pflag.InvalidValueError](err); ok && invalid.GetFlag().Name == "via" {
		err = fmt.Errorf("--via: %w", invalid.Unwrap()) // pflag would repeat a password in the URL.
	}
	return usageError(cmd, err)
}

// flagsOfOtherTools are flags that people expect, and what does their work here.
var flagsOfOtherTools = []struct{ expected, flag, advice string }{
	{"password", "ask-pass", "use --ask-pass or set TELTOOL_PASSWORD, since other users can read a command line"},
	{"enable", "ask-enable", "use --ask-enable or set TELTOOL_ENABLE, since other users can read a command line"},
	{"port", "host", "put the port after the host, as in -H 192.0.2.1:2001"},
	{"ssh", "transport", "use --transport ssh"},
	{"device-type", "platform", "use --platform"},
	{"dry-run", "check", "use --check, which logs in but changes nothing"},
	{"check", "dry-run", "use --dry-run, which prints the lines and connects to nothing"},
}

// adviceOnFlag returns the end of the error for a flag that cmd lacks. It may be empty.
func adviceOnFlag(cmd *cobra.Command, name string) string {
	for _, other := range flagsOfOtherTools {
		if other.expected == name && cmd.Flag(other.flag) != nil {
			return "; " + other.advice
		}
	}
	var names []string
	cmd.Flags().VisitAll(func(flag *pflag.Flag) { names = append(names, flag.Name) })
	if nearest := suggest.Nearest(name, names); nearest != "" {
		return "; did you mean --" + nearest + "?"
	}
	return ""
}

// usageError adds a pointer to --help to err.
func usageError(cmd *cobra.Command, err error) error {
	return fmt.Errorf("%w\nRun '%s --help' for usage", err, cmd.CommandPath())
}
