package driver_test

import (
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/fault"
)

func TestMessagesStayOutOfConfigurations(t *testing.T) {
	const wall = "\nBroadcast Message from root@r1\n        (no tty) at 10:00 UTC...\n\nback in five\n\n"
	cases := map[string]func(*fake){}
	for name, c := range map[string]struct{ platform, prompt, first, last, message string }{
		"send":      {"cisco_ios", "r1#", "version 15.0", "end", "\n***\n*** Message from tty2 to all terminals:\n***\nback in five\n"},
		"reload in": {"cisco_ios", "r1#", "version 15.0", "end", "\n***\n*** --- SHUTDOWN in 0:05:00 ---\n***\n"},
		"debug":     {"cisco_ios", "r1#", "version 15.0", "end", "Mar  1 00:04:11.123 UTC: IP: s=192.0.2.1, len 100\n"},
		"wall":      {"arista_eos", "r1#", "! device: r1", "end", wall},
		"syslogd":   {"juniper_junos", "oper@r1> ", "version 20.4;", "x;", "\nMessage from syslogd@r1 at Jun  1 10:00:00  ...\nr1 fpc0 is down\n"},
		"kernel":    {"cisco_nxos", "r1#", "!Command: show running-config", "line vty", "[  812.345678] eth0: link up\n"},
		"vrp trap":  {"huawei_vrp", "<r1>", "#", "return", "\nJun  1 2026 10:00:00 r1 DS/4/DATASYNC_CFGCHANGE:OID 1.3.6.1\n"},
		"os10":      {"dell_os10", "r1#", "! Version 10.5", "!", "<165>1 2026-06-01T10:00:00.1+00:00 r1 dn_alm 900 - - up\n"},
		"dell":      {"dell_powerconnect", "r1#", "configure", "exit", "<189> JUN 01 10:00:00 192.0.2.1-1 TRAPMGR[1]: %% Link Up\n"},
		"exos":      {"extreme_exos", "r1.{n} # ", "#", "#", "06/01/2026 10:00:00.12 <Info:vlan.msgs.portLinkStateUp> Port 1\n"},
		"procurve":  {"hp_procurve", "r1#", "; J9773A", "exit", "I 06/01/26 10:00:00 00076 ports: port 1 is now on-line\n"},
		"routeros":  {"mikrotik_routeros", "[oper@r1] > ", "# now by RouterOS 7", "/ip", "10:00:00 echo: system,error,critical login failure\n"},
		"zte":       {"zte_zxros", "r1#", "!", "end", "An alarm 512 level 5 occurred at 10:00:00 06/01/2026 UTC\n"},
	} {
		before, after := c.first+"\n"+interfaces(1), interfaces(1)+c.last+"\n"
		cases[name] = vendor(c.platform, c.prompt, before+after, func(f *fake) {
			message := c.message
			f.showConf = func() { f.say(before + message + after); message = "" }
		})
	}
	mustBackUp(t, cases)
}

func TestEntersAreNotPressedForEver(t *testing.T) {
	inBubbles(t, map[string]failure{
		"an unknown request": {fault.Question, "Zauberwort:", func(f *fake) {
			f.askPassword = "Zauberwort: "
			f.login = func() {
				for !f.admits(password) && len(f.passwords) < 2 {
					continue
				}
				hangUp() // The account is locked.
			}
		}},
		"a prompt that never comes alone": {fault.Incomplete, "more than the prompt",
			vendor("cisco_nxos", "job {n} is running\nr1#", "!Command: show running-config\n"+strings.Repeat("vlan 1\n", 3))},
	}, func(t *testing.T, want failure) {
		_, err := backUp(t, want.change)
		want.check(t, err)
	})
}

func TestAnErrorQuotesNoSecretOfAConfiguration(t *testing.T) {
	dropsAfter := func(text string) func(*fake) {
		return vendor("cisco_ios", "r1#", "", func(f *fake) {
			f.showConf = func() {
				f.say("version 15.0\n" + text)
				hangUp()
			}
		})
	}
	inBubbles(t, map[string]failure{
		"a line":     {fault.Closed, "community <redacted> RO", dropsAfter("snmp-server community c0mm-w0rd RO\n")},
		"half a key": {fault.Closed, `KEY-----<redacted>"`, dropsAfter("-----BEGIN PRIVATE KEY-----\nMIIEvQ\nIBADAN")},
	}, func(t *testing.T, want failure) {
		_, err := backUp(t, want.change)
		want.check(t, err)
	})
}
