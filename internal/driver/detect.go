package driver

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
)

const (
	// maxDetectCommands bounds what is typed, and the refusals that it leaves in the device's log.
	maxDetectCommands = 4
	// usualQuestion tells most platforms apart. VyOS is Linux too, so it goes before a shell's command.
	usualQuestion = "show version"
)

// A detection is the evidence of what a device is: its prompt, its greeting, and
// what it has said to read-only commands.
type detection struct {
	candidates []*Candidate
	prompt     string
	greeted    []*Candidate // those whose greeting it printed
	asked      []string
	replies    []string

	// lacksVerb says that it has named a command's first word as unknown, as a shell does.
	// hasRefused says that it has refused a command in another way.
	lacksVerb, hasRefused bool
}

// detect makes d the candidate with the best evidence. The answer to a command goes before
// the greeting, which anyone may have reworded. After a tie, or with no evidence, d stays as it is.
func detect(ctx context.Context, d *Device, greeting []byte) error {
	// The first prompt was only a guess by the loosest of patterns.
	if _, err := d.exchange(ctx, dialog.Command{Confirm: true}); err != nil {
		return err
	}
	if err := leaveUnknownConfigMode(ctx, d, greeting); err != nil {
		return fmt.Errorf("the device was found in configuration mode: %w", err)
	}
	e, shown := detection{candidates: d.options.Candidates, prompt: d.Prompt()}, string(greeting)
	for _, c := range e.candidates {
		if c.Detect.Greeting.MayOccurIn(shown) && c.Detect.Greeting.MatchAnyLine(shown) && c.fit(e.prompt) != misfit {
			e.greeted = append(e.greeted, c)
		}
	}
	for command := e.nextCommand(); command != ""; command = e.nextCommand() {
		reply, err := d.exchange(ctx, dialog.Command{Text: command})
		if err != nil && (!isRefusal(err) || d.dialog.State() != dialog.Ready) {
			return fmt.Errorf("detecting the platform: %w", err)
		}
		if best := e.bestByAnswer(command, reply.Output); len(best) > 0 {
			return d.becomeOnly(best)
		}
		e.note(command, reply.Output, err != nil || d.dialog.RefusalIn(reply.Output, dialog.RefusalLines) != "")
	}
	return d.becomeOnly(bestOf(e.greeted, func(c *Candidate) score {
		return score{int(c.fit(e.prompt)), int(c.Tier), count(e.wasRefusedAs(c)), c.form(e.prompt)}
	}))
}

// A score lists kinds of evidence, from the weightiest.
type score []int

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// bestOf returns the candidates with the highest score. A nil score rules one out.
func bestOf(candidates []*Candidate, scoreOf func(*Candidate) score) (best []*Candidate) {
	var highest score
	for _, c := range candidates {
		switch s := scoreOf(c); {
		case s == nil:
		case slices.Compare(s, highest) > 0:
			best, highest = []*Candidate{c}, s
		case slices.Equal(s, highest):
			best = append(best, c)
		}
	}
	return best
}

// bestByAnswer prefers an earlier line, since a device names its make before its host name and its licences.
func (e *detection) bestByAnswer(command, output string) []*Candidate {
	return bestOf(e.candidates, func(c *Candidate) score {
		if c.Detect.Command != command || !c.Detect.Answer.MayOccurIn(output) {
			return nil
		}
		lines := pattern.Set{c.Detect.Answer}.Lines(pattern.View(output))
		if len(lines) == 0 || c.fit(e.prompt) == misfit {
			return nil
		}
		return score{int(c.fit(e.prompt)), int(c.Tier), -lines[0].Start, count(slices.Contains(e.greeted, c)), c.form(e.prompt)}
	})
}

// note takes a reply in which no platform found its answer.
func (e *detection) note(command, reply string, refused bool) {
	e.asked = append(e.asked, command)
	if len(reply) > maxRefusalSize {
		return
	}
	e.replies = append(e.replies, reply)
	verb, _, _ := strings.Cut(command, " ")
	words := strings.FieldsFunc(reply, func(r rune) bool { return !unicode.IsLetter(r) })
	namesVerb := slices.Contains(words, verb) && !strings.Contains(reply, command) && !strings.Contains(reply, "%")
	e.lacksVerb, e.hasRefused = e.lacksVerb || namesVerb, e.hasRefused || refused && !namesVerb
}

// wasRefusedAs reports whether a command was refused in the words of c.
func (e *detection) wasRefusedAs(c *Candidate) bool {
	for _, reply := range e.replies {
		for line := range strings.Lines(reply) {
			line = strings.TrimSpace(line)
			if slices.ContainsFunc(c.Errors, func(p *pattern.Pattern) bool { return p.MayOccurIn(line) && p.MatchString(line) }) {
				return true
			}
		}
	}
	return false
}

