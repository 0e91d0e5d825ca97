package asciicast

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/text/secret"
)

func TestAClientMayTypeMoreOrDifferently(t *testing.T) {
	two := []string{"<#", ">ab\r", "<ab\r\nA\r\n#", ">cd\r", "<cd\r\nC\r\n(c)#"}
	paged := []string{"<#", ">ab\r", "<ab\r\n1\r\nMore", "> ", "<\r2\r\n#", ">\r", "<\r\n#", ">q\r", "<q\r\n"}
	const first, second = "#[ab\n]ab\r\nA\r\n#", "[cd\n]cd\r\nC\r\n(c)#"
	const page = "[ab\n]ab\r\n1\r\nMore[ ]\r2\r\n#"
	for _, c := range []struct {
		name             string
		events           []string
		writes           string // separated by |
		want, wantReport string
	}{
		{"Enter after the echo", two, "ab|\n|cd\n", "#[ab]ab[\n]\r\nA\r\n#" + second, ""},
		{"a coloured echo", []string{">ab\r", "<\x1b[1mab\x1b[m\r\n#"}, "ab|\n", "[ab]\x1b[1mab\x1b[m[\n]\r\n#", ""},
		{"an echo after a log message", append(two[:3:3], ">cd\r", "<\r\n%LOG\r\n#cd\r\n#"), "ab\n|cd|\n", first + "[cd]\r\n%LOG\r\n#cd[\n]\r\n#", ""},
		{"Ctrl-U", two, "ab\n|cd|\x15|cd\n", first + "[cd]cd[\x15]\b \b\b \b" + second, ""},
		{"Ctrl-X", two, "ab\n|x|\x18|cd\n", first + "[x]x[\x18]\b \b" + second, ""},
		{"Ctrl-C", two, "ab\n|cd|\x03|cd\n", first + "[cd]cd[\x03]\r\n#" + second, ""},
		{"a backspace", two, "ab\n|cx|\b|d\n", first + "[cx]cx[\b]\b \b[d\n]d\r\nC\r\n(c)#", ""},
		{"an erased secret", []string{">k " + password + "\r", "<k " + password + "\r\n#"}, "k p|\x15|k p\n", "[k p]k p[\x15]\b \b\b \b\b \b[k p\n]k p\r\n#", ""},
		{"a repeat", two, "ab\n|ab\n|cd\n", first + first[1:] + second, ""},
		{"a repeat in another mode", two, "ab\n|cd\n|ab\n", first + second + "[ab\n]ab\r\nA\r\n(c)#", ""},
		{"a paged repeat", paged, "ab\n| |\n|ab\n| |\n|q\n", "#" + page + "[\n]\r\n#" + page + "[\n]\r\n#[q\n]q\r\n", ""},
		{"fewer empty lines", paged, "ab\n| |ab\n| |q\n", "#" + page + page + "[q\n]q\r\n", ""},
		{"more empty lines", two, "ab\n|\n| \n|\x15\n|cd\n|\n", first + "[\n]\r\n#[ \n] \r\n#[\x15\n]\r\n#" + second + "[\n]\r\n(c)#", ""},
		{"a console woken by a space", []string{">\r", "<\r\nlogin: "}, " \n", "[ \n]\r\nlogin: ", ""},
		{"a console woken by Ctrl-C", []string{">\r", "<\r\nlogin: "}, "\x03", "[\x03]\r\nlogin: ", ""},
		{"a probe", two, "ab\n|cprobe\n|cd\n", first + "[cprobe\n]cprobe\r\n#" + second, ""},
		{"another line", two, "ab\n|ce\n", first + "[ce\n]ce", `:5: the client typed "ce\n" where the recording has "cd\n"`},
		{"a line too early", two, "cd\n", "#[cd\n]cd", `:3: the client typed "cd\n" where the recording has "ab\n"`},
		{"a question passed over", []string{"<[confirm]", ">\r", "<\r\n#", ">q\r"}, "q\n", "[confirm][q\n]", `:3: the client typed "q\n" where the recording has "\n"`},
	} {
		t.Run(c.name, func(t *testing.T) {
			client, report := &typist{writes: strings.Split(c.writes, "|")}, ""
			connection := parse(t, record(t, c.events...)).connections[0]
			connection.isProbe = func(line string, _ []string) bool { return line == "cprobe" }
			if d := connection.play(client); d != nil {
				report = d.String()
			}
			if client.String() != c.want || report != c.wantReport {
				t.Errorf("got  %q, %s\nwant %q, %s", client.String(), report, c.want, c.wantReport)
			}
		})
	}
}

func TestAPasswordThatIsAWordIsMaskedAfterAKeyWithNoEnter(t *testing.T) {
	var file strings.Builder
	var secrets secret.Set
	secrets.Add("admin")
	w := NewWriter(&file, Header{}, &secrets)
	track := w.Track()
	for _, typed := range []string{"y", "admin\r", "administrative\r"} {
		track.Input([]byte(typed))
	}
	peertest.Check(t, w.Close())
	if got := string(decode(typedText(parse(t, file.String()).connections[0].steps), nil)); got != "y********\nadministrative" {
		t.Errorf("got %q", got)
	}
}
