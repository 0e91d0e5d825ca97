package scriptgen

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/teltool/teltool/internal/text/printable"

	"github.com/teltool/teltool/internal/lua51/literal"
)

// A Dialogue is what a person did, ready to be written as a script.
type Dialogue struct {
	steps      []step
	last       step // the device's prompt at the end
	peerClosed bool
}

// Connection is how the script is to reach the device.
type Connection struct {
	Address string
	Options [][2]string // of telnet.open: a name and a value each
}

// variable is a secret, which the script takes from the environment.
type variable struct{ local, name, value string }

type writer struct {
	*Dialogue
	body      strings.Builder
	variables []variable
	pager     *step // the key that always answers the pager, if there is one
	shows     bool  // the script needs its show function
	showsLine bool  // show also waits for output lines, not only for prompts
}

// Script returns the Lua script, and the environment variables that it reads.
func (d *Dialogue) Script(fileName string, connection Connection) (script string, variables []string) {
	w := &writer{Dialogue: d}
	w.findPager()
	w.nameSecrets()
	w.writeSteps()

	var head strings.Builder
	fmt.Fprintf(&head, "-- Recorded by teltool record. Add -H HOST or -i FILE to run it on other devices.\n--   teltool run %s\n", printable.Line(fileName))
	for _, v := range w.variables {
		fmt.Fprintf(&head, "local %s = assert(os.getenv(%q), \"set %[2]s\")\n", v.local, v.name)
		variables = append(variables, v.name)
	}
	fmt.Fprintf(&head, "\nlocal s = telnet.open(target or %s%s)\n", literal.String(connection.Address), optionsTable(connection.Options))
	if w.pager != nil {
		fmt.Fprintf(&head, "s:on(%s, function() s:send(%s) end)\n", literal.String(pagerIn(w.pager.prompt)), literal.String(w.pager.text))
	}
	if w.shows {
		head.WriteString(w.showFunction())
	}
	return head.String() + "\n" + w.body.String() + "s:close()\n", variables
}

func (w *writer) showFunction() string {
	body, text := "", "s:expect(prompt).before"
	if w.showsLine {
		body, text = "  local m = s:expect(prompt)\n", "m.before"
	}
	if slices.ContainsFunc(w.steps, func(s step) bool { return s.kind == pagerKey }) {
		text = "(" + text + `:gsub("[\b\r]+ *[\b\r]+", ""))` // how a pager erases its prompt
	}
	if w.showsLine {
		text += `, m.text:match(".*\n") or ""`
	}
	return "\n-- Prints what comes before the next prompt.\nlocal function show(prompt)\n" + body + "  io.write(" + text + ")\nend\n"
}

// findPager lets one s:on handler answer the pager, unless the user ever quit the pager
// early.
func (w *writer) findPager() {
	var first *step
	for i, s := range w.steps {
		if s.kind != pagerKey {
			continue
		}
		if first = cmp.Or(first, &w.steps[i]); s.text != first.text || pagerIn(s.prompt) != pagerIn(first.prompt) || strings.TrimSpace(s.text) != "" {
			return
		}
	}
	w.pager = first
}

func (w *writer) nameSecrets() {
	for i, s := range w.steps {
		if !s.isSecret || w.variableFor(s.text) != nil {
			continue
		}
		v := variable{"password", "TELTOOL_PASSWORD", s.text}
		if i > 0 && gainsPrivilege(w.steps[i-1].text) {
			v.local, v.name = "enable", "TELTOOL_ENABLE"
		}
		if slices.ContainsFunc(w.variables, func(other variable) bool { return other.name == v.name }) {
			n := strconv.Itoa(len(w.variables) + 1)
			v.local, v.name = "secret"+n, "TELTOOL_SECRET"+n
		}
		w.variables = append(w.variables, v)
	}
}

func gainsPrivilege(command string) bool {
	word, _, _ := strings.Cut(strings.TrimSpace(command), " ")
	return slices.Contains([]string{"en", "ena", "enab", "enabl", "enable", "su", "sudo", "super"}, word)
}

func (w *writer) variableFor(value string) *variable {
	if i := slices.IndexFunc(w.variables, func(v variable) bool { return v.value == value }); i >= 0 {
		return &w.variables[i]
	}
	return nil
}

