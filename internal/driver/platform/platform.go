// Package platform finds and reads platform files: the Lua tables, built in or
// a user's own, that tell the driver about one family of devices.
package platform

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/text/suggest"
)

const (
	// Auto is the name that asks for the platform to be detected.
	Auto = "auto"
	// Generic is the platform of a device that is not recognised.
	Generic = "generic"
)

// A Definition is a platform file, merged with those that it extends.
type Definition struct {
	driver.Platform
	Description string
	Aliases     []string
	File        string // empty if it is built in
	Evidence    Evidence
	Simulator   string // the nearest built-in platform that has one: itself, one that it extends, or none

	parent *Definition // that it extends; nil for the one that all extend
}

// A catalog reads each platform once.
type catalog struct {
	mu     sync.Mutex
	folder string // the user's platforms; it need not exist
	byName map[string]*Definition
	byFile map[source]*Definition

	outlines   []*outline          // the user's first
	candidates []*driver.Candidate // of those, by tier
	broken     []error             // for each file that has no outline
	warned     bool
}

func newCatalog(folder string) *catalog {
	return &catalog{folder: folder, byName: map[string]*Definition{}, byFile: map[source]*Definition{}}
}

var standard = sync.OnceValue(func() *catalog { return newCatalog(Folder()) })

// Load returns the platform with a name, an alias or a path that ends in .lua.
func Load(name string) (*Definition, error) { return standard().load(name) }

// All returns every platform that has a name, the user's first. If some files
// cannot be read, it returns the others too.
func All() ([]*Definition, error) {
	c := standard()
	c.mu.Lock()
	defer c.mu.Unlock()
	return c.all()
}

// Resolve checks what a user gave as a platform, and returns its usual name.
func Resolve(name string) (string, error) {
	if IsAuto(name) {
		return Auto, nil
	}
	definition, err := Load(name)
	switch {
	case err != nil:
		return "", err
	case isPath(name):
		return name, nil
	}
	return definition.Name, nil
}

// IsAuto reports whether name asks for detection, in our word or netmiko's.
func IsAuto(name string) bool {
	return name == "" || strings.EqualFold(name, Auto) || strings.EqualFold(name, "autodetect")
}

func (c *catalog) load(name string) (*Definition, error) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if definition, ok := c.byName[name]; ok {
		return definition, nil
	}
	definition, err := c.find(name)
	if err == nil {
		c.byName[name] = definition
	}
	return definition, err
}

func (c *catalog) find(name string) (*Definition, error) {
	if isPath(name) {
		return c.read(source{path: name}, nil)
	}
	wanted := plainName(name)
	sources, err := c.sources()
	if err != nil {
		return nil, err
	}
	if at := slices.IndexFunc(sources, func(s source) bool { return plainName(s.name()) == wanted }); at >= 0 {
		return c.read(sources[at], nil)
	}
	if err := c.outlineAll(); err != nil {
		return nil, err
	}
	names := []string{Auto}
	for _, o := range c.outlines {
		if slices.ContainsFunc(o.aliases, func(alias string) bool { return plainName(alias) == wanted }) {
			return c.read(o.source, nil)
		}
		names = append(names, o.Name)
	}
	if family, ok := strings.CutSuffix(wanted, "_ssh"); ok {
		return nil, fmt.Errorf("platform %q names a transport too; write %q, and set the transport to ssh", name, family)
	}
	err = fmt.Errorf("unknown platform %.128q; 'teltool platforms' lists them all", name)
	if suggest.Nearest(name, names) != "" {
		err = suggest.Unknown("platform", name, names)
	}
	if len(c.broken) > 0 {
		err = fmt.Errorf("%w (it may be an alias in a file that cannot be read: %w)", err, c.broken[0])
	}
	return nil, err
}

func (c *catalog) all() (all []*Definition, err error) {
	sources, err := c.sources()
	for _, s := range sources {
		if definition, broken := c.read(s, nil); broken != nil {
			err = errors.Join(err, broken)
		} else {
			all = append(all, definition)
		}
	}
	return all, err
}

// plainName removes what other tools and spreadsheets vary: letter case, the
// sign between words, and netmiko's suffix for the way in.
func plainName(name string) string {
	name = strings.ReplaceAll(strings.ReplaceAll(strings.ToLower(strings.TrimSpace(name)), "-", "_"), " ", "_")
	return strings.TrimSuffix(strings.TrimSuffix(name, "_telnet"), "_serial")
}
