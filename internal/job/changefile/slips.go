package changefile

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"regexp"
	"strings"
	"sync"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/job/inventory"
)

// CheckEach returns the problems that check finds, each once, and up to a limit.
func CheckEach(ctx context.Context, devices []*inventory.Device, check func(*inventory.Device) error) error {
	var problems []error
	seen := map[string]bool{}
	for _, d := range devices {
		switch err := check(d); {
		case ctx.Err() != nil:
			return ctx.Err()
		case err == nil || seen[err.Error()]:
		case len(problems) == maxProblems:
			return errors.Join(append(problems, errors.New("more devices have problems"))...)
		default:
			problems, seen[err.Error()] = append(problems, err), true
		}
	}
	return errors.Join(problems...)
}

// CheckNotRedacted refuses text that was stored or printed with --redact.
func CheckNotRedacted(file string, lines iter.Seq[string]) error {
	number := 0
	for line := range lines {
		if number++; strings.Contains(line, config.Redacted) {
			return fmt.Errorf("%s:%d: %s stands for a secret that was removed, and the device would take it as the secret", file, number, config.Redacted)
		}
	}
	return nil
}

// A Huawei cipher may hold {% too, but no space or keyword after it.
var jinja = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`\{%[-+]?(?:\s+\w.*%\}|\s*(?:(?:end)?(?:if|for|set|block|macro|raw|with|filter)|el(?:if|se)|include|extends|import)(?:\s|[-+]?%\}))|^\s*\{%|\{#-?\s.*#\}`)
})

func (c *Change) checkNoJinja() error {
	withoutPlaceholders := c.fill(func(placeholder) string { return "" })
	for i, line := range withoutPlaceholders {
		if !strings.Contains(line, "{") {
			continue
		}
		if found := jinja().FindString(line); found != "" {
			return c.file.Errorf(i+1, `%.80q is Jinja, which is not run; for loops and conditions use a .lua file, or to send it as it is, write {{"{"}} for its brace`, strings.TrimSpace(found))
		}
	}
	return nil
}

// warnOfInvisible names the characters that come with text pasted from a document or a web page.
func (s *Source) warnOfInvisible(lines Lines) {
	for i, line := range lines.Text {
		for _, r := range line {
			if !config.IsInvisible(r) || len(s.warned) == maxProblems {
				continue
			}
			effect := "is sent as it is, and the device may refuse it"
			if config.IsBlank(line) {
				effect = "is all that the line holds"
			}
			if warning := fmt.Sprintf("%s:%d: the invisible character %U %s", lines.File, i+1, r, effect); !s.warned[warning] {
				s.warned[warning] = true
				s.Warn(warning)
			}
		}
	}
}
