package lua

import (
	"cmp"
	"sync"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/text/secret"
)

// logRules find a configuration's secrets in a run's transcript and recording.
type logRules struct {
	run      *run
	expected func() *driver.Platform
}

// newLogRules returns nil unless the run is to redact its logs.
func newLogRules(r *run) secret.Rules {
	if !r.env.Redact {
		return nil
	}
	return logRules{r, sync.OnceValue(func() *driver.Platform {
		name := r.env.Platform
		if r.env.Target != nil {
			name = cmp.Or(r.env.Target.Platform, name)
		}
		if definition, err := platform.Load(name); err == nil && !platform.IsAuto(name) {
			return &definition.Platform
		}
		unknown := &driver.Platform{Syntax: *platform.SyntaxOf("")}
		if generic, err := platform.Load(platform.Generic); err == nil {
			unknown.Pagers = generic.Pagers
		}
		return unknown
	})}
}

// platform returns that of the device that was opened last, or until then the one that is expected.
func (l logRules) platform() *driver.Platform {
	if seen := l.run.seenConfigs(); len(seen) > 0 {
		return seen[len(seen)-1].platform
	}
	return l.expected()
}

func (l logRules) FindSecrets(lines []byte, from int) [][2]int {
	return l.platform().Syntax.Secrets.AppendSpans(nil, lines, from)
}

func (l logRules) PagerStart(line []byte) int {
	for _, pager := range l.platform().Pagers {
		if start, _, matched := pager.Question.Find(line, "pager"); matched {
			return max(0, start)
		}
	}
	return -1
}
