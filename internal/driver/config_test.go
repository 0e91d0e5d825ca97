package driver_test

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/fault"
)

const linkDown = "*Mar  1 00:04:11.%03d: %%LINK-3-UPDOWN: Interface Ethernet2, changed state to down\n"

func byteAtATime(f *fake) {
	whole := f.send
	f.send = func(packet string) {
		for i := range len(packet) {
			whole(packet[i : i+1])
			time.Sleep(time.Millisecond)
		}
	}
}

func echoingTwice(f *fake) {
	f.intercept = func(line string) bool { f.say(line + "\n"); return false }
}

func TestPagers(t *testing.T) {
	back := func(n int) string { return strings.Repeat("\b", n) }
	blank := func(n int) string { return strings.Repeat(" ", n) }
	cases := map[string]func(*fake){}
	for name, pager := range map[string]struct{ platform, text, erasure string }{
		"ios":          {"cisco_ios", " --More-- ", back(9) + blank(8) + back(9)},
		"frr":          {"frr", " --More-- \x00", back(10) + blank(10) + back(10)},
		"reverse":      {"cisco_ios", "\x1b[7m--More--\x1b[m", "\r\x1b[K"},
		"percent":      {"cisco_ios", "--More--(42%)", "\r" + blank(13) + "\r"},
		"rubbed out":   {"cisco_ios", "--More--", strings.Repeat("\b \b", 8)},
		"asa":          {"cisco_ios", "<--- More --->", "\r" + blank(14) + "\r"},
		"junos":        {"cisco_ios", "---(more 45%)---", "\r" + blank(40) + "\r"},
		"huawei":       {"cisco_ios", "  ---- More ----", "\x1b[42D" + blank(42) + "\x1b[42D"},
		"comware":      {"cisco_ios", "---- More ----", "\r\r" + blank(15) + "\r"},
		"procurve":     {"cisco_ios", "-- MORE --, next page: Space, next line: Enter, quit: Control-C", "\x1b[2K\x1b[1G"},
		"fortios":      {"cisco_ios", "--More-- ", "\r" + blank(9) + "\r"},
		"exos":         {"cisco_ios", "\x1b[7mPress <SPACE> to continue or <Q> to quit:\x1b[m", "\x1b[60;D\x1b[K"},
		"powerconnect": {"cisco_ios", "More: <space>,  Quit: q or CTRL+Z, One line: <return> ", "\r" + blank(60) + "\r"},
		"or quit":      {"cisco_ios", "--More-- or (q)uit", "\r" + blank(18) + "\r"},
		"from below":   {"cisco_ios", "--More--", "\n\x1b[A\x1b[K"},
		"huawei olt":   {"cisco_ios", "---- More ( Press 'Q' to break ) ----", "\x1b[37D" + blank(37) + "\x1b[37D"},
		"less":         {"cisco_ios", "\x1b[7mlines 1-23\x1b[m", "\r\x1b[K"},
		"not erased":   {"cisco_ios", " --More-- ", "\n"},
		"only a CR":    {"cisco_ios", " --More-- ", "\r"},
		"left alone":   {"cisco_ios", " --More-- ", ""},
	} {
		cases[name] = func(f *fake) {
			f.platform, f.pager, f.erasure, f.mayStopPaging = pager.platform, pager.text, pager.erasure, false
		}
		cases[name+", a byte at a time"] = func(f *fake) { cases[name](f); byteAtATime(f) }
	}
	delete(cases, "left alone, a byte at a time") // Nothing tells where such a pager ends.
	cases["said to be off, but on"] = func(f *fake) {
		f.intercept = func(line string) bool { return line == "terminal length 0" }
	}
	mustBackUp(t, cases)
}

