package main

import (
	"os"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/peertest"
)

func TestTelnetdTakesBothDialects(t *testing.T) {
	flags := newTelnetdCommand(&process{}).Flags()
	for line, want := range map[string]string{
		"-46BUhlkns":                        "--ipv4 --ipv6 --bftp --reverse-lookup --no-hostinfo --linemode --no-kludge --no-keepalive --securid",
		"-l -lnokludge -hl nokludge":        "--linemode --linemode=nokludge --no-hostinfo --linemode=nokludge",
		"--linemode nokludge --line":        "--linemode=nokludge --linemode",
		"-D -D report -Dnetdata --debug -h": "--debug --debug=report --debug=netdata --debug --no-hostinfo",
		"-edebug -debug -D 2323":            "--debug=encr --standalone --debug 2323",
		"-S 16 -Slowdelay -S host/gate":     "--tos=16 --tos=lowdelay --server-principal=host/gate",
		"--server-principal ef":             "--server-principal=ef",
		"-u0 -hp /bin/x -aoff -X SPX":       "--host-length=0 --no-hostinfo --login-program=/bin/x --authmode=off --disable-auth-type=SPX",
		"-E -debug --exec -h --no-host":     "--exec-login=-debug --exec-login=-h --no-hostinfo",
		"--no -hz -- -h":                    "--no --no-hostinfo -z -- -h",
	} {
		if got := strings.Join(toLongFlags(flags, strings.Fields(line)), " "); got != want {
			t.Errorf("%s:\n got %s\nwant %s", line, got, want)
		}
	}
}

func FuzzTelnetdArguments(f *testing.F) {
	f.Add("-hlk -D report -S 16 -debug 23 --exec x -- y")
	flags := newTelnetdCommand(&process{}).Flags()
	f.Fuzz(func(t *testing.T, line string) {
		args := strings.Split(line, " ")
		if rewritten := toLongFlags(flags, args); len(rewritten) == 0 || len(rewritten) > len(line)+1 {
			t.Fatalf("%q became %q", args, rewritten)
		}
	})
}

func telnetdManual(t *testing.T) string {
	t.Helper()
	text, err := os.ReadFile("../../docs/reference/telnetd.md")
	peertest.Check(t, err)
	return string(text)
}

func TestTelnetdManualHasARowForEachFlagAndOption(t *testing.T) {
	var headings string // the first cell of each row
	for line := range strings.Lines(telnetdManual(t)) {
		if cells := strings.Split(line, "|"); len(cells) > 2 {
			headings += cells[1] + "\n"
		}
	}
	// The options are those that the BSD, inetutils and A/UX manuals list.
	wanted := strings.Split("`-debug`,`-edebug`,WILL ECHO,WILL BINARY,WILL SGA,WILL STATUS,WILL TIMING-MARK,WILL LOGOUT,WILL ENCRYPT,"+
		"DO BINARY,DO LFLOW,DO ECHO,DO TTYPE,DO SGA,DO NAWS,DO TSPEED,DO XDISPLOC,DO NEW-ENVIRON,DO OLD-ENVIRON,DO LINEMODE,"+
		"DO TIMING-MARK,DO AUTHENTICATION,DO ENCRYPT", ",")
	flags := newTelnetdCommand(&process{}).Flags()
	flags.VisitAll(func(flag *pflag.Flag) {
		if wanted = append(wanted, "`--"+flag.Name+"`"); flag.Shorthand != "" {
			wanted = append(wanted, "`-"+flag.Shorthand+"`")
		}
	})
	for _, name := range wanted {
		if !strings.Contains(headings, name) {
			t.Errorf("no row for %s", name)
		}
	}
	for _, rest := range strings.Split(headings, "`--")[1:] {
		if name, _, _ := strings.Cut(rest, "`"); flags.Lookup(name) == nil {
			t.Errorf("a row for --%s, which does not exist", name)
		}
	}
}
