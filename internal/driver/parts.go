package driver

import (
	"cmp"
	"context"
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// A Part is more of the configuration than Config.Command shows.
type Part struct {
	// Each, if set, repeats the part for each line of the first output that it
	// matches. Its group "name" stands for {name} in Enter and Command.
	Each  *pattern.Pattern
	Enter string // leads to where the part is shown, such as a context of an ASA
	// Command shows it, between Starts and Ends. Without one, the part is read as the first output is.
	Command      string
	Starts, Ends *pattern.Pattern
	Optional     bool // a device may refuse Command
}

// A Warning is given for a configuration with a line that matches.
type Warning struct {
	Line *pattern.Pattern
	Text string
}

// title names a part in a backup.
func (p Part) title() string {
	if p.Enter != "" && p.Command != "" {
		return p.Enter + "; " + p.Command
	}
	return p.Enter + p.Command
}

// expand returns the parts that p stands for, given the first output.
func (p Part) expand(first string) []Part {
	if p.Each == nil {
		return []Part{p}
	}
	var parts []Part
	for _, line := range (pattern.Set{p.Each}).Lines(pattern.View(first)) {
		named, name := p, p.Each.Group(first[line.Start:line.End], "name")
		named.Enter, named.Command = strings.ReplaceAll(p.Enter, "{name}", name), strings.ReplaceAll(p.Command, "{name}", name)
		parts = append(parts, named)
	}
	return parts
}

// A partsReader reads every part of a configuration, each with its own evidence,
// and then returns to the prompt at which it started.
type partsReader struct {
	device  *Device
	options ConfigOptions
	stored  map[string]string // by title
	home    string            // that prompt
	wayHome string            // a command that leads to it
	moved   bool
}

func readAllParts(ctx context.Context, d *Device, options ConfigOptions) (string, error) {
	r := partsReader{device: d, options: options, stored: config.SplitParts(options.Stored), home: d.Prompt(), wayHome: d.platform.Config.Leave}
	text, err := r.readAll(ctx)
	if r.moved {
		err = cmp.Or(err, r.goHome(ctx))
	}
	return text, err
}

func (r *partsReader) readAll(ctx context.Context) (string, error) {
	d, facts := r.device, &r.device.platform.Config
	if alreadyThere := facts.Enter == d.platform.Configure.Enter && d.modes.configuring(); !alreadyThere {
		if err := r.enter(ctx, facts.Enter); err != nil {
			return "", err
		}
	}
	first, err := r.read(ctx, Part{})
	if err != nil {
		return "", err
	}
	for _, warning := range facts.Warnings {
		if warning.Line.MatchAnyLine(first) {
			d.warnf("%s", warning.Text)
		}
	}
	texts := []string{first}
	for _, repeated := range facts.Parts {
		for _, part := range repeated.expand(first) {
			if err := r.enter(ctx, part.Enter); err != nil {
				return "", err
			}
			switch text, err := r.read(ctx, part); {
			case part.Optional && isRefusal(err):
				d.warnf("the backup lacks a part: %s", err.Error())
			case err != nil:
				return "", fmt.Errorf("part %q: %w", part.title(), err)
			default:
				texts = append(texts, config.PartHeading(part.title()), text)
			}
		}
	}
	return strings.Join(texts, ""), nil
}

func (r *partsReader) read(ctx context.Context, part Part) (string, error) {
	d, options := r.device, r.options
	options.Stored = r.stored[part.title()]
	if part.Command != "" {
		own := *d.platform
		own.Config = Config{Command: part.Command, MaxWidth: own.Config.MaxWidth}
		own.Syntax.Starts, own.Syntax.Ends, own.Syntax.Grammar = part.Starts, part.Ends, ""
		defer d.become(d.platform)
		d.become(&own)
	}
	one := reader{device: d, command: d.platform.Config.Command, otherwise: d.platform.Config.Otherwise}
	return one.readUntilProved(ctx, options)
}

// enter gives a command that moves to another prompt. A name from the device
// may be in it, and if it were to stay where it is, one part would be stored for another.
func (r *partsReader) enter(ctx context.Context, command string) error {
	if command == "" {
		return nil
	}
	d, before := r.device, r.device.Prompt()
	if err := config.CheckLine(command); err != nil {
		return d.flawError(fault.Incomplete, err)
	}
	reply, err := d.exchange(ctx, dialog.Command{Text: command, Careful: true})
	if r.moved = true; err == nil {
		err = d.checkAccepted(command, reply.Output, dialog.AnyLine)
	}
	switch said := dialog.TrimBlankLines(reply.Output); {
	case err != nil:
		return err
	case d.Prompt() == before && said != "":
		return d.dialog.Errorf(fault.Command, "%q did not change the prompt; the device said %q", command, said)
	case d.Prompt() == r.home:
		r.wayHome = cmp.Or(r.wayHome, command)
	}
	return nil
}

// goHome ends a session that it cannot bring back, so that nothing is typed in the wrong place.
func (r *partsReader) goHome(ctx context.Context) (err error) {
	d := r.device
	if d.Prompt() != r.home && d.dialog.State() == dialog.Ready {
		err = r.enter(ctx, r.wayHome)
	}
	if d.Prompt() == r.home {
		return err
	}
	_ = d.session.Close() // The error below says more.
	return cmp.Or(err, d.dialog.Errorf(fault.Command, "after reading the configuration, no command led back from %q to %q", d.Prompt(), r.home))
}
