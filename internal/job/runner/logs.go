package runner

import (
	"cmp"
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

	Console        *report.Console // for what follows, and the scripts' standard error
	Verbose, Trace bool            // show the dialogue, and the negotiation and bytes
	Named          bool            // start each line on the console with the device's name
}

// Prepare creates the folder.
func (l Logs) Prepare() error {
	if l.Dir == "" {
		return nil
	}
	return files.MkdirPrivate(l.Dir)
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
		file, err := createLog(l.Dir, files.SafeName(l.name)+".log")
		if err != nil {
			return err
		}
		env.Transcript, l.closers = file, append(l.closers, file)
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
	env.Stderr = l.live()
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
	file, err := createLog(dir, files.SafeName(l.name)+".cast")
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

// A logFile keeps its error for Close: a full disk must not stop a change half way.
type logFile struct {
	mu   sync.Mutex
	file *os.File
	err  error
}

func createLog(dir, name string) (*logFile, error) {
	file, err := files.OpenPrivate(filepath.Join(dir, name), os.O_WRONLY|os.O_CREATE|os.O_TRUNC)
	return &logFile{file: file}, err
}

func (f *logFile) Write(p []byte) (int, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.err == nil {
		_, f.err = f.file.Write(p)
	}
	return len(p), nil
}

func (f *logFile) Close() error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return cmp.Or(f.err, f.file.Close())
}
