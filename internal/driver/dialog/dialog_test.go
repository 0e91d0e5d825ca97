package dialog

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/driver/pattern"
)

const timeout = 10 * time.Second

var facts = Facts{
	Prompt:  pattern.Lazy(`(?P<name>\w+)(\([^()]+\))?[>#]`).Whole(),
	Pagers:  []Answer{{pattern.Literal("--More--").Whole(), " "}},
	Errors:  pattern.Set{pattern.Lazy(`^% Invalid`)},
	Logs:    pattern.Set{pattern.Lazy(`%LINK-`)},
	Special: "?", Erase: "\x15",
}

// play gives an exchange each input in turn, and then silence. It returns the keys
// sent before the first input and after each, with Enter as \r, and the time that passed.
func play(c Command, inputs ...string) (keys []string, waited time.Duration, reply Reply, err error) {
	d, now := New(&facts, Options{Timeout: timeout, MaxOutput: 1 << 16, Cols: 500, Rows: 200}), time.Time{}
	d.habits.echo, d.prompt = EchoKeys, Prompt{Text: "r1#", name: "r1"}
	x := d.Exchange(c)
	d.Begin(x, timeout, now)
	for keys = []string{""}; ; {
		step := d.Advance(now)
		for _, k := range step.Keys {
			if keys[len(keys)-1] += k.Text; k.Enter {
				keys[len(keys)-1] += "\r"
			}
		}
		switch {
		case step.Done:
			return keys, now.Sub(time.Time{}), x.Reply(), step.Err
		case len(inputs) == 0:
			now = now.Add(step.Wait)
		default:
			d.Receive([]byte(inputs[0]), now)
			keys, inputs = append(keys, ""), inputs[1:]
		}
	}
}

func TestExchanges(t *testing.T) {
	careful := Command{Text: "vlan 120", Careful: true}
	for name, c := range map[string]struct {
		command     Command
		inputs      []string
		keys        string // split by | where an input came
		output, err string
		waits       bool
	}{
		"plain":                {command: Command{Text: "show"}, inputs: []string{"show\r\na\r\nr1#"}, keys: "show\r|", output: "a\n"},
		"a prompt left over":   {command: Command{Text: "show"}, inputs: []string{"\r\nr1#", "show\r\na\r\nr1#"}, keys: "show\r||", output: "a\n"},
		"a pager":              {command: Command{Text: "show"}, inputs: []string{"show\r\na\r\n--More--", "\r\x1b[Kb\r\nr1#"}, keys: "show\r| |", output: "a\nb\n"},
		"a wrong echo":         {command: Command{Text: "show"}, inputs: []string{"shw\r\na\r\nr1#"}, keys: "show\r|", err: "something other", waits: true},
		"no echo any more":     {command: Command{Text: "show"}, inputs: []string{"\r\nr1#"}, keys: "show\r|", err: ErrSilence.Error(), waits: true},
		"Enter after the echo": {command: careful, inputs: []string{"vlan 1", "20", "\r\nr1(vlan)#"}, keys: "vlan 120||\r|"},
		"cut by a known log":   {command: careful, inputs: []string{"vlan 1\r\n%LINK-3: x\r\n", "20", "\r\nr1#"}, keys: "vlan 120||\r|"},
		"cut by another":       {command: careful, inputs: []string{"vlan 1PHY 7: carrier lost\r\n", "20", "\r\nr1#"}, keys: "vlan 120||\r|"},
		"a lost space":         {command: careful, inputs: []string{"vlan\r\n%LINK-3: x\r\n120"}, keys: "vlan 120|\x15\x03", err: "could not be erased", waits: true},
		"one digit too many":   {command: careful, inputs: []string{"vlan 1200"}, keys: "vlan 120|\x15\x03", err: "could not be erased", waits: true},
		"help":                 {command: Command{Text: "reload ?"}, inputs: []string{"reload ?\r\n  in\r\nr1#reload "}, keys: "reload ?|\x15\x03", err: "acts on", waits: true},
		"a late refusal": {command: Command{Text: "mtu 9", Careful: true, AfterChange: true}, inputs: []string{"% Invalid input\r\nr1#mtu 9"},
			keys: "mtu 9|\x15\x03", err: ErrLateRefusal.Error(), waits: true},
	} {
		keys, waited, reply, err := play(c.command, c.inputs...)
		if got := strings.Join(keys, "|"); got != c.keys || waited > 0 != c.waits {
			t.Errorf("%s: sent %q in %v, want %q", name, got, waited, c.keys)
		}
		if c.err == "" && (err != nil || reply.Output != c.output) || c.err != "" && (err == nil || !strings.Contains(err.Error(), c.err)) {
			t.Errorf("%s: got %q and %v, want %q and %q", name, reply.Output, err, c.output, c.err)
		}
	}
}

