package collect

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// A source is a command that shows facts, and the lines that hold them. For each fact, the
// first pattern that matches wins, at its first match: in a stack, that is the first member.
type source struct {
	command  string // or promptName
	patterns []pattern
	// configuring says that the command works only in configuration mode, as on V-SOL's OLTs.
	configuring bool
}

// promptName, in place of a command, gives the name in the prompt.
const promptName = ""

func from(command string, patterns ...pattern) source {
	return source{command: command, patterns: patterns}
}

// facts asks each source that may have a fact which is still missing. One must give the
// version. All but the first may be refused, as on a smaller model.
func (d Device) facts(ctx context.Context, sources []source) (Row, error) {
	facts, first := Row{}, ""
	for at, s := range sources {
		if !s.addsTo(facts) {
			continue
		}
		output, err := s.ask(ctx, d)
		switch {
		case at > 0 && isRefusal(err):
			d.Warn("some facts are missing: " + err.Error())
		case err != nil:
			return nil, err
		case at == 0:
			first = output
		}
		s.read(facts, strings.ReplaceAll(output, "\r", ""))
	}
	if facts["version"] == "" {
		return nil, notUnderstood(sources[0].command, "no version was found in the text that starts %.200q", firstLine(first))
	}
	if text := facts["uptime"]; text != "" {
		seconds, understood := uptimeSeconds(text)
		if facts["uptime"] = strconv.FormatInt(seconds, 10); !understood {
			d.Warn(fmt.Sprintf("the uptime %.100q is not understood", text))
			facts["uptime"] = ""
		}
	}
	return facts, nil
}

func (s source) ask(ctx context.Context, d Device) (string, error) {
	switch {
	case s.command == promptName:
		return d.PromptName, nil
	case !s.configuring:
		return d.Run(ctx, s.command)
	}
	if _, err := d.Run(ctx, "configure terminal"); err != nil {
		return "", err
	}
	output, err := d.Run(ctx, s.command)
	_, leaveErr := d.Run(ctx, "end")
	return output, cmp.Or(err, leaveErr)
}

func (s source) addsTo(facts Row) bool {
	return slices.ContainsFunc(s.patterns, func(p pattern) bool {
		return slices.ContainsFunc(compiled(p).SubexpNames(), func(name string) bool { return name != "" && facts[name] == "" })
	})
}

func (s source) read(facts Row, output string) {
	for _, p := range s.patterns {
		p.fill(facts, output)
		for name, value := range facts {
			// OmniSwitch ends each value with a comma.
			if facts[name] = strings.TrimSuffix(value, ","); isPlaceholder(facts[name]) {
				delete(facts, name)
			}
		}
	}
}
