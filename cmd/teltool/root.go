package main

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"
)

// execute runs the command line and returns the exit status.
func execute(p *process) int {
	args := p.args[1:]
	program := "teltool"
	if command := commandNamedBy(p.args[0]); command != "" {
		program, args = command, append([]string{command}, args...)
	}
	wanted := ""
	if len(args) > 0 {
		wanted = args[0]
	}
	root := newRootCommand(p, wanted)
	root.SetArgs(args)
	cmd, err := root.ExecuteC()
	if err != nil && cmd == root && !root.Flags().Parsed() { // There is no such command.
		err = usageError(root, errors.New(strings.TrimSpace(err.Error())))
	}
	return p.exitStatus(program, err)
}

// commandNamedBy returns "telnet" or "telnetd" if the binary was started under such a
// name, or else "".
func commandNamedBy(path string) string {
	switch strings.TrimSuffix(strings.ToLower(filepath.Base(path)), ".exe") {
	case "telnet":
		return "telnet"
	case "telnetd", "in.telnetd":
		return "telnetd"
	}
	return ""
}

// newRootCommand may leave out all commands but the wanted one.
func newRootCommand(p *process, wanted string) *cobra.Command {
	root := &cobra.Command{
		Use:           "teltool",
		Short:         "Automate telnet devices from Lua, or play the device",
		Example:       "  teltool backup --demo\n  teltool exec -H 192.0.2.1 -u admin --ask-pass \"show version\"",
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	root.SetIn(p.stdin)
	root.SetOut(p.stdout)
	root.SetErr(p.stderr)
	root.Flags().Bool("version", false, "print the version") // without cobra's -v, which jobs use
	root.SetFlagErrorFunc(explainFlagError)

	addCommands(root, p, wanted)
	return root
}

// A command is made only when it is needed. Making them all would be a tenth of a short run.
type command struct {
	name string
	make func(*process, func() *jobFlags) *cobra.Command
}

func otherCommand(name string, create func(*process) *cobra.Command) command {
	return command{name, func(p *process, _ func() *jobFlags) *cobra.Command { return create(p) }}
}

func jobCommand(name string, create func(*jobFlags) *cobra.Command) command {
	return command{name, func(_ *process, jobs func() *jobFlags) *cobra.Command { return create(jobs()) }}
}

// addCommands adds the command with the wanted name or, if there is none, all commands.
func addCommands(root *cobra.Command, p *process, wanted string) {
	groups := []struct {
		title    string
		commands []command
	}{
		{"Read from devices", []command{
			jobCommand("backup", newBackupCommand), jobCommand("exec", newExecCommand), jobCommand("collect", newCollectCommand), jobCommand("download", newDownloadCommand),
		}},
		{"Change devices", []command{
			jobCommand("apply", newApplyCommand), jobCommand("push", newPushCommand), jobCommand("restore", newRestoreCommand),
			jobCommand("reboot", newRebootCommand), jobCommand("upload", newUploadCommand),
		}},
		{"Work on stored files", []command{
			otherCommand("status", newStatusCommand), otherCommand("history", newHistoryCommand), otherCommand("diff", newDiffCommand), otherCommand("parse", newParseCommand),
		}},
		{"Scripts and tests", []command{
			jobCommand("run", newRunCommand), jobCommand("test", newTestCommand), otherCommand("record", newRecordCommand), otherCommand("serve", newServeCommand),
		}},
		{"Set up", []command{
			otherCommand("init", newInitCommand), otherCommand("inventory", newInventoryCommand), otherCommand("platforms", newPlatformsCommand), jobCommand("learn", newLearnCommand),
		}},
		{"Interactive sessions", []command{
			otherCommand("connect", newConnectCommand), otherCommand("telnet", newTelnetCommand), otherCommand("telnetd", newTelnetdCommand),
		}},
	}
	jobs := sync.OnceValue(func() *jobFlags { return newJobFlags(p) })
	for _, group := range groups {
		if at := slices.IndexFunc(group.commands, func(c command) bool { return c.name == wanted }); at >= 0 {
			root.AddCommand(group.commands[at].make(p, jobs))
			return
		}
	}
	for _, group := range groups {
		root.AddGroup(&cobra.Group{ID: group.title, Title: group.title + ":"})
		for _, c := range group.commands {
			cmd := c.make(p, jobs)
			cmd.GroupID = group.title
			root.AddCommand(cmd)
		}
	}
	root.AddCommand(newManPagesCommand())
}
