package platform

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unsafe"

	lua "github.com/yuin/gopher-lua"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/scripts"
)

// An outline is what it takes to find a platform: by an alias, or by its device's behaviour.
// Running all the built-in files for that would take longer than a backup does.
type outline struct {
	driver.Candidate
	source  source
	aliases []string
}

// ForDetection returns the platform to log in with, and all that the device may turn out to be.
// A user's file that cannot be read is left out, and warn is told of it once in the life of the process.
func ForDetection(warn func(text string)) (generic *Definition, candidates []*driver.Candidate, err error) {
	return standard().forDetection(warn)
}

func (c *catalog) forDetection(warn func(text string)) (generic *Definition, candidates []*driver.Candidate, err error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if err := c.outlineAll(); err != nil {
		return nil, nil, err
	}
	if !c.warned && warn != nil {
		for _, err := range c.broken {
			warn(fmt.Sprintf("a platform is left out of detection: %v", err))
		}
		c.warned = true
	}
	if generic, err = c.find(Generic); err != nil { // It is one of the broken files.
		generic, err = c.read(builtIn(Generic), nil)
	}
	return generic, c.candidates, err
}

// outlineAll fills in c.outlines, c.candidates and c.broken.
func (c *catalog) outlineAll() error {
	if c.outlines != nil {
		return nil
	}
	sources, err := c.sources()
	if err != nil {
		return err
	}
	o := newOutliner(c)
	for _, s := range sources {
		if outlined, err := o.outline(s); err != nil {
			c.broken = append(c.broken, err)
		} else {
			c.outlines, c.candidates = append(c.outlines, outlined), append(c.candidates, &outlined.Candidate)
		}
	}
	slices.SortStableFunc(c.candidates, func(a, b *driver.Candidate) int { return cmp.Compare(b.Tier, a.Tier) })
	return nil
}

// An outliner allocates little, since at the start of a process that is most of the cost.
type outliner struct {
	*catalog
	scanner scanner
	done    map[string]*outline // by path

	current outline
	fields  []field // read into current
	text    bytes.Buffer
	textOf  source
}

func newOutliner(c *catalog) *outliner {
	o := &outliner{catalog: c, scanner: scanner{patterns: map[string]*pattern.Pattern{}}, done: map[string]*outline{}}
	o.fields = o.current.fields()
	return o
}

func (o *outliner) outline(s source) (outlined *outline, err error) {
	if outlined = o.done[s.path]; outlined != nil {
		return outlined, nil
	}
	if outlined, err = o.scan(s); err != nil {
		if outlined, err = o.run(s); err != nil {
			return nil, err
		}
	}
	outlined.source, outlined.Name, outlined.Tier = s, s.name(), tierOf(s)
	outlined.Prompt, outlined.ConfigurePrompt = o.shared(outlined.Prompt), o.shared(outlined.ConfigurePrompt)
	outlined.Load = func() (*driver.Platform, error) {
		o.mu.Lock()
		defer o.mu.Unlock()
		definition, err := o.read(s, nil)
		if err != nil {
			return nil, err
		}
		return &definition.Platform, nil
	}
	o.done[s.path] = outlined
	return outlined, nil
}

// tierOf takes the platforms that have a simulator for the common ones.
func tierOf(s source) driver.Tier {
	switch {
	case !s.builtIn:
		return driver.Own
	case isSimulated(s.name()):
		return driver.Common
	}
	return driver.Rare
}

// shared lets a prompt that many files have be compiled once.
func (o *outliner) shared(p *pattern.Pattern) *pattern.Pattern {
	if p == nil {
		return nil
	}
	if o.scanner.patterns[p.String()] == nil {
		o.scanner.patterns[p.String()] = p
	}
	return o.scanner.patterns[p.String()]
}

// run outlines a file by reading all of it.
func (o *outliner) run(s source) (*outline, error) {
	d, err := o.read(s, nil)
	if err != nil {
		return nil, err
	}
	common := o.byFile[base] // Every file has read it.
	return &outline{aliases: d.Aliases, Candidate: driver.Candidate{
		Prompt: d.Prompt, Status: d.Status, ConfigurePrompt: d.Configure.Prompt, Detect: d.Detect,
		Errors: slices.DeleteFunc(slices.Clone(d.Errors), func(p *pattern.Pattern) bool { return slices.Contains(common.Errors, p) }),
		Answers: slices.DeleteFunc(slices.Clone(d.Login.Answers), func(a driver.LoginAnswer) bool {
			return a.Hook == nil && slices.Contains(common.Login.Answers, a)
		}),
	}}, nil
}

var errMustRun = errors.New("only running the file can tell what it says")

// scan outlines a built-in file without running it.
func (o *outliner) scan(s source) (*outline, error) {
	if !s.builtIn {
		return nil, errMustRun
	}
	_, parent, _ := strings.Cut(o.textFor(s), "\n  extends = \"")
	parent, _, _ = strings.Cut(parent, `"`)
	o.current = outline{}
	if parent != "" {
		inherited, err := o.outline(builtIn(parent))
		if err != nil {
			return nil, err
		}
		o.current = *inherited
		o.current.aliases, o.current.Detect = nil, driver.Detect{}
	}
	if !o.scanner.readFile(o.textFor(s), o.fields) {
		return nil, errMustRun
	}
	return new(o.current), nil
}

// textFor returns a built-in file, or "" if there is none. The text lasts only until the next call.
func (o *outliner) textFor(s source) string {
	if o.textOf != s {
		o.text.Reset()
		if file, err := scripts.FS.Open(s.path); err == nil {
			_, _ = o.text.ReadFrom(file) // It is embedded.
		}
		o.textOf = s
	}
	return unsafe.String(unsafe.SliceData(o.text.Bytes()), o.text.Len())
}

func (o *outline) fields() []field {
	asLoginAnswer := func(value lua.LValue) (driver.LoginAnswer, error) {
		answer, err := asAnswer(value)
		return driver.LoginAnswer{Answer: answer}, err
	}
	fields := []field{
		{"aliases", replace(&o.aliases, listOf(asText))},
		{"prompt", replace(&o.Prompt, asWholeLine)},
		{"status", add(&o.Status, asPattern)},
		{"errors", add(&o.Errors, asPattern)},
		{"login.answers", add(&o.Answers, asLoginAnswer)},
		{"configure.prompt", replace(&o.ConfigurePrompt, asPartOfPrompt)},
	}
	for _, f := range detectFields(&o.Detect) {
		fields = append(fields, field{"detect." + f.name, f.read})
	}
	return fields
}

func detectFields(d *driver.Detect) []field {
	return []field{
		{"command", replace(&d.Command, asCommand)},
		{"answer", replace(&d.Answer, asPattern)},
		{"greeting", replace(&d.Greeting, asPattern)},
	}
}
