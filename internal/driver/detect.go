package driver

import (
	"context"
	"fmt"
	"slices"
)

// detect chooses among the candidates by the prompt, then by what read-only
// commands print, and last by the greeting, which anyone may have reworded.
func (d *Device) detect(ctx context.Context, greeting []byte) error {
	// The first prompt was only a guess by the loosest of patterns.
	if _, err := d.exchange(ctx, exchange{doubt: true}); err != nil {
		return err
	}
	if err := d.leaveUnknownConfigMode(ctx, greeting); err != nil {
		return fmt.Errorf("the device was found in configuration mode: %w", err)
	}
	fitting := d.fitting()
	asked := make(map[string]bool)
	for _, candidate := range fitting {
		command := candidate.Detect.Command
		if asked[command] || command == "" {
			continue
		}
		asked[command] = true
		output, err := d.exchange(ctx, exchange{command: command})
		if err != nil {
			return fmt.Errorf("detecting the platform: %w", err)
		}
		answered := func(p *Platform) bool { return p.Detect.Command == command && hasLine(view(output), p.Detect.Answer) }
		if at := slices.IndexFunc(fitting, answered); at >= 0 {
			d.become(fitting[at])
			return nil
		}
	}
	for _, candidate := range fitting {
		if hasLine(greeting, candidate.Detect.Greeting) {
			d.become(candidate)
			break
		}
	}
	return nil
}

// fitting returns the candidates that could have drawn the prompt.
func (d *Device) fitting() []*Platform {
	return slices.DeleteFunc(slices.Clone(d.options.Candidates), func(p *Platform) bool { return !p.Prompt.Match(view(d.prompt.text)) })
}

// leaveUnknownConfigMode leaves as the first candidate would that knows the
// prompt for one of configuration mode, where commands would not be read-only.
// One that draws status lines must have drawn one: its bare prompt is anyone's.
func (d *Device) leaveUnknownConfigMode(ctx context.Context, greeting []byte) error {
	above := d.lastLine(greeting[:d.lastLine(greeting).start]).text
	for _, candidate := range d.fitting() {
		if len(candidate.Status) > 0 && (len(above) == 0 || !candidate.Status.Match(above)) {
			continue
		}
		if candidate.Configure.Leave != "" && candidate.Configure.Prompt.Match(view(d.prompt.text)) {
			defer d.become(d.platform)
			d.become(candidate)
			return d.backOut(ctx)
		}
	}
	return nil
}

// become changes the platform, by whose pattern the prompt must be read again.
func (d *Device) become(platform *Platform) {
	text := d.prompt.text
	d.platform, d.prompt = platform, prompt{}
	d.prompt, _ = d.parsePrompt(view(text))
	d.prompt.text = text
}