func TestPrompts(t *testing.T) {
	drawn := func(format string) func(*fake) {
		return func(f *fake) { f.prompt = func() string { return fmt.Sprintf(format, f.host+f.mode) } }
	}
	named := func(host string) func(*fake) { return func(f *fake) { f.host = host } }
	mustBackUp(t, map[string]func(*fake){
		"with a space":         drawn("%s "),
		"after CR NUL":         drawn("\r\x00%s "),
		"with a bell":          drawn("%s\a"),
		"in colour":            drawn("\x1b[32m%s\x1b[0m\x1b[?25h"),
		"with a title":         drawn("\x1b]0;router#\a%s"),
		"placed by the cursor": drawn("\x1b[24;1H\x1b[2K%s \x1b[24;8H"),
		"drawn twice":          drawn("%[1]s\r\x1b[K%[1]s"),
		"after a blank line":   drawn("\n%s"),
		"before a log line":    drawn("%s\n" + strings.ReplaceAll(fmt.Sprintf(linkDown, 1), "%", "%%")),
		"before a debug line": func(f *fake) {
			f.prompt = func() string {
				if len(f.commands) > 0 && f.commands[len(f.commands)-1] == "" {
					return f.host + f.mode
				}
				return f.host + f.mode + "\nIP: s=192.0.2.1, d=192.0.2.2, len 100\n"
			}
		},
		"dots and slashes":  named("sw-1.lab/a_b"),
		"signs of a regexp": named("sw[1]+"),
		"one letter":        named("R"),
		"named login":       named("login"),
		"not ASCII":         named("büro-1"),
		"a byte at a time":  byteAtATime,
		"no echo":           func(f *fake) { f.echo = func(string) {} },
		"echoed twice":      echoingTwice,
		"two prompts for an Enter": func(f *fake) {
			vendor("cisco_nxos", "", "!Command: show running-config\nversion 9\nvlan 1\n")(f)
			f.prompt = func() string {
				if len(f.commands) > 0 && f.commands[len(f.commands)-1] == "" {
					return "sw1#\nsw1#"
				}
				return "sw1#"
			}
		},
		"slow echo": func(f *fake) { f.echo = func(line string) { f.sayInPieces(200*time.Millisecond, line[len(line)-1:]) } },
	})
}

// pausingAfter sends a configuration in packets that end at each of the marks.
func pausingAfter(pause time.Duration, config string, marks ...string) func(*fake) {
	return func(f *fake) {
		cut := config
		for _, mark := range marks {
			cut = strings.ReplaceAll(cut, mark, mark+"\x00")
		}
		f.config, f.showConf = config, func() { f.sayInPieces(pause, strings.Split(cut, "\x00")...) }
	}
}

// logging puts a new log line at an offset of every reading.
func logging(offset int, lead string) func(*fake) { return loggingFor(math.MaxInt, offset, lead) }

// loggingFor does so in the first readings.
func loggingFor(readings, offset int, lead string) func(*fake) {
	return func(f *fake) {
		f.showConf = func() {
			message := lead + fmt.Sprintf(linkDown, len(f.commands))
			if readings--; readings < 0 {
				message = ""
			}
			f.page(f.config[:offset] + message + f.config[offset:])
		}
	}
}

func TestConfigurations(t *testing.T) {
	const nxos = "!Command: show running-config\nversion 9\n"
	holding := func(text string) func(*fake) { return func(f *fake) { f.config = "version 15.0\n" + text + "end\n" } }
	as := func(platform string, change func(*fake)) func(*fake) {
		return func(f *fake) { change(f); f.platform = platform }
	}
	mustBackUp(t, map[string]func(*fake){
		"any bytes":            holding(" description B\xfcro \xbb\xfa \xe2\x9b\x94 \xff\x9b\x85\n"),
		"spaces and tabs":      holding(" description a\tb  \n\n\n   \n!\n"),
		"a very long line":     holding(" description " + strings.Repeat("x", 20000) + "\n"),
		"words of a refusal":   holding("banner motd ^C\n% Invalid input detected\nCommand authorization failed\n^C\n"),
		"words of a log":       holding("banner motd ^C\n%SYS-5-CONFIG_I: is what you will see\n^C\n event syslog pattern \"%LINK-3-UPDOWN: x\"\n"),
		"its own prompt":       pausingAfter(3*time.Second, "version 15.0\nbanner motd ^C\nedge1#\n^C\nend\n", "edge1#"),
		"an end and a prompt":  pausingAfter(3*time.Second, "version 15.0\nbanner motd ^C\nend\nedge1#\n^C\nend\n", "edge1#"),
		"a question":           pausingAfter(3*time.Second, "version 15.0\nbanner motd ^C\nProceed? [confirm]\nPassword:\n^C\nend\n", "[confirm]", "Password:"),
		"a pager's words":      pausingAfter(time.Second, "version 15.0\nbanner motd ^C\n--More--\n^C\nend\n", "--More--"),
		"slow but steady":      pausingAfter(timeout/3, "version 15.0\n"+interfaces(5)+"end\n", "\n"),
		"a log between lines":  logging(len("version 15.0\n"), ""),
		"a log with a line":    loggingFor(3, len("version 15.0\n"), "\n"),
		"a log inside a line":  loggingFor(3, len("version 15.0\ninterf"), ""),
		"a log breaks a line":  loggingFor(3, len("version 15.0\ninterf"), "\n"),
		"a log after the end":  func(f *fake) { logging(len(f.config), "")(f) },
		"a log and a pager":    func(f *fake) { logging(len("version 15.0\n"), "")(f); f.mayStopPaging = false },
		"words of a notice":    holding("banner motd ^C\n*** Message from the owner ***\n^C\n"),
		"no marker":            as("cisco_nxos", func(f *fake) { f.config = nxos + interfaces(3); f.showConf = func() { f.page(f.config) } }),
		"no marker, a prompt":  as("cisco_nxos", pausingAfter(time.Second, nxos+"banner motd @\nedge1#\n@\nvlan 1\n", "edge1#")),
		"no marker, near ones": as("cisco_nxos", pausingAfter(time.Second, nxos+"vlan 1\n  name a#\nrack#\nline vty\n", "#")),
		"CR CR LF": func(f *fake) {
			f.showConf = func() { f.say(strings.ReplaceAll(f.config, "\n", "\r\n")) }
		},
		"bare LF": func(f *fake) { f.showConf = func() { f.send(f.config) } },
		"no answer to exit": func(f *fake) {
			f.intercept = func(line string) bool {
				if line == "exit" {
					f.key()
				}
				return false
			}
		},
	})
}

