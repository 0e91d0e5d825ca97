package report

import (
	"fmt"
	"strings"
	"testing"
)

func TestLiveLinesAreWholeAndHarmless(t *testing.T) {
	var stdout, stderr strings.Builder
	console := NewConsole(&stdout, &stderr, noEnv)
	first, second := console.Live("a | "), console.Live("b | ")
	fmt.Fprint(first, "one ")
	fmt.Fprint(second, "\x1b]0;title\a\nprompt>")
	fmt.Fprint(first, "line\r")
	fmt.Fprint(first, "\n")
	must(t, first.Close())
	must(t, second.Close())
	console.Flush()
	wantText(t, stderr.String(), "b | \\x1b]0;title\\x07\na | one line\nb | prompt>\n")
}
