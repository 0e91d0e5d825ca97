package platform

import (
	"errors"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/lua51/vm"
)

// fields returns what a platform file may say. Reading them changes d.
func (d *Definition) fields(file *vm.Chunk) []field {
	return []field{
		{"extends", func(lua.LValue) error { return nil }}, // It was read first.
		{"description", replace(&d.Description, asText)},
		{"aliases", replace(&d.Aliases, listOf(asText))},
		{"evidence", replace(&d.Evidence, oneOf(Program, Recording, Published))},
		{"prompt", replace(&d.Prompt, asWholeLine)},
		{"status", add(&d.Status, asPattern)},
		{"pagers", add(&d.Pagers, asPager)},
		{"errors", add(&d.Errors, asPattern)},
		{"logs", add(&d.Logs, asPattern)},
		{"notices", add(&d.Notices, asPattern)},
		{"special", replace(&d.Special, asText)},
		{"quote", replace(&d.Quote, asText)},
		{"erase", replace(&d.Erase, asText)},
		{"blank", replace(&d.Blank, asCommand)},
		{"repeats", replace(&d.Repeats, asSwitch)},
		{"echo", replace(&d.Echo, asEcho)},
		{"redraws", replace(&d.Redraws, asSwitch)},
		{"setup", replace(&d.Setup, listOf(asCommand))},
		{"prepare", replace(&d.Prepare, asHook(file, "prepare"))},
		{"transfer", replace(&d.Transfer, oneOf(driver.ShellTransfer, driver.UBootTransfer))},
		group("shell", []field{
			{"status", replace(&d.Shell.Status, asCommand)},
			{"set_status", replace(&d.Shell.SetStatus, asCommand)},
			{"prompt", replace(&d.Shell.Prompt, asPartOfPrompt)},
			{"uptime", replace(&d.Shell.Uptime, asCommand)},
			{"log_readers", replace(&d.Shell.LogReaders, asPattern)},
		}),
		group("login", []field{
			{"username", add(&d.UsernamePrompts, asPartOfPrompt)},
			{"password", add(&d.PasswordPrompts, asPartOfPrompt)},
			{"answers", d.readLoginAnswers(file)},
			{"countdowns", add(&d.Login.Countdowns, asAnswer)},
			{"suffix", replace(&d.Login.Suffix, asCommand)},
			{"empty_password", replace(&d.Login.EmptyPassword, asSwitch)},
		}),
		group("enable", []field{
			{"command", replace(&d.Enable.Command, asCommand)},
			{"otherwise", replace(&d.Enable.Otherwise, asCommand)},
			{"answers", add(&d.Enable.Answers, asAnswer)},
			{"unprivileged", replace(&d.Enable.Unprivileged, asPartOfPrompt)},
		}),
		group("config", []field{
			{"command", replace(&d.Config.Command, asCommand)},
			{"otherwise", replace(&d.Config.Otherwise, asCommand)},
			{"enter", replace(&d.Config.Enter, asCommand)},
			{"leave", replace(&d.Config.Leave, asCommand)},
			{"parts", replace(&d.Config.Parts, listOf(asPart))},
			{"warnings", add(&d.Config.Warnings, asWarning)},
			{"preamble", add(&d.Syntax.Preamble, asPattern)},
			{"starts", replace(&d.Syntax.Starts, asPattern)},
			{"ends", replace(&d.Syntax.Ends, asPattern)},
			{"trailer", add(&d.Syntax.Trailer, asPattern)},
			{"faults", add(&d.Syntax.Faults, asPattern)},
			{"placeholders", add(&d.Syntax.Placeholders, asPattern)},
			{"boilerplate", add(&d.Syntax.Boilerplate, asPattern)},
			{"volatile", add(&d.Syntax.Volatile, asPattern)},
			{"restless", add(&d.Syntax.Volatile, asPattern)}, // the first release's name
			{"max_width", replace(&d.Config.MaxWidth, asColumns)},
			{"secrets", add(&d.Syntax.Secrets, asSecret)},
			{"check", d.readCheck(file)},
		}),
		group("configure", []field{
			{"unsupported", replace(&d.Configure.Unsupported, asSwitch)},
			{"enter", replace(&d.Configure.Enter, asCommand)},
			{"leave", replace(&d.Configure.Leave, asCommand)},
			{"prompt", replace(&d.Configure.Prompt, asPartOfPrompt)},
			{"show", replace(&d.Configure.Show, asCommand)},
			{"negation", replace(&d.Syntax.Negation, asCommand)},
			{"traceless", add(&d.Syntax.Traceless, asPattern)},
			{"invitations", add(&d.Configure.Invitations, asPattern)},
			{"pending", replace(&d.Configure.Pending, asCommand)},
			{"shared", replace(&d.Configure.Shared, asSwitch)},
			{"modified", add(&d.Configure.Modified, asPattern)},
			{"commit", replace(&d.Configure.Commit, asCommand)},
			{"commit_when", replace(&d.Configure.CommitWhen, asPattern)},
			{"committed", replace(&d.Configure.Committed, asPattern)},
			{"abort", replace(&d.Configure.Abort, listOf(asCommand))},
			{"abort_answers", add(&d.Configure.AbortAnswers, asAnswer)},
			{"unfinished", replace(&d.Syntax.Unfinished, asPattern)},
			{"continuation", replace(&d.Continuation, asWholeLine)},
			{"acknowledgements", add(&d.Configure.Acknowledgements, asPattern)},
			{"verify", replace(&d.Configure.Verify, asCommand)},
			{"verified", replace(&d.Configure.Verified, asPattern)},
		}),
		group("tree", treeFields(&d.Syntax.Tree)),
		group("banner", blockFields(&d.Syntax.Banner)),
		{"blocks", add(&d.Syntax.Blocks, asBlock)},
		group("rollout", rolloutFields(&d.Rollout)),
		group("save", []field{
			{"command", replace(&d.Save.Command, asCommand)},
			{"automatic", replace(&d.Save.Automatic, asSwitch)},
			{"in_configure", replace(&d.Save.InConfigure, asSwitch)},
			{"answers", add(&d.Save.Answers, asAnswer)},
			{"done", replace(&d.Save.Done, asPattern)},
			{"timeout", replace(&d.Save.Timeout, asSeconds)},
			{"show", replace(&d.Save.Show, asCommand)},
			{"ignore", add(&d.Save.Ignore, asPattern)},
		}),
		group("reboot", []field{
			{"command", replace(&d.Reboot.Command, asCommand)},
			{"otherwise", replace(&d.Reboot.Otherwise, asCommand)},
			{"unsaved", add(&d.Reboot.Unsaved, asAnswer)},
			{"answers", add(&d.Reboot.Answers, asAnswer)},
			{"errors", add(&d.Reboot.Errors, asPattern)},
			{"started", add(&d.Reboot.Started, asPattern)},
		}),
		group("logout", []field{
			{"commands", replace(&d.Logout.Commands, listOf(asCommand))},
			{"answers", add(&d.Logout.Answers, asAnswer)},
		}),
		group("detect", detectFields(&d.Detect)),
	}
}

