package main

import (
	"cmp"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/peertest"
)

// effect describes how to observe a command: the host sends its opening, the user gives
// the commands and types, and the host answers. The wanted result must appear with the
// last command, and not without it.
type effect struct {
	opening      string
	commands     []string
	keys, answer string
	wire, screen string
}

func (e effect) observe(t *testing.T, commands []string) (wire, screen string) {
	t.Helper()
	p, h := call(t, e.opening)
	for _, command := range commands {
		p.orders(command)
	}
	p.says(e.keys + "Z\r")
	wire = h.sees("Z")
	wire += h.negotiates(e.answer)
	h.says("END")
	return wire, p.sees("END")
}

func effects() map[string]effect {
	const (
		localChars = "set localchars"
		flow       = characterMode + "\xff\xfd\x21"
		askEnviron = "\xff\xfd\x27\xff\xfa\x27\x01\xff\xf0"
	)
	given := func(commands ...string) []string { return commands }
	all := map[string]effect{
		"set autoflush":  {characterMode, given(localChars, "unset autoflush"), "\x03", "kept\xff\xfb\x06", "", "kept"},
		"set autologin":  {characterMode, given("toggle autologin"), "", askEnviron, "\x00USER\x01", ""},
		"set autosynch":  {characterMode, given(localChars, "unset autoflush", "toggle autosynch"), "\x03", "", "\xff\xf4\xff\xf2", ""},
		"set binary":     {characterMode, given("toggle binary"), "", "", "\xff\xfd\x00\xff\xfb\x00", ""},
		"set inbinary":   {characterMode, given("toggle inbinary"), "", "a\r\x00b", "\xff\xfd\x00", "a\r\x00b"},
		"set outbinary":  {characterMode, given("toggle outbinary"), "", "", "\xff\xfb\x00", ""},
		"set crlf":       {characterMode, given("toggle crlf"), "a\r", "", "a\r\n", ""},
		"set crmod":      {characterMode, given("toggle crmod"), "", "a\rb", "", "a\r\nb"},
		"set debug":      {characterMode, given("toggle debug"), "", "", "", "socket: 127.0.0.1:"},
		"set localchars": {characterMode, given("toggle localchars"), "\x7f", "", "\xff\xf7", ""},
		"set netdata":    {characterMode, given("toggle netdata"), "", "", "", "> 0x0\t5a0d00"},
		"set options":    {characterMode, given("toggle options"), "", "", "", "RCVD DO 200\r\nSENT WONT 200"},
		"set prettydump": {characterMode, given("set netdata", "toggle prettydump"), "", "", "", "*ff fd c8"},
		"set termdata":   {characterMode, given("toggle termdata"), "", "", "", "tty < 0x0\t5a0d"},

		"set echo":        {oldLineMode, given("set echo ^A"), "a\x01hidden\x01b\r", "", "ahiddenb\r\n", "ab\r\n"},
		"set escape":      {characterMode, given("set escape ^A"), "\x01send nop\r", "", "\xff\xf1", ""},
		"set rlogin":      {characterMode, given("set rlogin ~"), "~~a~~\x1d\r~\x1dsend nop\r", "", "~a~~\x1d\r\x00\xff\xf1", ""},
		"set tracefile":   {characterMode, given("set options", "set tracefile /dev/null", "unset tracefile"), "", "", "", "RCVD DO 200"},
		"set flushoutput": {oldLineMode, given("set flushoutput ^A"), "\x01", "\xff\xfb\x06", "\xff\xf5\xff\xfd\x06", ""},
		"set interrupt":   {oldLineMode, given("set interrupt ^A"), "lost\x01", "\xff\xfb\x06", "\xff\xf4\xff\xfd\x06", ""},
		"set quit":        {oldLineMode, given("set quit ^A"), "\x01", "\xff\xfb\x06", "\xff\xf3", ""},
		"set susp":        {linemode, given("set susp ^A"), "\x01", "\xff\xfb\x06", "\xff\xed", ""},
		"set ayt":         {oldLineMode, given("set ayt ^A"), "\x01", "", "\xff\xf6", ""},
		"set eof":         {linemode, given("set eof ^A"), "\x01", "", "\xff\xec", ""},
		"set erase":       {linemode, given("set erase ^A"), "aé\x01b\r", "", "ab\r\n", "aé\b \bb"},
		"set kill":        {characterMode, given(localChars, "set kill ^A"), "\x01", "", "\xff\xf8", ""},
		"set lnext":       {oldLineMode, given("set lnext ^A"), "a\x01\x7f\r", "", "a\x7f\r\n", "a^?"},
		"set reprint":     {oldLineMode, given("set reprint ^A"), "ab\x01", "", "", "ab^A\r\nab"},
		"set worderase":   {oldLineMode, given("set worderase ^A"), "a bc \x01d\r", "", "a d\r\n", ""},
		"set start":       {flow, given("set start ^A"), "a\x13\x01b\x11", "", "ab\x11", ""},
		"set stop":        {flow, given("set stop ^A"), "a\x01b\x13\x11", "", "ab\x13", ""},
		"set forw1":       {linemode, given("set forw1 ;"), "a;\x15", "", "a;", ""},
		"set forw2":       {linemode, given("set forw2 ;"), "a;\x15", "", "a;", ""},

		"mode character": {oldLineMode, given("mode character"), "a\x7f", "", "\xff\xfd\x03\xff\xfd\x01a\x7f", ""},
		"mode line":      {characterMode, given("mode line"), "a\x7fb\r", "", "\xff\xfe\x03\xff\xfb\x22\xff\xfe\x01b\r\n", ""},
		"mode -isig":     {linemode, given("mode -isig"), "\x03\r", "\xff\xfb\x06", "\x22\x01\x01\xff\xf0\x03", ""},
		"mode isig":      {linemode, given("mode -isig", "mode isig"), "\x1c", "\xff\xfb\x06", "\x22\x01\x03\xff\xf0\xff\xee", ""},
		"mode -edit":     {linemode, given("mode -edit"), "a\x7f", "", "\x22\x01\x02\xff\xf0a\x7f", ""},
		"mode edit":      {linemode, given("mode -edit", "mode edit"), "a\x7fb\r", "", "\x22\x01\x03\xff\xf0b\r\n", ""},
		"mode softtabs":  {linemode, given("mode softtabs"), "ab\tc\r", "", "ab      c", ""},
		"mode -softtabs": {linemode, given("mode softtabs", "mode -softtabs"), "ab\tc\r", "", "ab\tc", ""},
		"mode litecho":   {linemode, given("mode litecho"), "a\x02", "", "", "a\x02"},
		"mode -litecho":  {linemode, given("mode litecho", "mode -litecho"), "a\x02", "", "", "a^B"},

		"slc check":  {linemode, given("slc check"), "", "", "\x22\x03\x00\x02\x00\xff\xf0", ""},
		"slc import": {linemode, given("slc import"), "", "", "\x22\x03\x00\x03\x00\xff\xf0", ""},
		"slc export": {linemode + "\xff\xfa\x22\x03\x0a\x02\x01\xff\xf0", given("slc export"), "a\x7fb\r", "", "\xff\xf0b\r\n", ""},

		"environ define":   {askEnviron, given(`environ define A "b  c"`), "", "", "\x27\x02\x03A\x01b  c\xff\xf0", ""},
		"environ undefine": {askEnviron, given("environ define A b", "environ undefine A"), "", "", "\x27\x02\x03A\xff\xf0", ""},
		"environ export":   {askEnviron, given("environ export TOKEN"), "", "", "TOKEN\x01private", ""},
		"environ unexport": {askEnviron, given("environ export TOKEN", "environ unexport TOKEN"), "", "", "TOKEN\xff\xf0", ""},
		"environ list":     {oldLineMode, given("environ list"), "", "", "", "  TOKEN                private"},

		"send getstatus": {"\xff\xfb\x05", given("send getstatus"), "", "\xff\xfa\x05\x00\xfb\x01\xff\xf0", "\xff\xfa\x05\x01\xff\xf0", "STATUS IS WILL ECHO"},
	}
	for argument, wire := range map[string]string{
		"abort": "\xff\xee", "ao": "\xff\xf5", "ayt": "\xff\xf6", "brk": "\xff\xf3", "ec": "\xff\xf7", "el": "\xff\xf8",
		"eof": "\xff\xec", "eor": "\xff\xef", "escape": "\x1d", "ga": "\xff\xf9", "ip": "\xff\xf4", "nop": "\xff\xf1",
		"susp": "\xff\xed", "synch": "\xff\xf2",
		"do status": "\xff\xfd\x05", "dont echo": "\xff\xfe\x01", "will 99": "\xff\xfb\x63", "wont lflow": "\xff\xfc\x21",
	} {
		all["send "+strings.Fields(argument)[0]] = effect{opening: flow, commands: given("send " + argument), wire: wire}
	}
	return all
}

