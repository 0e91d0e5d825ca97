package main

import "runtime/debug"

// release is set by the release build, with -ldflags "-X main.release=v1.2.3".
var release string

// version returns the release, or else what the Go tool recorded: a module
// version, which in a checkout names the commit and whether it was modified.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
