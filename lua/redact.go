package lua

import (
	"slices"
	"strings"
	"sync"

	glua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/lua51/vm"
	"github.com/teltool/teltool/internal/text/diff"
	"github.com/teltool/teltool/internal/text/secret"
)

const (
	// maxSeenConfigs is how many configurations a run holds on to, for their secrets.
	maxSeenConfigs = 8
	// minSecretLen keeps a word such as the 7 of "key 7" from being masked in every message.
	minSecretLen = 3
)

// A Diff is what a script gave with return { diff = { before = …, after = … } }.
type Diff struct {
	Unified        string // its hunks, with secrets masked, and without volatile lines
	Added, Removed int    // lines
}

// A seenConfig tells which secrets a run's messages may hold.
type seenConfig struct {
	platform *driver.Platform
	text     string // empty if the script has only opened the device
	secrets  func() []string
}

// notePlatform records the platform of a device that the script has opened.
func (r *run) notePlatform(p *driver.Platform) {
	r.report(func(result *Result) { result.Platform = p.Name })
	r.noteConfig(p, "")
}

func (r *run) noteConfig(p *driver.Platform, text string) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if !slices.ContainsFunc(r.seen, func(c seenConfig) bool { return c.platform == p && c.text == text }) {
		seen := seenConfig{p, text, sync.OnceValue(func() []string { return p.Syntax.Secrets.Captures(text) })}
		r.seen = append(r.seen[max(0, len(r.seen)+1-maxSeenConfigs):], seen)
	}
}

func (r *run) seenConfigs() []seenConfig {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.seen
}

// syntaxes returns those of the devices that were opened, the last first, or else what most devices share.
func (r *run) syntaxes() (all []*config.Syntax) {
	for _, seen := range slices.Backward(r.seenConfigs()) {
		if !slices.Contains(all, &seen.platform.Syntax) {
			all = append(all, &seen.platform.Syntax)
		}
	}
	if all == nil {
		all = append(all, platform.SyntaxOf(platform.Generic))
	}
	return all
}

// redact masks the secrets in what may be a configuration, or a part of one.
func (r *run) redact(text string) string {
	for _, syntax := range r.syntaxes() {
		text = syntax.Redact(text)
	}
	return r.secrets.Mask(text)
}

// redactMessage is for prose, where a secret may stand without its keyword, and a
// keyword without a secret. So it masks the values that the configurations hold.
// Lines after the first are likely to be a device's output.
func (r *run) redactMessage(message string) string {
	seen := r.seenConfigs()
	if len(seen) == 0 {
		return message
	}
	if first, rest, multiline := strings.Cut(message, "\n"); multiline {
		message = first + "\n" + r.redact(rest)
	}
	var held secret.Set
	for _, c := range seen {
		for _, value := range c.secrets() {
			if value = strings.Trim(value, `"; `); len(value) >= minSecretLen && strings.Contains(message, value) {
				held.Add(value)
			}
		}
	}
	return held.Replace(message, config.Redacted)
}

// readReturnedDiff reads the field diff of what a script returned.
func readReturnedDiff(L *glua.LState, returned *glua.LTable) {
	r := runOf(L)
	texts, isTable := returned.RawGetString("diff").(*glua.LTable)
	if !isTable || !r.env.Diffs {
		return
	}
	before, hasBefore := vm.AsString(texts.RawGetString("before"))
	after, hasAfter := vm.AsString(texts.RawGetString("after"))
	if !hasBefore || !hasAfter {
		r.warn("the script returned a diff without the texts before and after, so it is left out")
		return
	}
	syntax := r.syntaxes()[0]
	changes := diff.Masked(syntax.Comparable(before), syntax.Comparable(after), r.redact)
	result := &Diff{Unified: changes.Unified()}
	result.Added, result.Removed = changes.Count()
	r.report(func(to *Result) { to.Diff = result })
}
