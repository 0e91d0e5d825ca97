package learn

import (
	"slices"

	"github.com/teltool/teltool/internal/driver/pattern"
)

const (
	// bareShow shows the configuration on FortiOS. Elsewhere it may list its own options.
	bareShow     = "show"
	maxDenialLen = 1 << 10
)

// usualCommands show the running configuration, and are refused by a device that lacks them.
// The later ones show the saved configuration on some devices that have an earlier one.
var usualCommands = []string{
	"show running-config",
	"display current-configuration",
	"show running-configuration",
	"show running config",
	"show running-config all",
	"show configuration running cli",
	"show configuration running",
	"show configuration commands",
	"show config running",
	"show config current_config",
	"show configuration snapshot",
	"show configuration",
	"show config",
	"more system:running-config",
	"get config",
	bareShow,
}

// exports are for RouterOS, of which version 7 hides secrets unless told. IOS would take them for hosts to call.
var (
	exports       = []string{"/export show-sensitive", "/export"}
	exportsPrompt = pattern.Lazy(`^\[.+@.+\] ?>$`)
)

var deniesAccess = pattern.Lazy(`(?i)authoriz|permission|privilege|denied|not allowed`)

func commandsAt(prompt string) []string {
	if exportsPrompt.MatchString(prompt) {
		return slices.Concat(exports, usualCommands)
	}
	return usualCommands
}

// Commands lists all that Platform may type, given the same command.
func Commands(command string) []string {
	if command != "" {
		return []string{"enable", nonsense, command}
	}
	return slices.Concat([]string{"enable", nonsense}, usualCommands, exports)
}
