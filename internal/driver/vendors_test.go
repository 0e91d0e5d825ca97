package driver_test

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// vendor makes a device of a platform that is privileged at once, with the habits
// that its simulator is too tidy to have. It pauses after anything like a prompt.
func vendor(platform, prompt, config string, more ...func(*fake)) func(*fake) {
	return func(f *fake) {
		pausingAfter(time.Second, config, "#", ">", "]", "$")(f)
		f.platform, f.mode, f.account.Enable = platform, "#", ""
		f.prompt = func() string { return strings.ReplaceAll(prompt, "{n}", fmt.Sprint(len(f.commands)+1)) }
		for _, change := range more {
			change(f)
		}
	}
}

func paging(pager, erasure string) func(*fake) {
	return func(f *fake) {
		f.pager, f.erasure, f.mayStopPaging, f.showConf = pager, erasure, false, func() { f.page(f.config) }
	}
}

// addressing echoes as a ProCurve does, and scrolls in the given way instead of with a line end.
func addressing(scroll string) func(*fake) {
	return func(f *fake) {
		f.echo = func(line string) {
			f.say(fmt.Sprintf("\x1b[24;%[1]dH%[2]s\x1b[24;%[1]dH\x1b[?25h\x1b[24;%[3]dH", 5+len(line), line[len(line)-1:], 6+len(line)))
		}
		plain := f.send
		f.send = func(packet string) {
			if packet == "\r\n" && len(f.passwords) > 0 {
				packet = scroll + "\x1b[24;1H\x1b[2K\x1b[24;1H\x1b[?25h\x1b[1;24r\x1b[24;1H"
			}
			plain(packet)
		}
		f.login = func() { f.ask("Press any key to continue"); f.admits(password) }
	}
}

