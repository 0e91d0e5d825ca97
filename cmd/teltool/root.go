package main

import (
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
	return p.exitStatus(program, root.Execute())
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
	root.AddCommand(
		newRunCommand(jobs), newBackupCommand(jobs), newExecCommand(jobs), newPushCommand(jobs),
		newApplyCommand(jobs), newRestoreCommand(jobs), newTestCommand(jobs),
		newStatusCommand(p), newHistoryCommand(p), newCollectCommand(jobs), newParseCommand(p),
		newRebootCommand(jobs), newUploadCommand(jobs), newDownloadCommand(jobs),
		newDiffCommand(p), newInventoryCommand(p), newInitCommand(p), newPlatformsCommand(p), newLearnCommand(jobs), newServeCommand(p), newConnectCommand(p), newRecordCommand(p),
		newTelnetCommand(p), newTelnetdCommand(p), newManPagesCommand(),
	)
	return root
}
