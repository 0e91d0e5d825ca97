package suggest_test

import (
	"testing"

	"github.com/teltool/teltool/internal/text/suggest"
)

func TestUnknown(t *testing.T) {
	names := []string{"timeout", "term", "cisco_ios"}
	for got, want := range map[string]string{
		"timout":    `unknown name "timout"; did you mean "timeout"?`,
		"CISCO-IOS": `unknown name "CISCO-IOS"; did you mean "cisco_ios"?`,
		"ios":       `unknown name "ios"; did you mean "cisco_ios"?`,
		"zebra\x1b": `unknown name "zebra\x1b"; choose from timeout, term, cisco_ios`,
	} {
		if message := suggest.Unknown("name", got, names).Error(); message != want {
			t.Errorf("got %s, want %s", message, want)
		}
	}
}
