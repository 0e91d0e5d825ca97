// Command teltool automates telnet devices from Lua, plays the device for
// tests, and replaces telnet(1) and telnetd(8).
package main

import "os"

func main() {
	os.Exit(execute(&process{
		args:   os.Args,
		getenv: os.Getenv,
		stdin:  os.Stdin,
		stdout: os.Stdout,
		stderr: os.Stderr,
	}))
}