func (w *writer) writeSteps() {
	printing := false // the step before was a command
	for _, s := range w.steps {
		if s.kind == pagerKey && w.pager != nil {
			continue
		}
		w.writeWait(s, printing && !s.isSecret)
		switch {
		case s.kind == signal:
			w.printf("s:control(%q)", strings.ToLower(s.command.String()))
		case s.kind != line:
			w.printf("s:send(%s)", literal.String(s.text))
		case s.isSecret:
			w.printf("s:sendline(%s, { secret = true })", w.variableFor(s.text).local)
		default:
			w.printf("s:sendline(%s)", w.expression(s.text))
		}
		printing = !s.isSecret
	}
	if w.peerClosed {
		w.wait("telnet.EOF", printing)
	} else if w.last.afterAnswer && (w.pager == nil || pagerIn(w.last.prompt) == "") {
		w.writeWait(w.last, printing)
	}
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(&w.body, format+"\n", args...) }

// writeWait waits for what the person saw before a step.
func (w *writer) writeWait(s step, prints bool) {
	const maxMatchLen = 24 // bytes of a line to match; the rest may be a date
	switch {
	case s.kind == pagerKey:
		w.wait(literal.String(pagerIn(s.prompt)), prints)
	case s.afterAnswer && looksLikePrompt(s.prompt):
		w.wait(w.promptPattern(s.prompt), prints)
	case s.kind == key || s.kind == signal: // It interrupted a command, so repeat the user's timing.
		w.printf("sleep(%v)", s.pause.Round(100*time.Millisecond).Seconds())
	case s.afterAnswer && s.after != "":
		start := strings.TrimSpace(s.after)
		w.showsLine = w.showsLine || prints
		w.wait(literal.Regexp(w.escape(start, 0, maxMatchLen)+`.*\n`), prints)
	}
}

func (w *writer) wait(pattern string, prints bool) {
	if prints {
		w.shows = true
		w.printf("show(%s)", pattern)
	} else {
		w.printf("s:expect(%s)", pattern)
	}
}

// promptPattern matches a prompt only at the end of the output, so that a copy inside the
// output does not count.
func (w *writer) promptPattern(prompt string) string {
	const maxPromptLen = 60
	prompt = strings.TrimSpace(prompt)
	return literal.Regexp(w.escape(prompt, len(prompt)-maxPromptLen, len(prompt)) + " *$")
}

var (
	digits = lazyRegexp(`\d+`)
	clock  = lazyRegexp(`\d:\d\d`)
	tokens = lazyRegexp(`(?s)\d+|.`)
)

// escape returns a regular expression for text[from:to], with wildcards for secrets and
// for numbers that change, such as a clock or a command counter.
func (w *writer) escape(text string, from, to int) string {
	varies := clock().MatchString(text) || slices.ContainsFunc(append(slices.Clip(w.steps), w.last), func(s step) bool {
		other := strings.TrimSpace(s.prompt)
		return other != text && digits().ReplaceAllString(other, "0") == digits().ReplaceAllString(text, "0")
	})
	var pattern strings.Builder
	next := from
	for _, at := range tokens().FindAllStringIndex(text, -1) {
		token := text[at[0]:at[1]]
		char, _ := utf8.DecodeRuneInString(token)
		v := w.secretAt(text[at[0]:])
		switch {
		case at[0] >= to:
		case v != nil:
			pattern.WriteString(".*")
			next = max(next, at[0]+len(v.value))
		case at[0] < next:
		case varies && unicode.IsDigit(char):
			pattern.WriteString(`\d+`)
		case char == utf8.RuneError || unicode.IsControl(char):
			pattern.WriteByte('.')
		default:
			pattern.WriteString(regexp.QuoteMeta(token))
		}
	}
	return pattern.String()
}

// secretAt returns the secret that text begins with. A very short one would be found everywhere.
func (w *writer) secretAt(text string) *variable {
	const minSecretLen = 3
	for i, v := range w.variables {
		if len(v.value) >= minSecretLen && strings.HasPrefix(text, v.value) {
			return &w.variables[i]
		}
	}
	return nil
}

// expression returns a command as a Lua expression, with variables in place of secrets.
func (w *writer) expression(text string) string {
	var parts []string
	for i := 0; i < len(text); i++ {
		if v := w.secretAt(text[i:]); v != nil {
			if i > 0 {
				parts = append(parts, literal.String(text[:i]))
			}
			parts, text, i = append(parts, v.local), text[i+len(v.value):], -1
		}
	}
	if text != "" || parts == nil {
		parts = append(parts, literal.String(text))
	}
	return strings.Join(parts, " .. ")
}
