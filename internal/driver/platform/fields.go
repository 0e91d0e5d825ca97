package platform

import (
	"errors"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/lua51/vm"
)

// fields returns what a platform file may say. Reading them changes d.
func (d *Definition) fields(file *vm.Chunk) []field {
	return []field{
		{"extends", func(lua.LValue) error { return nil }}, // It was read first.
		{"description", replace(&d.Description, asText)},
		{"aliases", replace(&d.Aliases, listOf(asText))},
		{"prompt", replace(&d.Prompt, asWholeLine)},
		{"status", add(&d.Status, asPattern)},
		{"pagers", add(&d.Pagers, asPager)},
		{"errors", add(&d.Errors, asPattern)},
		{"logs", add(&d.Logs, asPattern)},
		{"notices", add(&d.Notices, asPattern)},
		{"special", replace(&d.Special, asText)},
		{"quote", replace(&d.Quote, asText)},
		{"setup", replace(&d.Setup, listOf(asCommand))},
		{"prepare", replace(&d.Prepare, asHookOf(file))},
		group("login", &d.Login, []field{
			{"username", add(&d.Login.Username, asPattern)},
			{"password", add(&d.Login.Password, asPattern)},
			{"answers", add(&d.Login.Answers, asAnswer)},
			{"suffix", replace(&d.Login.Suffix, asCommand)},
			{"empty_password", replace(&d.Login.EmptyPassword, asSwitch)},
		}),
		group("enable", &d.Enable, []field{
			{"command", replace(&d.Enable.Command, asCommand)},
			{"otherwise", replace(&d.Enable.Otherwise, asCommand)},
			{"unprivileged", replace(&d.Enable.Unprivileged, asPattern)},
		}),
		group("config", &d.Config, []field{
			{"command", replace(&d.Config.Command, asCommand)},
			{"otherwise", replace(&d.Config.Otherwise, asCommand)},
			{"preamble", add(&d.Config.Preamble, asPattern)},
			{"starts", replace(&d.Config.Starts, asPattern)},
			{"ends", replace(&d.Config.Ends, asPattern)},
			{"trailer", add(&d.Config.Trailer, asPattern)},
			{"faults", add(&d.Config.Faults, asPattern)},
			{"restless", add(&d.Config.Restless, asPattern)},
			{"secrets", add(&d.Config.Secrets, asPattern)},
			{"check", replace(&d.Check, asHookOf(file))},
		}),
		group("configure", &d.Configure, []field{
			{"enter", replace(&d.Configure.Enter, asCommand)},
			{"leave", replace(&d.Configure.Leave, asCommand)},
			{"prompt", replace(&d.Configure.Prompt, asPattern)},
			{"commit", replace(&d.Configure.Commit, asCommand)},
			{"commit_when", replace(&d.Configure.CommitWhen, asPattern)},
			{"committed", replace(&d.Configure.Committed, asPattern)},
			{"abort", replace(&d.Configure.Abort, listOf(asCommand))},
			{"abort_answers", add(&d.Configure.AbortAnswers, asAnswer)},
			{"unfinished", replace(&d.Configure.Unfinished, asPattern)},
			{"continuation", replace(&d.Configure.Continuation, asWholeLine)},
			{"acknowledgements", add(&d.Configure.Acknowledgements, asPattern)},
			{"verify", replace(&d.Configure.Verify, asCommand)},
			{"verified", replace(&d.Configure.Verified, asPattern)},
		}),
		group("banner", &d.Banner, []field{
			{"opens", replace(&d.Banner.Opens, asPattern)},
			{"terminator", replace(&d.Banner.Terminator, asCommand)},
			{"ready", replace(&d.Banner.Ready, asPattern)},
		}),
		group("save", &d.Save, []field{
			{"command", replace(&d.Save.Command, asCommand)},
			{"automatic", replace(&d.Save.Automatic, asSwitch)},
			{"answers", add(&d.Save.Answers, asAnswer)},
			{"done", replace(&d.Save.Done, asPattern)},
			{"timeout", replace(&d.Save.Timeout, asSeconds)},
		}),
		group("logout", &d.Logout, []field{
			{"commands", replace(&d.Logout.Commands, listOf(asCommand))},
			{"answers", add(&d.Logout.Answers, asAnswer)},
		}),
		group("detect", &d.Detect, []field{
			{"command", replace(&d.Detect.Command, asCommand)},
			{"answer", replace(&d.Detect.Answer, asPattern)},
			{"greeting", replace(&d.Detect.Greeting, asPattern)},
		}),
	}
}

// validate refuses facts that the driver could only follow into harm.
func (d *Definition) validate() error {
	mode := &d.Configure
	switch {
	case d.Prompt == nil:
		return errors.New("prompt is missing; give one, or extend a platform that has one")
	case mode.Enter != "" && mode.Leave == "":
		return errors.New("configure.enter needs configure.leave")
	case mode.Commit != "" && len(mode.Abort) == 0:
		return errors.New("configure.commit needs configure.abort, to discard a change that fails")
	case mode.Unfinished != nil && mode.Continuation == nil:
		return errors.New("configure.unfinished needs configure.continuation")
	case mode.Verify != "" && mode.Verified == nil:
		return errors.New("configure.verify needs configure.verified")
	case d.Save.Automatic && d.Save.Command != "":
		return errors.New("save has both a command and automatic; set the one that does not hold to false")
	case d.Detect.Command != "" && d.Detect.Answer == nil:
		return errors.New("detect.command needs detect.answer")
	}
	return nil
}
