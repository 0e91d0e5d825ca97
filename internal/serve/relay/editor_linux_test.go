package relay

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/pty/host"
)

func TestEditor(t *testing.T) {
	pty, err := host.Open()
	peertest.Check(t, err)
	defer pty.Close()
	for name, c := range map[string]struct {
		keys string
		off  uint32      // local modes that the program has turned off
		done engine.Mode // by the client
		want string      // each action, and then |
	}{
		"lines go one at a time":  {keys: "a\rb\rc", want: "a\n|b\n|"},
		"erase a whole character": {keys: "aü\x7fb\r", want: "ab\n|"},
		"erase nothing":           {keys: "\x7fa\r", want: "a\n|"},
		"erase a word":            {keys: "show ip  \x17run\r", want: "show run\n|"},
		"erase the line":          {keys: "reload\x15ls\r", want: "ls\n|"},
		"quote a key":             {keys: "\x16\x03\r", want: "\x03\n|"},
		"end of file":             {keys: "a\x04\x04", want: "a|\x04|"},
		"interrupt":               {keys: "a\x03b\r", want: "interrupt|b\n|"},
		"flow control":            {keys: "a\x13\x11\r", want: "flow 1|flow 2|a\n|"},
		"no signals":              {keys: "\x03\r", off: unix.ISIG, want: "\x03\n|"},
		"no lines":                {keys: "a\x7f\x03", off: unix.ICANON, want: "a\x7f|interrupt|"},
		"the client has edited":   {keys: "a\x7f\x03\r", done: engine.ModeEdit | engine.ModeTrapSig, want: "a\x7f\x03\n|"},
		"a line goes in parts":    {keys: strings.Repeat("x", maxLine) + "y\r", want: strings.Repeat("x", maxLine) + "|y\n|"},
	} {
		modes := pty.Modes()
		modes.Lflag &^= c.off
		var e editor
		var got string
		for keys := []byte(c.keys); len(keys) > 0; {
			var next action
			switch next, keys = e.edit(keys, &modes, c.done); {
			case next.signal != 0:
				got += next.signal.String() + "|"
			case next.flow != 0:
				got += fmt.Sprintf("flow %d|", next.flow)
			case len(next.text) > 0:
				got += string(next.text) + "|"
			}
		}
		if got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}