// tableRows returns every row of the client's tables, as the command that reaches it.
func tableRows() (rows []string) {
	for command, entries := range map[string][]client.Entry{
		"set": client.Entries(client.AllSettings()), "mode": client.Entries(client.Modes()), "send": client.Entries(client.Controls()),
		"slc": client.Entries(client.SLCStates()), "environ": client.Entries(client.EnvironActions()),
	} {
		for _, entry := range entries {
			rows = append(rows, command+" "+entry.Name)
		}
	}
	return rows
}

func TestEveryRowOfTheTablesHasAnEffect(t *testing.T) {
	t.Parallel()
	// These show only on a new connection, most of them with a KDC.
	scripts := map[string]string{"skiprc": "telnet", "authdebug": "", "encdebug": "", "autoencrypt": "", "autodecrypt": "", "verbose_encrypt": ""}
	all := effects()
	for _, row := range tableRows() {
		t.Run(row, func(t *testing.T) {
			t.Parallel()
			name := strings.Fields(row)[1]
			if script, ok := scripts[name]; ok {
				wantContains(t, readIn(t, "testdata", cmp.Or(script, "encrypt")+".txtar"), name)
				return
			}
			e, ok := all[row]
			if !ok {
				t.Fatal("no effect is known")
			}
			wire, screen := e.observe(t, e.commands)
			wantContains(t, wire, e.wire)
			wantContains(t, screen, e.screen)
			wire, screen = e.observe(t, e.commands[:len(e.commands)-1])
			if strings.Contains(wire, e.wire) && strings.Contains(screen, e.screen) {
				t.Errorf("it makes no difference: wire %q, screen %q", wire, screen)
			}
		})
	}
}

