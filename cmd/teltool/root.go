package main

import (
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

// execute runs the command line and returns the exit status.
func execute(p *process) int {
	root := newRootCommand(p)
	args := p.args[1:]
	program := "teltool"
	if command := commandNamedBy(p.args[0]); command != "" {
		program, args = command, append([]string{command}, args...)
	}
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

func newRootCommand(p *process) *cobra.Command {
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

	jobs := newJobFlags(p)
	addCommandGroup(root, "Read from devices",
		newBackupCommand(jobs), newExecCommand(jobs), newCollectCommand(jobs), newDownloadCommand(jobs))
	addCommandGroup(root, "Change devices",
		newApplyCommand(jobs), newPushCommand(jobs), newRestoreCommand(jobs), newRebootCommand(jobs), newUploadCommand(jobs))
	addCommandGroup(root, "Work on stored files",
		newStatusCommand(p), newHistoryCommand(p), newDiffCommand(p), newParseCommand(p))
	addCommandGroup(root, "Scripts and tests",
		newRunCommand(jobs), newTestCommand(jobs), newRecordCommand(p), newServeCommand(p))
	addCommandGroup(root, "Set up",
		newInitCommand(p), newInventoryCommand(p), newPlatformsCommand(p), newLearnCommand(jobs))
	addCommandGroup(root, "Interactive sessions",
		newConnectCommand(p), newTelnetCommand(p), newTelnetdCommand(p))
	root.AddCommand(newManPagesCommand())
	return root
}
