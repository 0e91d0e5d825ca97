// Package shellfile moves files through a Unix shell on a terminal, with no more
// than BusyBox's usual tools. A file travels as text, in chunks. Each chunk is
// checked by a checksum and repeated if it was damaged, and then the whole file is checked.
//
// Commands are short, since BusyBox may cut a line at 128 bytes. They share
// shell variables and functions whose names start with _t.
package shellfile

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// InputPrompt is what a Command prints when it is ready for its Input.
const InputPrompt = "teltool-data;"

const (
	// blockSize is the unit of dd's offsets. Every chunk but the last is a multiple of it.
	blockSize = 1 << 10
	// A chunk grows while the link carries it in less than chunkTime.
	firstChunk, maxChunk = blockSize, 256 * blockSize
	chunkTime            = 2 * time.Second
	// maxAttempts is how often one chunk is tried.
	maxAttempts = 5
	// slowestHashing is in bytes a second, on a small board that reads from flash.
	slowestHashing = 256 << 10

	maxPathLen = 4096
	// maxPathPiece is how much of an escaped path one command holds.
	maxPathPiece = 50
)

// A Command is one line for the shell.
type Command struct {
	Text  string
	Input string        // is typed at InputPrompt
	Slow  time.Duration // how much longer than usual it may be silent
}

// A Transfer says how files travel.
type Transfer struct {
	// Run runs a command, and returns all that it printed.
	Run func(context.Context, Command) (string, error)
	// Timeout is the longest silence that Run allows.
	Timeout time.Duration
	// Progress, if set, is told how much of the file has gone.
	Progress func(done, total int64) error
}

// A shell is a transfer in progress. The variable $_tf holds the file's path.
type shell struct {
	Transfer
	ctx      context.Context
	checksum checksum
	encoding encoding
}

var statusLine = pattern.Lazy(`teltool-status=(?P<status>\d+)`)

// IsFinished reports whether output holds the end of a Command's.
func IsFinished(output string) bool { return statusLine.MatchAnyLine(output) }

// try runs a command, and reports whether its status was 0.
func (s *shell) try(c Command) (output string, ok bool, err error) {
	c.Text += "; echo teltool-status=$?"
	if output, err = s.Run(s.ctx, c); err != nil {
		return "", false, err
	}
	at := strings.LastIndex(output, "teltool-status=")
	if at < 0 {
		return "", false, fault.Errorf(fault.Command, "this is no Unix shell: to %q it said %q", c.Text, lastWords(output))
	}
	return output[:at], statusLine.Group(output[at:], "status") == "0", nil
}

// must runs a command that has to succeed. doing says what it is for.
func (s *shell) must(doing string, c Command) (string, error) {
	output, ok, err := s.try(c)
	if err == nil && !ok {
		err = refusal(doing, output)
	}
	return output, err
}

func (s *shell) mustAll(doing string, commands ...string) error {
	for _, command := range commands {
		if _, err := s.must(doing, Command{Text: command}); err != nil {
			return err
		}
	}
	return nil
}

func refusal(doing, output string) error {
	if strings.Contains(output, "No space left") || strings.Contains(output, "uota exceeded") {
		return fault.Errorf(fault.Limit, "the device's disk is full: %q", lastWords(output))
	}
	return fault.Errorf(fault.Command, "cannot %s: %q", doing, lastWords(output))
}

func lastWords(output string) string {
	const maxLen = 300
	output = strings.TrimSpace(output)
	return output[max(0, len(output)-maxLen):]
}

// begin finds the tools, and names the file.
func (t Transfer) begin(ctx context.Context, path string) (*shell, error) {
	switch {
	case path == "" || strings.Contains(path, "\x00"):
		return nil, fault.Errorf(fault.Script, "%q is no file name", path)
	case len(path) > maxPathLen:
		return nil, fault.Errorf(fault.Limit, "the path is over the limit of %d bytes", maxPathLen)
	case path[0] != '/':
		path = "./" + path // so that it is no option, and has a folder
	}
	s := &shell{Transfer: t, ctx: ctx}
	if err := s.findTools(); err != nil {
		return nil, err
	}
	if err := s.mustAll("name the file", "_tf="); err != nil {
		return nil, err
	}
	return s, s.appendToPath(path)
}

// appendToPath adds text to $_tf. No byte of it reaches the line editor or the
// shell's parser as itself. The last _ keeps $(…) from dropping line ends.
func (s *shell) appendToPath(text string) error {
	for text != "" {
		var piece []byte
		for ; text != "" && len(piece) < maxPathPiece; text = text[1:] {
			piece = appendEscaped(piece, text[0])
		}
		if err := s.mustAll("name the file", fmt.Sprintf(`_tf=$(printf '%%s%s_' "$_tf"); _tf=${_tf%%_}`, piece)); err != nil {
			return err
		}
	}
	return nil
}

// end leaves nothing behind, as far as the shell still listens.
func (s *shell) end(commands ...string) {
	limit := s.Timeout
	if s.ctx.Err() != nil {
		limit = chunkTime
	}
	var cancel context.CancelFunc
	s.ctx, cancel = context.WithTimeout(context.WithoutCancel(s.ctx), limit)
	defer cancel()
	_ = s.mustAll("tidy up", append(commands, "unset _tf _tt _ts; unset -f _ti _td _tw _tr")...) // The transfer's result is what matters.
}

// matches reports whether a file at the far end has the given checksum.
func (s *shell) matches(variable string, size int64, sum string) (bool, error) {
	slow := time.Duration(size/slowestHashing) * time.Second
	output, err := s.must("read the file", Command{Text: fmt.Sprintf(`%s <"%s"`, s.checksum.program, variable), Slow: slow})
	return strings.Contains(output, sum), err
}

func (s *shell) report(done, total int64) error {
	if s.Progress == nil {
		return nil
	}
	return s.Progress(done, total)
}

// nextChunk returns the size of the chunk after one that took so long.
func nextChunk(size int, took time.Duration) int {
	switch {
	case took < chunkTime/4:
		return min(4*size, maxChunk)
	case took > 2*chunkTime:
		return smallerChunk(size)
	}
	return size
}

func smallerChunk(size int) int { return max(size/4, firstChunk) }

func damagedAt(offset int64) error {
	return fault.Errorf(fault.Incomplete, "the data at byte %d failed its checksum %d times", offset, maxAttempts)
}
