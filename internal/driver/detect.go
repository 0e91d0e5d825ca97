package driver

import (
	"context"
	"fmt"
	"slices"

	"github.com/teltool/teltool/internal/driver/dialog"
)

// detect chooses among the candidates by the prompt, then by what read-only
// commands print, and last by the greeting, which anyone may have reworded.
func detect(ctx context.Context, d *Device, greeting []byte) error {
	// The first prompt was only a guess by the loosest of patterns.
	if _, err := d.exchange(ctx, dialog.Command{Confirm: true}); err != nil {
		return err
	}
	if err := leaveUnknownConfigMode(ctx, d, greeting); err != nil {
		return fmt.Errorf("the device was found in configuration mode: %w", err)
	}
	usual, odd := fitting(d)
	all := slices.Concat(usual, odd)
	if !slices.ContainsFunc(usual, func(p *Platform) bool { return p.Detect.Command != "" }) {
		usual = all
	}
	// A shell's pattern fits almost any prompt, so one command is spared for the others.
	usual = slices.Concat(usual, odd[:min(1, len(odd))])
	// VyOS is Linux too, so the more telling command goes first.
	if at := slices.IndexFunc(usual, func(p *Platform) bool { return p.Detect.Command == "show version" }); at > 0 {
		usual = slices.Concat(usual[at:at+1], usual)
	}
	asked := make(map[string]bool)
	for _, candidate := range usual {
		command := candidate.Detect.Command
		if asked[command] || command == "" {
			continue
		}
		asked[command] = true
		reply, err := d.exchange(ctx, dialog.Command{Text: command})
		if err != nil {
			return fmt.Errorf("detecting the platform: %w", err)
		}
		answered := func(p *Platform) bool {
			return p.Detect.Command == command && p.Detect.Answer.MatchAnyLine(reply.Output)
		}
		if at := slices.IndexFunc(all, answered); at >= 0 {
			d.become(all[at])
			return nil
		}
	}
	if at := slices.IndexFunc(usual, func(p *Platform) bool { return p.Detect.Greeting.MatchAnyLine(string(greeting)) }); at >= 0 {
		d.become(usual[at])
	}
	return nil
}

// fitting returns the candidates that could have drawn the prompt: with a usual
// host name, or with one that holds spaces or signs.
func fitting(d *Device) (usual, odd []*Platform) {
	for _, p := range d.options.Candidates {
		if p.Prompt.MatchString(d.Prompt()) {
			usual = append(usual, p)
		} else if _, fits := p.ParseOddPrompt(d.Prompt()); fits {
			odd = append(odd, p)
		}
	}
	return usual, odd
}

// leaveUnknownConfigMode leaves as the first candidate would that knows the
// prompt for one of configuration mode, where commands would not be read-only.
// One that draws status lines must have drawn one: its bare prompt is anyone's.
func leaveUnknownConfigMode(ctx context.Context, d *Device, greeting []byte) error {
	if endsInBrackets.MatchString(d.Prompt()) && !namesMode.MatchString(d.Prompt()) {
		return nil // The brackets may be part of the host's name, which only its own platform can tell.
	}
	above := d.dialog.LastLine(greeting[:d.dialog.LastLine(greeting).Start]).Text
	candidates, _ := fitting(d)
	for _, candidate := range candidates {
		if len(candidate.Status) > 0 && (len(above) == 0 || !candidate.Status.Match(above)) {
			continue
		}
		if candidate.Configure.Leave != "" && candidate.Configure.Prompt.MatchString(d.Prompt()) {
			defer d.become(d.platform)
			d.become(candidate)
			return d.modes.backOut(ctx)
		}
	}
	return nil
}

func (d *Device) become(platform *Platform) {
	d.platform = platform
	d.dialog.SetFacts(&platform.Facts)
}
