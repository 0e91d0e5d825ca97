package banner

import (
	"os"
	"strings"
	"testing"
	"time"
)

var banners = []struct{ name, gettytab, issue, want string }{
	{"nothing", "", "", "\r\nLinux 6.1 (gate.example.org) (pts/3)\r\n\r\n"},
	{"issue", "", "Debian \\n \\l \\q 100% \\\\\n", "Debian gate.example.org pts/3 \\q 100% \\\r\n"},
	{"im before issue", `default:im=\r\n%s/%m (%h) %t 5%% %q\r\n:`, "unseen", "\r\nLinux/x86_64 (gate.example.org) pts/3 5% %q\r\n"},
	{"if before im", "default:im=unseen:if=ISSUE:", "%h at %d\n", "gate.example.org at 3:04pm on Monday, 02 January 2006\r\n"},
	{"if is missing", "default:im=seen:if=ISSUE.not:", "", "seen"},
	{"empty im", "default:im=:", "unseen", ""},
	{"hn", "default:hn=portal:im=%h:", "", "portal"},
	{"he", "default:he=@@##-x:im=%h:", "", "ga-x.example.org"},
	{"he past the end", "default:hn=ab:he=@#@@!:im=%h:", "", "a!"},
	{"escapes", `default:im=\E[1m^G\072\c\:\\\^\101^:`, "", "\x1b[1m\a:::\\^A^"},
	{"layout", "# im=no\nother:im=no:\nstd|default|The default:\\\r\n#\t:im=no:\\\n\t:np:sp#9600:\\\n\t:im=yes:im=no:", "", "yes"},
	{"tc", "default:tc=a:\na:hn=x:tc=b:\nb:im=%h:hn=y:", "", "x"},
	{"cancelled", "default:im@:tc=a:\na:im=no:", "issue", "issue"},
	{"a loop", "default:tc=default:tc=default:", "issue", "issue"},
}

func TestBanner(t *testing.T) {
	facts := Facts{
		Host: "gate.example.org", System: "Linux", Release: "6.1", Machine: "x86_64", Line: "pts/3",
		Time: time.Date(2006, 1, 2, 15, 4, 5, 0, time.UTC),
	}
	for _, c := range banners {
		t.Chdir(t.TempDir())
		files := Files{Gettytab: "gettytab", Issue: "ISSUE"}
		for path, text := range map[string]string{files.Gettytab: c.gettytab, files.Issue: c.issue} {
			if text == "" {
				continue
			}
			if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		if got := files.Banner(facts); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func FuzzGettytab(f *testing.F) {
	for _, c := range banners {
		f.Add(c.gettytab)
	}
	f.Fuzz(func(t *testing.T, text string) {
		table := parseGettytab(text)
		for _, capability := range []string{"im", "he"} {
			value, ok := table.lookup("default", capability)
			if len(value) > len(text) || ok && !strings.Contains(text, "=") {
				t.Fatalf("%s is %q, which is not in the file", capability, value)
			}
			if host := editHost("host", value); len(host) > len("host")+len(value) {
				t.Fatalf("the host became %q", host)
			}
			expand(value, '%', Facts{}.forGetty)
		}
	})
}