// nextCommand returns the command of the likeliest candidate that has not been asked, or "".
func (e *detection) nextCommand() string {
	if len(e.asked) == maxDetectCommands {
		return ""
	}
	open := slices.DeleteFunc(slices.Clone(e.candidates), func(c *Candidate) bool {
		return c.Detect.Command == "" || slices.Contains(e.asked, c.Detect.Command)
	})
	// Most devices are known after one of these, and then few patterns have had to be compiled.
	for _, isFirst := range []func(*Candidate) bool{
		func(c *Candidate) bool { return c.Tier == Own && len(e.asked) < maxDetectCommands-1 },
		func(c *Candidate) bool { return c.Tier == Common && slices.Contains(e.greeted, c) },
		func(c *Candidate) bool { return c.Tier == Common && c.Detect.Command == usualQuestion },
		func(c *Candidate) bool { return c.Tier == Common && len(e.asked) == 0 && onlyShows(c.Detect.Command) },
		func(c *Candidate) bool { return c.Detect.Command == usualQuestion },
		func(c *Candidate) bool {
			return c.Tier == Common && e.lacksVerb && !onlyShows(c.Detect.Command) && e.wasRefusedAs(c)
		},
	} {
		if at := slices.IndexFunc(open, func(c *Candidate) bool { return isFirst(c) && c.Prompt.MatchString(e.prompt) }); at >= 0 {
			return open[at].Detect.Command
		}
	}
	best := bestOf(open, e.likelihood)
	if len(best) == 0 {
		best = bestOf(open, e.oddLikelihood)
	}
	if len(best) == 0 {
		return ""
	}
	sharing := func(c *Candidate) int {
		return len(slices.DeleteFunc(slices.Clone(best), func(other *Candidate) bool { return other.Detect.Command != c.Detect.Command }))
	}
	return slices.MaxFunc(best, func(a, b *Candidate) int { return cmp.Compare(sharing(a), sharing(b)) }).Detect.Command
}

func (e *detection) likelihood(c *Candidate) score {
	if !c.Prompt.MatchString(e.prompt) || !e.isHarmless(c) {
		return nil
	}
	isForShell := e.lacksVerb && !onlyShows(c.Detect.Command)
	return score{count(slices.Contains(e.greeted, c)), count(e.wasRefusedAs(c)), count(isForShell), c.form(e.prompt), int(c.Tier)}
}

func (e *detection) oddLikelihood(c *Candidate) score {
	if !e.isHarmless(c) || c.fit(e.prompt) != oddFit {
		return nil
	}
	return score{count(slices.Contains(e.greeted, c)), count(e.wasRefusedAs(c)), count(c.Detect.Command == usualQuestion), int(c.Tier)}
}

// isHarmless reports whether the command of c can do nothing on any device that fits the evidence.
// IOS and its imitations take an unknown first word, such as "uname", for a host to call.
func (e *detection) isHarmless(c *Candidate) bool {
	if c.Tier == Own || onlyShows(c.Detect.Command) || e.lacksVerb || slices.Contains(e.greeted, c) || e.wasRefusedAs(c) {
		return true
	}
	form := c.form(e.prompt)
	isPlain := form == 0 || form == 1 && len(e.prompt) > 1 && strings.ContainsAny(e.prompt[len(e.prompt)-1:], ">#")
	return !isPlain && !e.hasRefused
}

// onlyShows reports whether every command line either shows something for a command, or refuses it.
func onlyShows(command string) bool {
	verb, rest, _ := strings.Cut(command, " ")
	return rest != "" && (verb == "show" || verb == "display" || verb == "get")
}

// leaveUnknownConfigMode leaves as the first candidate would that knows the
// prompt for one of configuration mode, where commands would not be read-only.
// One that draws status lines must have drawn one: its bare prompt is anyone's.
func leaveUnknownConfigMode(ctx context.Context, d *Device, greeting []byte) error {
	if endsInBrackets.MatchString(d.Prompt()) && !namesMode.MatchString(d.Prompt()) {
		return nil // The brackets may be part of the host's name, which only its own platform can tell.
	}
	above := d.dialog.LastLine(greeting[:d.dialog.LastLine(greeting).Start]).Text
	for _, c := range d.options.Candidates {
		if !c.ConfigurePrompt.MatchString(d.Prompt()) || len(c.Status) > 0 && (len(above) == 0 || !c.Status.Match(above)) || !c.Prompt.MatchString(d.Prompt()) {
			continue
		}
		platform, err := c.Load()
		if err != nil {
			return err
		}
		if platform.Configure.Leave != "" {
			defer d.become(d.platform)
			d.become(platform)
			return d.modes.backOut(ctx)
		}
	}
	return nil
}

// becomeOnly makes d the best candidate, if there is just one.
func (d *Device) becomeOnly(best []*Candidate) error {
	if len(best) == 1 {
		platform, err := best[0].Load()
		if err == nil {
			d.become(platform)
		}
		return err
	}
	var names []string
	for _, c := range best {
		names = append(names, c.Name)
	}
	if len(names) > 0 {
		d.warnf("detection ended in a tie between %s, so the device is taken for %s; name its platform with --platform or a platform column",
			strings.Join(names, " and "), d.platform.Name)
	}
	return nil
}

func (d *Device) become(platform *Platform) {
	d.platform, d.syntax = platform, &platform.Syntax
	d.dialog.SetFacts(&platform.Facts)
}
