package shell

import (
	"context"
	"fmt"

	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/text/printable"
)

func display(_ context.Context, p *program, names []string) (err error) {
	shown := client.AllSettings()
	if len(names) > 0 {
		shown, err = findAll(shown, "variable", names)
	}
	for _, setting := range shown {
		if setting.Toggle != nil {
			p.printf("%-15s %s\n", setting.Name, p.sentence(*setting.Toggle))
		} else {
			p.printf("%-15s [%s]\n", setting.Name, printable.Line(setting.Get(p.settings)))
		}
	}
	return err
}

// sentence says what a toggle's value means, as in "won't show option processing."
func (p *program) sentence(toggle client.Toggle) string {
	if toggle.Get(p.settings) {
		return "will " + toggle.Help + "."
	}
	return "won't " + toggle.Help + "."
}

func toggle(ctx context.Context, p *program, names []string) error {
	toggles, err := findAll(client.Toggles(), "toggle", names)
	for i := 0; err == nil && i < len(toggles); i++ {
		if err = toggles[i].Set(ctx, p.settings, !toggles[i].Get(p.settings)); err == nil {
			p.printf("%s\n", capitalize(p.sentence(toggles[i])))
		}
	}
	return err
}

func set(ctx context.Context, p *program, args []string) error {
	setting, err := client.Find(client.AllSettings(), "variable", args[0])
	switch {
	case err != nil:
		return err
	case len(args) == 2:
		return p.assign(ctx, setting, args[1])
	case setting.Toggle == nil:
		return fmt.Errorf("usage: set %s value", setting.Name)
	}
	return p.assign(ctx, setting, "on")
}

func unset(ctx context.Context, p *program, names []string) error {
	settings, err := findAll(client.AllSettings(), "variable", names)
	if err != nil && len(names) == 2 { // The Linux manual has "unset NAME VALUE", where the value means nothing.
		if setting, unknown := client.Find(client.AllSettings(), "variable", names[0]); unknown == nil && couldBeValue(setting, names[1]) {
			settings, err = []client.Setting{setting}, nil
		}
	}
	for i := 0; err == nil && i < len(settings); i++ {
		err = p.assign(ctx, settings[i], "off")
	}
	return err
}

// couldBeValue tells a value from the mistyped name of a second setting.
func couldBeValue(setting client.Setting, word string) bool {
	_, notSwitch := endpoint.ParseSwitch(word)
	_, notKey := client.ParseKey(word)
	return notSwitch == nil || setting.Toggle == nil && (notKey == nil || setting.Name == "tracefile")
}

func (p *program) assign(ctx context.Context, setting client.Setting, value string) error {
	if err := setting.Set(ctx, p.settings, value); err != nil {
		return err
	}
	switch {
	case setting.Toggle != nil:
		p.printf("%s\n", capitalize(p.sentence(*setting.Toggle)))
	case setting.Name == "tracefile":
		p.printf("tracefile set to %q.\n", setting.Get(p.settings))
	default:
		p.printf("%s character is '%s'.\n", setting.Name, setting.Get(p.settings))
	}
	return nil
}

func status(_ context.Context, p *program, _ []string) error {
	session := p.settings.Session()
	if session == nil {
		p.printf("No connection.\n")
		p.showEscape()
		return nil
	}
	either := func(condition bool, yes, no string) string {
		if condition {
			return yes
		}
		return no
	}
	input := session.Input()
	p.printf("Connected to %s.\n", p.host)
	if input.Linemode {
		p.printf("Operating with LINEMODE option\n%s line editing\n%s catching of signals\n",
			either(input.Edit, "Local", "No"), either(input.Signals, "Local", "No"))
	} else {
		p.printf("Operating in %s\n%s", either(input.Edit, "obsolete linemode", "single character mode"),
			either(input.Signals, "Catching signals locally\n", ""))
	}
	p.printf("%s character echo\n%s", either(input.Echo, "Local", "Remote"), either(input.Flow.On, "Local flow control\n", ""))
	if status := p.settings.Encryption(); status.Running[0]|status.Running[1] != 0 {
		p.printf("%v", status)
	}
	p.showEscape()
	return nil
}

func (p *program) showEscape() {
	p.printf("Escape character is '%s'.\n", p.settings.Keys().Escape())
}