func blockFields(b *config.Block) []field {
	return []field{
		{"opens", replace(&b.Opens, asPattern)},
		{"terminator", replace(&b.Terminator, asCommand)},
		{"ready", replace(&b.Ready, asPattern)},
	}
}

func asBlock(value lua.LValue) (block config.Block, err error) {
	if err = group("", blockFields(&block)).read(value); err == nil && block.Opens == nil {
		err = errors.New("opens is missing")
	}
	return block, err
}

// readCheck reads a function, or the name of a grammar. Either replaces what was inherited.
func (d *Definition) readCheck(file *vm.Chunk) func(lua.LValue) error {
	return func(value lua.LValue) error {
		d.Config.Check, d.Syntax.Grammar = nil, ""
		if value.Type() == lua.LTString {
			return replace(&d.Syntax.Grammar, oneOf(config.Grammars()...))(value)
		}
		return replace(&d.Config.Check, asHook(file, "config", "check"))(value)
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
	case d.Syntax.Unfinished != nil && d.Continuation == nil:
		return errors.New("configure.unfinished needs configure.continuation")
	case mode.Shared && mode.Pending == "":
		return errors.New("configure.shared needs configure.pending")
	case mode.Verify != "" && mode.Verified == nil:
		return errors.New("configure.verify needs configure.verified")
	case d.Save.Automatic && d.Save.Command != "":
		return errors.New("save has both a command and automatic; set the one that does not hold to false")
	case d.Repeats && d.Blank == "":
		return errors.New("repeats needs blank")
	case d.Detect.Command != "" && d.Detect.Answer == nil:
		return errors.New("detect.command needs detect.answer")
	}
	return d.validateRollout()
}
