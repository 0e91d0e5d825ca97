package changefile

import (
	"context"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory"
)

// A Source is what a command was given as its change: one file for all devices, a path with
// placeholders that leads to a file for each, or a Lua script that returns the lines.
type Source struct {
	Path   string
	Read   func(path string) (files.Text, error)
	Getenv func(name string) string
	Warn   func(text string)
	// Rules, if set, checks the lines of each device whose platform is named.
	Rules func(*platform.Definition, []string) error

	pathTemplate *Change // nil unless the path has placeholders
	byPath       map[string]renderer
	computed     map[*inventory.Device]Lines // by scripts, which may never give the same again
	warned       map[string]bool
}

// A renderer is one file.
type renderer interface {
	linesFor(context.Context, *inventory.Device) (Lines, error)
}

// Lines are the change for one device. The caller must not change them.
type Lines struct {
	File    string
	Text    []string
	Shown   []string // Text with the secrets masked
	Secrets []string
}

// Open reads the file, if all devices share one.
func (s *Source) Open() (err error) {
	s.byPath, s.computed, s.warned = map[string]renderer{}, map[*inventory.Device]Lines{}, map[string]bool{}
	if _, statErr := os.Stat(s.Path); statErr == nil || !strings.Contains(s.Path, "{{") {
		_, err = s.file(s.Path)
		return err
	}
	s.pathTemplate, err = ParseText("the path", s.Path, s.Getenv)
	return err
}

func (s *Source) file(path string) (renderer, error) {
	if r, ok := s.byPath[path]; ok {
		return r, nil
	}
	file, err := s.Read(path)
	if err != nil {
		return nil, err
	}
	var r renderer
	if strings.HasSuffix(path, ".lua") {
		r, err = compileScript(file, s.Getenv)
	} else {
		r, err = parseFile(file, s.Getenv)
	}
	if err == nil {
		s.byPath[path] = r
	}
	return r, err
}

func parseFile(file files.Text, getenv func(string) string) (*Change, error) {
	c, err := Parse(file)
	if err != nil {
		return nil, err
	}
	c.getenv = getenv
	return c, c.checkNoJinja()
}

func (c *Change) linesFor(_ context.Context, d *inventory.Device) (Lines, error) {
	if err := c.check(d); err != nil {
		return Lines{}, err
	}
	return Lines{c.file.Name, c.Render(d, false), c.Render(d, true), c.Secrets(d)}, nil
}

// Check reports the devices, up to a limit, whose lines cannot be made or must not be sent.
// It also gives the lines of a device whose platform is named to that platform's rules.
func (s *Source) Check(ctx context.Context, devices []*inventory.Device) error {
	return CheckEach(ctx, devices, func(d *inventory.Device) error {
		r, err := s.fileFor(d)
		if err != nil {
			return err
		}
		lines, err := r.linesFor(ctx, d)
		if err != nil {
			return err
		}
		if _, isScript := r.(*script); isScript {
			s.computed[d] = lines
		}
		s.warnOfInvisible(lines)
		if err := CheckNotRedacted(lines.File, slices.Values(lines.Text)); err != nil || platform.IsAuto(d.Platform) {
			return err
		}
		definition, err := platform.Load(d.Platform)
		if err == nil {
			err = definition.CheckChange(lines.Shown)
		}
		if err == nil && s.Rules != nil {
			err = s.Rules(definition, lines.Shown)
		}
		if err != nil {
			return fmt.Errorf("%s, for %s: %w", lines.File, d.Name, err)
		}
		return nil
	})
}

func (s *Source) fileFor(d *inventory.Device) (renderer, error) {
	if s.pathTemplate == nil {
		return s.file(s.Path)
	}
	if err := s.pathTemplate.check(d); err != nil {
		return nil, err
	}
	r, err := s.file(s.pathTemplate.render(d, func(p placeholder, value string) string {
		if _, isCell := d.Var(p.column); isCell {
			return files.SafeName(value) // as a backup is named, and so that no cell leads to another folder
		}
		return value
	})[0])
	if err != nil {
		return nil, fmt.Errorf("for %.128s (%s): %w", d.Name, d.Place(), err)
	}
	return r, nil
}

// For returns the lines of a device that has passed Check. It is safe for concurrent use.
func (s *Source) For(d *inventory.Device) Lines {
	lines, isComputed := s.computed[d]
	if !isComputed {
		r, _ := s.fileFor(d)
		lines, _ = r.linesFor(context.Background(), d)
	}
	return lines
}
