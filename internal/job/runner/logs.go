package runner

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"sync"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/text/printable"
	"github.com/teltool/teltool/lua"
)

// Logs says where each device's dialogue goes.
type Logs struct {
	Dir  string // for NAME.log, if set
	Cast bool   // also record NAME.cast there
	// Redact masks a configuration's secrets in those, and in what Verbose shows.
	Redact bool

	Console        *report.Console // for what follows, and the scripts' standard error
	Verbose, Trace bool            // show the dialogue, and the negotiation and bytes
	Named          bool            // start each line on the console with the device's name
}

// Prepare creates the folder, and makes sure that logs can be written there.
func (l Logs) Prepare() error {
	if l.Dir == "" {
		return nil
	}
	if err := files.MkdirPrivate(l.Dir); err != nil {
		return err
	}
	trial, err := files.CreateTemp(l.Dir, ".trial-*")
	if err != nil {
		return fmt.Errorf("--log-dir: %w", err)
	}
	return cmp.Or(trial.Close(), os.Remove(trial.Name()))
}

// files returns how many files each device holds open.
func (l Logs) files() int {
	switch {
	case l.Cast:
		return 2
	case l.Dir != "":
		return 1
	}
	return 0
}

// deviceLogs are the logs of one device.
type deviceLogs struct {
	Logs
	name    string
	closers []io.Closer
	cast    io.Closer // the current script's recording
	err     error     // from closing
}

// open gives env the logs that last for all of the device's scripts.
func (l *deviceLogs) open(env *lua.Env) error {
	if l.Dir != "" {
		file := &logFile{dir: l.Dir, name: files.SafeName(l.name), extension: ".log"}
		if err := file.reserve(); err != nil {
			return err
		}
		log := &textLog{file: file, escaper: printable.NewWriter(file)}
		env.Transcript, l.closers = log, append(l.closers, log)
	}
	switch {
	case l.Verbose && env.Transcript != nil:
		env.Transcript = io.MultiWriter(env.Transcript, l.live())
	case l.Verbose:
		env.Transcript = l.live()
	}
	if l.Trace {
		env.Trace = l.live()
	}
	env.Stderr, env.Redact = l.live(), l.Redact
	return nil
}

// record gives env the recording for one script, counted from 0. A file holds
// one run, so the second script's is DIR/2/NAME.cast.
func (l *deviceLogs) record(env *lua.Env, script int) error {
	if !l.Cast {
		return nil
	}
	dir := l.Dir
	if script > 0 {
		dir, l.err = filepath.Join(dir, strconv.Itoa(script+1)), cmp.Or(l.err, l.cast.Close())
		l.cast = nil
		if err := files.MkdirPrivate(dir); err != nil {
			return err
		}
	}
	file := &logFile{dir: dir, name: files.SafeName(l.name), extension: ".cast", hasHeader: true}
	err := file.reserve()
	if err == nil {
		env.Cast, l.cast = file, file
	}
	return err
}

func (l *deviceLogs) live() io.Writer {
	prefix := ""
	if l.Named {
		prefix = printable.Line(l.name) + " | "
	}
	text := l.Console.Live(prefix)
	l.closers = append(l.closers, text)
	return text
}

func (l *deviceLogs) close() error {
	for _, closer := range append(l.closers, l.cast) {
		if closer != nil {
			l.err = cmp.Or(l.err, closer.Close())
		}
	}
	return l.err
}

// A textLog is a logFile with control characters spelt out, so that it is safe to print.
type textLog struct {
	mu      sync.Mutex
	file    *logFile
	escaper *printable.Writer
}

func (t *textLog) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.escaper.Write(p)
}

func (t *textLog) Close() error {
	t.mu.Lock()
	defer t.mu.Unlock()
	return cmp.Or(t.escaper.Flush(), t.file.Close())
}