func TestARedrawAfterAnUnknownMessageClosesNothing(t *testing.T) {
	d, now := New(&facts, Options{Timeout: timeout, MaxOutput: 1 << 16, Cols: 500, Rows: 200}), time.Time{}
	d.habits.echo, d.prompt = EchoKeys, Prompt{Text: "r1#", name: "r1", guessed: true} // A message has cut the last prompt.
	x := d.Exchange(Command{Text: "show"})
	d.Begin(x, timeout, now)
	for _, input := range []string{"show\r\nPHY 7: carrier lost\r\nr1#", "show\r\nthe output\r\nr1#"} {
		if d.Advance(now).Done {
			t.Fatalf("it ended with %q", x.Reply().Output)
		}
		d.Receive([]byte(input), now)
	}
	for step := d.Advance(now); !step.Done; step = d.Advance(now) {
		now = now.Add(step.Wait)
	}
	if !strings.Contains(x.Reply().Output, "the output") {
		t.Errorf("got %q", x.Reply().Output)
	}
}

// A long line wraps, so no character of it may go missing unseen, even among its like.
func TestALostCharacterIsSeenAnywhere(t *testing.T) {
	text := "echo " + strings.Repeat("a", 45)
	wrapped := func(shown string) (rows string) {
		for ; len(shown) > 20; shown = shown[20:] {
			rows += shown[:20] + "\r\n"
		}
		return rows + shown
	}
	if keys, _, _, _ := play(Command{Text: text, Careful: true}, wrapped(text)); keys[1] != "\r" {
		t.Errorf("the whole line got %q", keys[1])
	}
	for lost := range len(text) {
		if keys, _, _, _ := play(Command{Text: text, Careful: true}, wrapped(text[:lost]+text[lost+1:])); strings.Contains(keys[1], "\r") {
			t.Errorf("Enter was pressed without character %d", lost)
		}
	}
}

func TestOddPrompts(t *testing.T) {
	for text, name := range map[string]string{"sw#1>": "sw#1", "floor 2 east(config)#": "floor 2 east", "Board>>": "Board>", "50%": "", "a b": ""} {
		if p, _ := facts.ParseOddPrompt(text); p.name != name {
			t.Errorf("%q has the name %q, want %q", text, p.name, name)
		}
	}
}

func FuzzExchange(f *testing.F) {
	f.Add("vlan 120", "vlan 1\b\b\r\nr1#vlan", " 120\r\nSure? [confirm]\x1b[2A--More--\r\nr1#", true)
	f.Add("banner ^", "banner ^\r\n", "\rr1#", false)
	f.Fuzz(func(t *testing.T, text, first, second string, careful bool) {
		keys, _, _, err := play(Command{Text: text, Careful: careful, Confirm: !careful, Opens: len(text)%2 == 0}, first, second)
		if careful && strings.Trim(text, " ") != "" && !strings.Contains(text, "\r") && strings.Contains(keys[0], "\r") {
			t.Errorf("Enter came before any echo: %q", keys)
		}
		if errors.Is(err, ErrTooMuch) && len(first)+len(second) < 64 {
			t.Error(err)
		}
	})
}