func TestVendorsHabits(t *testing.T) {
	const (
		procurvePrompt = "\x1b[1;24r\x1b[24;1H\x1b[24;1H\x1b[2K\x1b[24;1H\x1b[?25h\x1b[24;1Hsw1# \x1b[24;1H\x1b[24;6H\x1b[?25h"
		routerOS       = "# 2026-01-02 03:04:05 by RouterOS 7.16\n#\n/ip address\nadd address=192.0.2.1/24 comment=\"a > b\" \\\n    interface=ether1\n"
		dlinkPager     = "\x1b[7mCTRL+C\x1b[0m \x1b[7mESC\x1b[0m \x1b[7mq\x1b[0m Quit \x1b[7mSPACE\x1b[0m \x1b[7mn\x1b[0m Next Page " +
			"\x1b[7mENTER\x1b[0m Next Entry \x1b[7ma\x1b[0m All \n\x1b[1A\x1b[59C"
	)
	vrp := "[V200R009C00SPC500]\n#\n sysname r1\n#\nheader login information \"\n<r1>\n\"\n#\nreturn\n"
	procurve := "; J9773A Configuration Editor\nhostname \"sw1\"\n" + interfaces(20)
	fortios := "#config-version=FGT60F\n#buildno=1517\n" + strings.Repeat("config system dns\n    set primary 192.0.2.53\nend\n", 20)
	junos := "## Last commit: 2026-01-02\nsystem {\n    host-name r1; ## SECRET-DATA\n}\n"
	dlink := "#------\n# DGS-3426\n#------\n" + interfaces(20) + "#------\n#  End of configuration file for DGS-3426\n#------\n"
	mustBackUp(t, map[string]func(*fake){
		"vrp":                vendor("huawei_vrp", "<r1>", vrp),
		"vrp pair":           vendor("huawei_vrp", "HRP_A<r1>", vrp),
		"vrp wants a change": vendor("huawei_vrp", "<r1>", vrp, after(func(f *fake) { f.ask("The password needs to be changed. Change now? [Y/N]:") })),
		"comware":            vendor("hp_comware", "\x00<sw1>\a", "#\n sysname sw1\n#\nvlan 1\n#\nreturn\n"),
		"comware's notice":   vendor("hp_comware", "<sw1>", vrp, before(func(f *fake) { f.say("Press Y or ENTER to continue, N to exit.\n"); f.key() })),
		"junos":              vendor("juniper_junos", "\n{master:0}\noper@r1> ", junos),
		"junos cluster":      vendor("juniper_junos", "\n{primary:node0}\noper@fw-1.lab> ", junos),
		"junos as root": vendor("juniper_junos", "\nroot@r1> ", junos, after(func(f *fake) {
			for f.ask("root@r1:RE:0% ") != "cli" {
				continue
			}
		})),
		"xr":                         vendor("cisco_xr", "RP/0/RSP0/CPU0:r1#", "!! IOS XR Configuration\nroute-policy A\n  pass\nend-policy\n!\nend\n"),
		"asa context":                vendor("cisco_asa", "\rfw1/pri/act# ", ": Saved\nhostname fw1\nCryptochecksum:00ff\n: end\n"),
		"nxos in maintenance":        vendor("cisco_nxos", "\r\x00sw1(maint-mode)# ", "!Command: show running-config\nversion 9\nvlan 1\n"),
		"eos supervisor":             vendor("arista_eos", "sw1(s1)#", "! device: sw1\nhostname sw1\n!\nend\n"),
		"exos":                       vendor("extreme_exos", "* Slot-1 VPEX sw1.{n} # ", "#\n# Module vlan configuration.\n#\ncreate vlan \"a\"\n"),
		"exos, read only":            vendor("extreme_exos", "sw1.{n} > ", "#\n# Module vlan configuration.\n#\ncreate vlan \"a\"\n"),
		"fortios":                    vendor("fortinet_fortios", "\nfw1 # ", fortios, paging("--More-- ", "\r         \r")),
		"fortios, read only":         vendor("fortinet_fortios", "\nfw1(Primary) $ ", fortios),
		"fortios's disclaimer":       vendor("fortinet_fortios", "fw1 # ", fortios, after(func(f *fake) { f.say("(Press 'a' to accept):"); oneKey(f) })),
		"powerconnect":               vendor("dell_powerconnect", "Floor 2 switch#", "configure\nvlan 2\nexit\nexit\n", asking("User Name:", "Password:")),
		"dlink":                      vendor("dlink", "\nDGS-3426:5#", dlink, paging(dlinkPager, "\r"+strings.Repeat(" ", 70)+"\r")),
		"dlink, a byte at a time":    vendor("dlink", "\nDGS-3426:5#", dlink, paging(dlinkPager, "\r"+strings.Repeat(" ", 70)+"\r"), byteAtATime),
		"dlink's newer command line": func(f *fake) { f.platform = "dlink" },
		"procurve, by new line":      vendor("hp_procurve", procurvePrompt, procurve, addressing("\x1b[24;0H\x1bE")),
		"procurve, by scroll":        vendor("hp_procurve", procurvePrompt, procurve, addressing("\x1b[1;0H\x1b[1M\x1b[24;1H\x1b[1L")),
		"procurve, paging": vendor("hp_procurve", procurvePrompt, procurve, addressing("\x1b[24;0H\x1bE"),
			paging("\x1b[24;1H\x1b[2K-- MORE --, next page: Space, next line: Enter, quit: Control-C", "\x1b[24;1H\x1b[2K\x1b[24;1H\x1b[1;24r\x1b[24;1H")),
		"routeros": vendor("mikrotik_routeros", "\r\r\r\x1b[9999B[\x1b[m\x1b[36moper\x1b[m@\x1b[m\x1b[32mr1\x1b[m] > ", routerOS),
		"routeros draws twice": vendor("mikrotik_routeros", "[oper@r1] > \r[oper@r1] > ", routerOS, func(f *fake) {
			f.echo = func(line string) { f.say("\r[oper@r1] > " + line + "\x1b[K") }
			f.intercept = func(line string) bool { f.say("\r[oper@r1] > " + line + "\n"); return false }
		}),
		"routeros wipes the line": vendor("mikrotik_routeros", "", routerOS, func(f *fake) {
			f.prompt = func() string {
				f.sayInPieces(time.Millisecond, "[oper@r1] > "+strings.Repeat(" ", 60))
				return "\r[oper@r1] > "
			}
		}),
		"routeros's licence": vendor("mikrotik_routeros", "[oper@r1] > ", routerOS, after(func(f *fake) {
			f.say("Do you want to see the software license? [Y/n]: ")
			oneKey(f)
			f.ask("Please press \"Enter\" to continue!")
		})),
	})
}