func TestTheManualHasARowForEveryName(t *testing.T) {
	t.Parallel()
	var firstCells string
	for line := range strings.Lines(readIn(t, "../../docs/reference", "telnet.md")) {
		if cells := strings.Split(line, "|"); strings.HasPrefix(line, "| `") {
			firstCells += cells[1]
		}
	}
	var names []string
	for _, row := range tableRows() {
		names = append(names, strings.Fields(row)[1])
	}
	help := commandAtHome(homeWith(t), "telnet")
	help.Stdin = strings.NewReader("?\n")
	listing, err := help.Output()
	peertest.Check(t, err)
	_, commands, _ := strings.Cut(string(listing), "\n\n")
	for line := range strings.Lines(strings.TrimSuffix(commands, "telnet> \n")) {
		names = append(names, strings.Fields(line)[0])
	}
	newTelnetCommand(new(process)).Flags().VisitAll(func(flag *pflag.Flag) {
		if group, _, _ := strings.Cut(flag.Name, "-"); !strings.Contains(firstCells, "`--"+group+"-…`") {
			names = append(names, "--"+flag.Name)
		}
		if flag.Shorthand != "" {
			names = append(names, "-"+flag.Shorthand)
		}
	})
	for _, name := range names {
		if !strings.Contains(firstCells, "`"+name+"`") && !strings.Contains(firstCells, "`"+name+" ") {
			t.Errorf("docs/reference/telnet.md has no row for %s", name)
		}
	}
}
