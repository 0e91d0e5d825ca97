package platforms_test

import (
	"bufio"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
)

// A script is a dialogue, as a terminal would show it, with these marks:
//
//	‹text›   is typed: a command if it follows a prompt, and else an answer
//	‹+text›  is a line of the change to push
//	‹y›      one character is a key with no Enter, as is ‹^Y›
//	│        starts a line of the backup, which ┆ does for a line that we add
//
// The device hangs up at a command after which no prompt comes.
type script struct {
	platform   *platform.Definition
	login      command
	commands   []*command
	config     string
	change     []string
	cutsConfig bool
	refusal    string // of any other command; detection goes by its words
}

type command struct {
	prompt, text string
	questions    []question
	output       string
	nextPrompt   string
}

type question struct{ asked, answer string }

func parseScript(p *platform.Definition, dialogue string) *script {
	s := &script{platform: p}
	var shown strings.Builder
	for line := range strings.Lines(dialogue) {
		if added, isAdded := strings.CutPrefix(line, "┆"); isAdded {
			s.config += added
			continue
		}
		if stored, isStored := strings.CutPrefix(line, "│"); isStored {
			s.config += stored
		}
		shown.WriteString(line)
	}
	current := &s.login
	for rest := shown.String(); rest != ""; {
		var said, typed string
		said, rest, _ = strings.Cut(rest, "‹")
		typed, rest, _ = strings.Cut(rest, "›\n")
		lastLine := strings.LastIndexByte(strings.TrimSuffix(said, "\n"), '\n') + 1
		prompt := strings.TrimSpace(said[lastLine:])
		switch {
		case p.Prompt.MatchString(prompt):
			current.output, current.nextPrompt = said[:lastLine], prompt
		case typed == "":
			current.output = said
		default:
			current.questions = append(current.questions, question{said, typed})
			continue
		}
		if line, isChange := strings.CutPrefix(typed, "+"); isChange {
			typed, s.change = line, append(s.change, line)
		}
		if typed != "" {
			current = &command{prompt: prompt, text: typed}
			s.commands = append(s.commands, current)
		}
	}
	return s
}

// A device plays a script.
type device struct {
	*script
	t       *testing.T
	keys    *bufio.Reader
	screen  io.Writer
	prompt  string
	typed   map[*command]bool
	unknown []string
}

// play logs in, choosing among candidates if there are any, and runs job.
func (s *script) play(t *testing.T, candidates []*driver.Candidate, job func(*driver.Device)) *device {
	options := driver.Options{
		Platform: &s.platform.Platform, Username: "oper", Password: "pw-Lk48s", Timeout: 10 * time.Second, MaxOutput: 1 << 20, Cols: 500, Rows: 200,
		Warn: func(text string) {
			if !strings.HasPrefix(text, "the reboot did not save") { // The dialogues decline to.
				t.Errorf("warning: %s", text)
			}
		},
	}
	isEnable := func(q question) bool { return q.answer == "en-Rt62w" }
	if slices.ContainsFunc(s.commands, func(c *command) bool { return slices.ContainsFunc(c.questions, isEnable) }) {
		options.Enable = "en-Rt62w"
	}
	if options.Candidates = candidates; candidates != nil {
		generic, _ := platform.Load(platform.Generic)
		options.Platform = &generic.Platform
	}

	ours, theirs := net.Pipe()
	played, ended := &device{script: s, t: t, keys: bufio.NewReader(theirs), screen: theirs, typed: map[*command]bool{}}, make(chan struct{})
	go func() {
		defer close(ended)
		defer theirs.Close()
		played.serve()
	}()
	session := expect.New(ours, expect.Options{Enter: func() string { return "\r" }})
	if d, err := driver.Open(t.Context(), session, options); err != nil {
		t.Errorf("logging in, with %d candidates: %v", len(candidates), err)
	} else {
		job(d)
	}
	_ = session.Close()
	<-ended
	return played
}

func (d *device) serve() {
	for c := &d.login; d.answer(c); {
		d.say(d.prompt)
		line, open := d.readLine(true)
		if !open {
			return
		}
		c = d.find(strings.TrimSpace(line))
	}
}

// find returns the command for this prompt, or else one that stays at any prompt, or else a refusal.
func (d *device) find(text string) *command {
	for _, anywhere := range []bool{false, true} {
		for _, c := range d.commands {
			if c.text == text && (c.prompt == d.prompt || anywhere && c.prompt == c.nextPrompt) {
				d.typed[c] = true
				return c
			}
		}
	}
	if text == "" {
		return &command{prompt: d.prompt, nextPrompt: d.prompt}
	}
	d.unknown = append(d.unknown, text)
	return &command{prompt: d.prompt, nextPrompt: d.prompt, output: d.refusal + "\n"}
}

// answer plays a command up to its prompt, and reports whether the session goes on.
func (d *device) answer(c *command) bool {
	for _, q := range c.questions {
		d.say(q.asked)
		if got := d.readAnswer(q.answer); strings.TrimSuffix(got, d.platform.Login.Suffix) != q.answer {
			d.t.Errorf("%q got the answer %q, want %q", q.asked, got, q.answer)
			return false
		}
	}
	output := c.output
	if last := strings.LastIndex(output, "│"); d.cutsConfig && last >= 0 {
		output = output[:last]
	}
	if d.say(output); c.nextPrompt != c.prompt {
		d.prompt = c.nextPrompt
	}
	return c.nextPrompt != ""
}

func (d *device) readAnswer(want string) string {
	if len(strings.TrimPrefix(want, "^")) > 1 {
		line, _ := d.readLine(false)
		return line
	}
	key, _ := d.keys.ReadByte()
	if d.say("\n"); key < ' ' {
		return "^" + string(rune(key+'@'))
	}
	return string(rune(key))
}

func (d *device) readLine(echo bool) (line string, open bool) {
	for {
		switch key, _, err := d.keys.ReadRune(); {
		case err != nil:
			return "", false
		case key == '\r':
			d.say("\n")
			return line, true
		case key < ' ':
			line = ""
		default:
			if line += string(key); echo {
				d.say(string(key))
			}
		}
	}
}

func (d *device) say(text string) {
	if text != "" {
		_, _ = io.WriteString(d.screen, strings.NewReplacer("\n", "\r\n", "│", "").Replace(text)) // The next read fails too.
	}
}
