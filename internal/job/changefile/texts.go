package changefile

import (
	"context"
	"errors"
	"strings"

	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/text/secret"
)

// Texts are single lines with placeholders that are in no file, such as the commands of exec.
type Texts struct {
	Getenv func(name string) string

	inOrder []*Change
	byText  map[string]*Change
}

// Add parses a text. Messages call it by name.
func (t *Texts) Add(name, text string) error {
	if !strings.Contains(text, "{{") {
		return nil
	}
	c, err := ParseText(name, text, t.Getenv)
	if err != nil {
		return err
	}
	if t.byText == nil {
		t.byText = map[string]*Change{}
	}
	t.inOrder, t.byText[text] = append(t.inOrder, c), c
	return nil
}

// Check reports the devices, up to a limit, for which a text cannot be rendered.
func (t *Texts) Check(ctx context.Context, devices []*inventory.Device) error {
	return CheckEach(ctx, devices, func(d *inventory.Device) error {
		var problems []error
		for _, c := range t.inOrder {
			problems = append(problems, c.check(d))
		}
		return errors.Join(problems...)
	})
}

// Render fills in a text that was added, for a device that has passed Check.
func (t *Texts) Render(text string, d *inventory.Device) string {
	if c := t.byText[text]; c != nil {
		return strings.Join(c.Render(d, false), "\n")
	}
	return text
}

// Secrets returns the values that the texts give a device, and that nothing may show.
func (t *Texts) Secrets(d *inventory.Device) *secret.Set {
	secrets := &secret.Set{}
	for _, c := range t.inOrder {
		secrets.Add(c.usedSecrets(d)...)
	}
	return secrets
}
