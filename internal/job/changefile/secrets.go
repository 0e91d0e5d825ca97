package changefile

import (
	"slices"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/job/inventory"
)

// Secrets returns the values that the change gives a device, and that nothing may show.
func (c *Change) Secrets(d *inventory.Device) []string {
	return append(SecretCells(d), c.usedSecrets(d)...)
}

func (c *Change) usedSecrets(d *inventory.Device) (secrets []string) {
	for _, p := range c.placeholders {
		if p.isSecret(d) {
			value, _ := c.value(p, d)
			secrets = append(secrets, value)
		}
	}
	return secrets
}

func (p placeholder) isSecret(d *inventory.Device) bool {
	_, isVariable := p.variable(d)
	return isVariable || isNamedLikePassword(p.column)
}

// SecretCells returns a device's cells in the columns that are named like a password.
func SecretCells(d *inventory.Device) (secrets []string) {
	for column, cell := range d.Vars() {
		if isNamedLikePassword(column) {
			secrets = append(secrets, cell)
		}
	}
	return secrets
}

// isNamedLikePassword goes by a word of the name, as in new_password or "RADIUS key", but not password_age.
func isNamedLikePassword(column string) bool {
	words := strings.FieldsFunc(strings.ToLower(column), func(r rune) bool { return !unicode.IsLetter(r) })
	if len(words) > 1 && slices.Contains([]string{"new", "old", "ro", "rw", "hash", "string"}, words[len(words)-1]) {
		words = words[:len(words)-1]
	}
	if len(words) == 0 {
		return false
	}
	last := words[len(words)-1]
	return inventory.HoldsPassword(column) || column == "new_enable" ||
		slices.Contains([]string{"pass", "pw", "pwd", "key", "psk", "token", "community"}, last) ||
		slices.ContainsFunc([]string{"password", "passwd", "passphrase", "secret"}, func(end string) bool { return strings.HasSuffix(last, end) })
}
