// Command teltool automates telnet devices from Lua, plays the device for
// tests, and replaces telnet(1) and telnetd(8).
package main

import (
	"os"

	"github.com/spf13/cobra"
)

func main() {
	cobra.EnableCommandSorting = false // Help lists the most useful first.
	os.Exit(execute(&process{
		args:   os.Args,
		getenv: os.Getenv,
		stdin:  os.Stdin,
		stdout: os.Stdout,
		stderr: os.Stderr,
	}))
}
