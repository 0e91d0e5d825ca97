package changefile

import (
	"context"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/lua"
)

// maxScriptTime bounds the making of one device's lines.
const maxScriptTime = 30 * time.Second

var looksLikePlaceholder = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\{\{ *[\w.]+\?? *\}\}`) })

// A script is a .lua file that returns a device's lines.
type script struct {
	*lua.Script
	file   files.Text
	getenv func(string) string
}

func compileScript(file files.Text, getenv func(string) string) (*script, error) {
	compiled, err := lua.Compile(file.Name, []byte(file.Text))
	return &script{compiled, file, getenv}, err
}

func (s *script) linesFor(ctx context.Context, d *inventory.Device) (Lines, error) {
	ctx, cancel := context.WithTimeout(ctx, maxScriptTime)
	defer cancel()
	var secrets secret.Set
	secrets.Add(SecretCells(d)...)
	text, err := s.Lines(ctx, lua.Env{
		Target: &lua.Target{Name: d.Name, Host: d.Host, Port: d.Port, Platform: d.Platform, Username: d.Username, Vars: d.Vars()},
		LookupEnv: func(name string) (string, bool) {
			value := s.getenv(name)
			secrets.Add(value)
			return value, value != ""
		},
	})
	if err == nil {
		err = s.check(text)
	}
	if err != nil {
		return Lines{}, fmt.Errorf("for %.128s (%s): %s", d.Name, d.Place(), secrets.Mask(err.Error()))
	}
	shown := slices.Clone(text)
	for i := range shown {
		shown[i] = secrets.Mask(shown[i])
	}
	return Lines{"the result of " + s.file.Name, text, shown, secrets.Values()}, nil
}

func (s *script) check(lines []string) error {
	if len(lines) > maxParts {
		return fmt.Errorf("%s returned more than the limit of %d lines", s.file.Name, maxParts)
	}
	for i, line := range lines {
		err := checkText(strings.ReplaceAll(line, "\t", " "))
		// Filling it in would also fill in any that came from a cell.
		if found := looksLikePlaceholder().FindString(line); found != "" && strings.Contains(s.file.Text, found) {
			err = fmt.Errorf("%s is not filled in here; use target.vars or os.getenv", found)
		}
		if err != nil {
			return fmt.Errorf("line %d of what %s returned: %w", i+1, s.file.Name, err)
		}
	}
	return nil
}
