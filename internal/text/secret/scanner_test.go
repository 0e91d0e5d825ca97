package secret

import (
	"bytes"
	"regexp"
	"strings"
	"testing"
)

// testRules know an anchored line, a key of many lines, and one pager.
type testRules struct{}

var (
	testSecrets = regexp.MustCompile(`(?m)^(?:community| key) (\S+)|(?s:BEGIN\n(.*?)\n-----END)`)
	testPager   = regexp.MustCompile(`--More--$`)
)

func (testRules) FindSecrets(lines []byte, _ int) (spans [][2]int) {
	for _, at := range testSecrets.FindAllSubmatchIndex(lines, -1) {
		spans = append(spans, [2]int{max(at[2], at[4]), max(at[3], at[5])})
	}
	return spans
}

func (testRules) PagerStart(line []byte) int {
	if at := testPager.FindIndex(line); at != nil {
		return at[0]
	}
	return -1
}

// redact takes a dialogue in which what is typed stands between bars.
func redact(dialogue string, packetSize int) string {
	r := NewRedactor(testRules{})
	var out []byte
	for i, part := range bytes.Split([]byte(dialogue), []byte("|")) {
		if i%2 == 1 {
			r.Sent(part)
			continue
		}
		for ; len(part) > 0; part = part[min(len(part), packetSize):] {
			out = r.Append(out, part[:min(len(part), packetSize)])
		}
	}
	return string(r.Flush(out))
}

func TestRedactor(t *testing.T) {
	const back = "\b\b\b\b\b\b\b\b"
	const erased = back + "        " + back
	// Each secret is written in Z, and only its first piece leaves a mark.
	for name, dialogue := range map[string]string{
		"a plain line":                "a\r\ncommunity ZZZ RO\r\nsw#",
		"a last line without an end":  "community ZZZ",
		"after backspaces":            "a\r\n --More-- | |\b" + back + "         \b" + back + " key ZZZ\r\n",
		"after a CR":                  "a\r\n--More--| |\r        \rcommunity ZZZ\r\n",
		"after a cursor move":         "a\r\n--More--| |\x1b[8D        \x1b[8Dcommunity ZZZ\r\n",
		"after a pager that stays":    "a\r\n--More--| | key ZZZ\r\n",
		"a pager in the keyword":      "comm--More--| |" + erased + "unity ZZZ\r\n",
		"a pager before the secret":   "community --More--| |" + erased + "ZZZ\r\n",
		"a pager in the secret":       "community ZZ--More--| |" + erased + "ZZ RO\r\n",
		"a CR in the secret":          "community ZZ--More--| |\r        \rZZ RO\r\n",
		"colours":                     "\x1b[1mcommunity\x1b[0m ZZ\x1b[1mZZ\r\n",
		"a line that is drawn over":   "community ZZZ\rother\r\n",
		"a line that is erased":       "community ZZZ\b\b\b\b\b\b\r\n",
		"a key over a page":           "BEGIN\r\nZZZ\r\n--More--| |\r\nZZZ\r\n-----END\r\n",
		"a key that is cut short":     "BEGIN\r\nZZZ\r\nZZ",
		"the echo of a command":       "sw#|\x00community ZZZ\r|community ZZZ\r\nsw#",
		"after a line with no end":    strings.Repeat("a", 3*maxLine) + "\r\ncommunity ZZZ\r\n",
		"a pager at the end of input": "community --More--",
	} {
		want := strings.NewReplacer("| |", "", "|\x00community ZZZ\r|", "").Replace(dialogue)
		want = regexp.MustCompile(`(?:^|\n)?[^\n]*`).ReplaceAllStringFunc(want, func(line string) string {
			return strings.ReplaceAll(strings.Replace(line, "Z", Redacted, 1), "Z", "")
		})
		for _, size := range []int{1, 3, 1 << 20} {
			if got := redact(dialogue, size); got != want {
				t.Errorf("%s, in packets of %d:\n got %.200q\nwant %.200q", name, size, got, want)
			}
		}
	}
}

func FuzzRedactorIsTheSameForAnySplit(f *testing.F) {
	f.Add("community ZZ--More--| |\b\b\b\x1b[5DZZ\r\nBEGIN\nkey\n-----END\r key x|community a\r| a\n", uint8(2))
	f.Fuzz(func(t *testing.T, dialogue string, size uint8) {
		if whole, split := redact(dialogue, len(dialogue)+1), redact(dialogue, int(size)+1); whole != split {
			t.Errorf("whole %q, split %q", whole, split)
		}
	})
}

func TestMaskLogin(t *testing.T) {
	for text, want := range map[string]string{
		"telnet://ops:pw@sw1:23":   "telnet://ops:********@sw1:23",
		"telnet://ops:p@w: /x@sw1": "telnet://ops:********@sw1",
		"ops:pw@sw1":               "ops:********@sw1",
		"ssh://ops@sw1:22":         "ssh://ops@sw1:22",
		"ops@example.org":          "ops@example.org",
	} {
		if got := MaskLogin(text); got != want {
			t.Errorf("%q became %q", text, got)
		}
	}
}
