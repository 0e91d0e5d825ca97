package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/interactive/console"
	"github.com/teltool/teltool/internal/interactive/scriptgen"
	"github.com/teltool/teltool/internal/interactive/shell"
	"github.com/teltool/teltool/internal/text/asciicast"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/internal/text/secret"
)

// recording is one run of the record command.
type recording struct {
	*telnetFlags
	scriptPath, castPath string

	secrets     secret.Set
	destination scriptgen.Connection
	recorder    *scriptgen.Recorder // nil until there is a connection
	closeCast   func() error
}

func newRecordCommand(p *process) *cobra.Command {
	r := &recording{telnetFlags: newTelnetFlags(p), closeCast: func() error { return nil }}
	cmd := &cobra.Command{
		Use:   "record HOST [PORT] -o SCRIPT.lua",
		Short: "Work on a device by hand, and get a script that does the same",
		Long: `Work on a device by hand, as with telnet, and get a script that does the same.
What you type without echo is left out: the script reads it from the environment.`,
		Example: "  teltool record 192.0.2.1 -o check.lua --cast check.cast",
	}
	cmd.Flags().StringVarP(&r.scriptPath, "output", "o", "", "write the script to `FILE`")
	cmd.Flags().StringVar(&r.castPath, "cast", "", "also write the dialogue to `FILE`, for asciinema and serve --replay")
	r.attach(cmd, func(config shell.Config) error {
		switch {
		case config.Target.Host == "":
			return usageError(cmd, errors.New("record needs a host"))
		case r.scriptPath == "" && r.castPath == "":
			return usageError(cmd, errors.New("record needs -o SCRIPT.lua"))
		case filepath.Clean(r.scriptPath) == filepath.Clean(r.castPath):
			return usageError(cmd, errors.New("-o and --cast name the same file"))
		}
		if err := cmp.Or(checkWritable(r.scriptPath), checkWritable(r.castPath)); err != nil {
			return err
		}
		return r.run(cmd.Context(), config)
	})
	return cmd
}

// checkWritable finds an unwritable path before the user starts work, so that none is
// lost.
func checkWritable(path string) error {
	info, err := os.Stat(path)
	switch {
	case path == "", err == nil && !info.IsDir() && !info.Mode().IsRegular():
		return nil
	case err == nil && info.IsDir():
		return fmt.Errorf("cannot write %s: it is a folder", path)
	}
	var probe *os.File
	if err = files.MkdirPrivate(filepath.Dir(path)); err == nil {
		probe, err = files.CreateTemp(filepath.Dir(path), files.TempPattern)
	}
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
	}
	return errors.Join(probe.Close(), os.Remove(probe.Name()))
}

func (r *recording) run(ctx context.Context, config shell.Config) error {
	config.Secrets, config.Observe = &r.secrets, r.start
	// A device pages by the window size. A script always sends one, so the recording must too.
	if cols, _ := console.New(r.stdin, r.stdout, r.stderr).Size(); cols == 0 {
		config.Target.Options.Cols = cmp.Or(config.Target.Options.Cols, 80)
	}
	peerClosed, err := shell.Run(ctx, config)
	if r.recorder == nil {
		return consoleError(err)
	}
	dialogue := r.recorder.Finish(peerClosed)
	if saveErr := errors.Join(r.saveScript(dialogue), r.closeCast()); saveErr != nil {
		return failed(saveErr)
	}
	return consoleError(err)
}

// start is called after connecting, so that a failure to connect overwrites no file.
func (r *recording) start(request transport.Request) (console.Observer, error) {
	options := request.Options
	term, cols, rows := strings.ToLower(options.Term), cmp.Or(options.Cols, 80), cmp.Or(options.Rows, 24)
	r.destination.Address = endpoint.JoinAddress(request.Host, request.Port)
	add := func(name, value, usual string) {
		if value != usual {
			r.destination.Options = append(r.destination.Options, [2]string{name, value})
		}
	}
	add("term", term, "vt100")
	add("cols", strconv.Itoa(cols), "80")
	add("rows", strconv.Itoa(rows), "24")
	add("user", options.User, "")
	add("bind", options.Bind, "")
	add("binary", strconv.FormatBool(r.binary), "false")
	given := givenOptions(r.connection, options)
	for _, name := range slices.Sorted(maps.Keys(given)) {
		if name != "term" && name != "cols" && name != "rows" {
			add(name, given[name], "")
		}
	}

	var track *asciicast.Track
	if r.castPath != "" {
		file, err := files.OpenPrivate(r.castPath, os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
		if err != nil {
			return nil, err
		}
		writer := asciicast.NewWriter(file, asciicast.Header{Title: r.destination.Address, Term: term, Cols: cols, Rows: rows}, &r.secrets)
		track, r.closeCast = writer.Track(), func() error { return errors.Join(writer.Close(), file.Close()) }
	}
	r.recorder = scriptgen.New(cols, rows, r.secrets.Add, track)
	return r.recorder, nil
}

func (r *recording) saveScript(dialogue *scriptgen.Dialogue) error {
	if r.scriptPath == "" {
		return nil
	}
	script, variables := dialogue.Script(r.scriptPath, r.destination)
	if err := files.WriteAtomic(r.scriptPath, script); err != nil {
		fmt.Fprint(r.stdout, script) // so that the work is not lost
		return err
	}
	fmt.Fprintf(r.stderr, "Wrote %s.\n", printable.Line(r.scriptPath))
	if len(variables) > 0 {
		fmt.Fprintf(r.stderr, "It reads %s from the environment.\n", strings.Join(variables, " and "))
	}
	return nil
}
