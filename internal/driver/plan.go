package driver

import (
	"fmt"
	"strings"
)

// A statement is one command of a change, with the lines that it runs on to.
type statement struct {
	number int // of its first line, from 1
	lines  []string
	banner bool // no prompt comes between them
}

func (s statement) last() int { return s.number + len(s.lines) - 1 }

// CheckChange returns what Configure would find wrong with lines before it sent any.
func (p *Platform) CheckChange(lines []string) error {
	_, err := (&Device{platform: p}).plan(lines)
	return err
}

// plan checks a whole change before any of it is sent, and groups its lines.
func (d *Device) plan(lines []string) ([]statement, error) {
	var plan []statement
	for i := 0; i < len(lines); i++ {
		typed, err := d.planBanner(lines[i:])
		banner := len(typed) > 1
		if typed == nil && err == nil {
			typed, err = d.planCommand(lines[i:])
		}
		for _, text := range typed {
			if err == nil {
				err = d.checkLine(text)
			}
		}
		if err != nil {
			return nil, fmt.Errorf("line %d: %w; nothing was sent", i+1, err)
		}
		if typed[0] != "" {
			plan = append(plan, statement{i + 1, typed, banner})
		}
		i += len(typed) - 1
	}
	return d.withoutModeCommands(plan), nil
}

// withoutModeCommands drops the commands round a pasted change that the driver gives itself.
func (d *Device) withoutModeCommands(plan []statement) []statement {
	mode := &d.platform.Configure
	if len(plan) > 0 && abbreviates(plan[0].lines[0], mode.Enter) {
		plan = plan[1:]
	}
	for _, closing := range []string{mode.Leave, mode.Commit} {
		if last := len(plan) - 1; last >= 0 && mode.Enter != "" && plan[last].lines[0] == closing {
			plan = plan[:last]
		}
	}
	return plan
}

// abbreviates reports whether text is command, or a short form such as "conf t".
func abbreviates(text, command string) bool {
	const shortest = 3
	words, full := strings.Fields(text), strings.Fields(command)
	if len(words) != len(full) || len(words[0]) < shortest {
		return false
	}
	for i, word := range words {
		if !strings.HasPrefix(full[i], word) {
			return false
		}
	}
	return true
}

// describe names the statements that were taken, for the message of a failure.
func (d *Device) describe(taken []statement) string {
	const mostQuoted = 5
	first, last := taken[0].number, taken[len(taken)-1].last()
	description := fmt.Sprintf("lines %d to %d", first, last)
	if first == last {
		description = fmt.Sprintf("line %d", first)
	}
	var quoted []string
	if len(taken) > mostQuoted {
		taken, quoted = taken[len(taken)-mostQuoted:], []string{"…"}
	}
	for _, s := range taken {
		quoted = append(quoted, fmt.Sprintf("%q", d.secrets.Mask(s.lines[0])))
	}
	return description + " (" + strings.Join(quoted, ", ") + ")"
}