func TestConfigurationsThatAreNotWhole(t *testing.T) {
	showing := func(platform, text string) func(*fake) {
		return func(f *fake) { f.platform, f.showConf = platform, func() { f.say(text) } }
	}
	const nxos = "!Command: show running-config\nversion 9\n"
	inBubbles(t, map[string]failure{
		"no end":           {fault.Incomplete, "desk 0", showing("cisco_ios", "version 15.0\ninterface Ethernet0\n description desk 0\n")},
		"an indented end":  {fault.Incomplete, "before the end", showing("cisco_ios", "version 15.0\nmacro x\n end\n")},
		"nothing":          {fault.Incomplete, "before the end", showing("cisco_ios", "")},
		"only an end":      {fault.Incomplete, "too short", showing("cisco_ios", "Building configuration...\nend\n")},
		"buffer full":      {fault.Incomplete, "buffer full", showing("cisco_ios", interfaces(90)+"% Configuration buffer full, can't add command\nend\n")},
		"not authorised":   {fault.Command, "authorization failed", showing("cisco_ios", "Command authorization failed.\n")},
		"no start":         {fault.Incomplete, "does not start", showing("cisco_nxos", "Try again later\nor\nnever\n")},
		"ends in an error": {fault.Incomplete, "ends in an error", showing("cisco_nxos", nxos+interfaces(90)+"% Permission denied\n")},
		"hangs up":         {fault.Closed, "desk 1", func(f *fake) { f.showConf = func() { f.say(interfaces(2)); hangUp() } }},
		"hangs":            {fault.Timeout, "desk 1", func(f *fake) { f.showConf = func() { f.say(interfaces(2)); f.key() } }},
		"hangs up at a line like the prompt": {fault.Closed, "edge1#", func(f *fake) {
			f.platform, f.showConf = "cisco_nxos", func() { f.say(nxos + "banner motd @\nedge1#"); hangUp() }
		}},
		"never ends": {fault.Limit, "max_output", func(f *fake) {
			f.showConf = func() {
				for {
					f.say(interfaces(100))
				}
			}
		}},
		"starts with a remark":    {fault.Incomplete, "starts with an error", showing("zte_zxros", "% Locked by user 2\nplease try\nlater on\n")},
		"ends in a remark":        {fault.Incomplete, "ends in an error", showing("cisco_nxos", nxos+interfaces(3)+"% Out of memory\n")},
		"prose":                   {fault.Incomplete, "does not start", showing("dell_powerconnect", "The system is busy.\nTry again\nlater.\n")},
		"always cut at one place": {fault.Incomplete, "log messages cut", logging(len("version 15.0\ninterface "), "\n")},
		"always cut in a word":    {fault.Incomplete, "log messages cut", logging(len("version 15.0\ninterf"), "")},
		"always after a blank":    {fault.Incomplete, "log messages cut", logging(len("version 15.0\n"), "\n")},
		"no platform":             {fault.Script, "--platform", func(f *fake) { f.platform = "generic" }},
	}, func(t *testing.T, want failure) {
		_, err := backUp(t, want.change)
		want.check(t, err)
	})
}
