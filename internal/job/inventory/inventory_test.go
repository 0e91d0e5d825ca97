package inventory

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/suggest"
)

func resolveTestPlatform(name string) (string, error) {
	switch name {
	case "auto", "frr":
		return name, nil
	case "cisco_ios", "cisco_ios_telnet", "ios", "cisco":
		return "cisco_ios", nil
	}
	return "", suggest.Unknown("platform", name, []string{"cisco_ios", "frr"})
}

func read(name, text string) ([]*Device, error) {
	inv, err := New(Defaults{Options: endpoint.Defaults()}, resolveTestPlatform)
	if err != nil {
		return nil, err
	}
	file, err := files.DecodeText(name, []byte(text))
	if err != nil {
		return nil, err
	}
	err = inv.Read(file)
	return inv.Devices, err
}

func mustRead(t testing.TB, name, text string) []*Device {
	t.Helper()
	devices, err := read(name, text)
	if err != nil {
		t.Fatal(err)
	}
	return devices
}

func describe(devices []*Device) string {
	var lines []string
	for _, d := range devices {
		lines = append(lines, strings.TrimRight(fmt.Sprintf("%s|%s|%d|%s|%s|%s|%s",
			d.Name, d.Host, d.Port, d.Platform, d.Username, d.standard(columnPassword), d.standard(columnEnable)), "|"))
	}
	return strings.Join(lines, "\n")
}

const two = "sw1|192.0.2.1|23|cisco_ios|admin|007|no\nsw2|192.0.2.2|2323|frr|admin|1e3"

var readable = []struct{ name, text, want string }{
	{"clean.csv", "name,host,port,platform,username,password,enable\nsw1,192.0.2.1,,cisco_ios,admin,007,no\nsw2,192.0.2.2,2323,frr,admin,1e3\n", two},
	{"excel.csv", "\ufeffsep=;\r\nOur \"switches, 2026;;\r\n;;\r\n Name ;HOST;Port;Platform;User Name;Password;Enable;;\r\n\r\n" +
		"sw1 ; 192.0.2.1\u00a0;23,0;Cisco IOS;admin; 007 ;no;;\r\n;;;;\r\n\"sw2\" ; \" 192.0.2.2\";2323.0;FRR;admin;1e3;\r\n", two},
	{"netmiko.tsv", "hostname\tip\tport\tdevice_type\tusername\tpassword\tsecret\nsw1\t192.0.2.1\t\tcisco_ios_telnet\tadmin\t007\tno\nsw2\t192.0.2.2\t2323\tfrr\tadmin\t1e3\t\n", two},
	{"joined.csv", "# host, and more\nname,host\na,192.0.2.1\n#b,192.0.2.2\nname,host\nc,192.0.2.3", "a|192.0.2.1|23|auto\nc|192.0.2.3|23|auto"},
	{"commented.csv", "# name,host\na,192.0.2.1", "a|192.0.2.1|23|auto"},
	{"quotes.csv", "password,host,enable\n#1,a,\" x,\"\"y \"\npa\"ss,b\n", "a|a|23|auto||#1| x,\"y \nb|b|23|auto||pa\"ss"},
	{"own-ip.csv", "host,ip,hostname\na,10.0.0.1,new\n", "a|a|23|auto"},
	{"transports.csv", "host,telnet.transport,telnet.tls\na,ssh,\nb,,yes\n", "a_22|a|22|auto\nb_992|b|992|auto"},
	{"hosts", "# core\nsw1\n192.0.2.1:2323 # console\n\n2001:db8::1\n[2001:db8::2]:24\n",
		"sw1|sw1|23|auto\n192.0.2.1_2323|192.0.2.1|2323|auto\n2001:db8::1|2001:db8::1|23|auto\n2001:db8::2_24|2001:db8::2|24|auto"},
	{"rancid.db", "# routers\nr1;cisco;up\nr2;unheard-of;down\nr3;frr;up;a remark\nr4;cisco;retired\nr5:cisco:up\nr6:24;frr;UP\n",
		"r1|r1|23|cisco_ios\nr3|r3|23|frr\nr5|r5|23|cisco_ios\nr6_24|r6|24|frr"},
	{"oxidized.db", "sw1:192.0.2.1:ios:admin:007:no\nsw2:192.0.2.2:2323:frr:admin:1e3\n", two},
	{"router.db", "r1:ios\nr2:IOS:admin:a;b\nr3:r3.example:frr\n", "r1|r1|23|cisco_ios\nr2|r2|23|cisco_ios|admin|a;b\nr3|r3.example|23|frr"},
	{"headed.db", "platform:host:name\nios:192.0.2.1:a\n", "a|192.0.2.1|23|cisco_ios"},
	{"list.yaml", "- {name: sw1, ip: 192.0.2.1, device_type: ios, user: admin, password: 007, secret: no}\n" +
		"- {name: sw2, host: '192.0.2.2:2323', platform: frr, username: admin, password: 1e3, port: ~}\n", two},
	{"groups", `
defaults: {username: nobody, platform: frr, password: 1e3}
groups:
  core: {platform: ios, password: 007, user: admin, vars: {enable: no}}
devices:
  sw1: {host: 192.0.2.1, groups: [core]}
  sw2: {hostname: 192.0.2.2, port: 2323, user: admin}
`, two},
	{"nested.yml", "groups:\n  core:\n    platform: ios\n    hosts: [a]\n  edge: [b]\ndevices:\n  c:\n  d: 192.0.2.4\n",
		"a|a|23|cisco_ios\nb|b|23|auto\nc|c|23|auto\nd|192.0.2.4|23|auto"},
	{"anchors.yaml", "base: &base {platform: ios, password: null}\ndevices:\n- {<<: *base, host: a}\n- {platform: frr, <<: [*base], host: b}\n",
		"a|a|23|cisco_ios||null\nb|b|23|frr||null"},
	{"list.json", `[{"host": "a", "port": 24}]`, "a_24|a|24|auto"},
}

func TestFormats(t *testing.T) {
	for _, c := range readable {
		devices, err := read(c.name, c.text)
		if got := describe(devices); err != nil || got != c.want {
			t.Errorf("%s: got %v\n%s\nwant\n%s", c.name, err, got, c.want)
		}
	}
}

var unreadable = []struct{ name, text, want string }{
	{"f.csv", "", "f.csv lists no devices"},
	{"f.csv", "name,host\n", "f.csv lists no devices"},
	{"f.csv", "name,host\nSW1,a\n\nsw1,b\n", `f.csv:4: duplicate name "sw1": f.csv:2 has "SW1"`},
	{"f.csv", "host,port\na,0\nb,telnet\n", "f.csv:2: port \"0\" is not a whole number from 1 to 65535\nf.csv:3: port \"telnet\""},
	{"f.csv", "host,port\na,2.000\n", `f.csv:2: port "2.000"`},
	{"f.csv", "host,port\na:24,23\n", "f.csv:2: the host says port 24, but the port column says 23"},
	{"f.csv", "host,note,platform\na,\"x\ny\",frr\nb,,cisco_iso\n", `f.csv:4: unknown platform "cisco_iso"; did you mean "cisco_ios"?`},
	{"f.csv", "name,host\na,\n", "f.csv:2: the host is missing"},
	{"f.csv", "host,password\na,hunter,2\n", "f.csv:2: 3 cells, but the header has 2"},
	{"f.csv", "host,password\na,\"hunter\nb,x\n", "f.csv:2: a quote is never closed"},
	{"f.csv", "host,password\na,\"hunter\"2\n", "f.csv:2: text follows a closing quote"},
	{"f.csv", "host,password\na,\"hunter\nreload\"\n", "f.csv:2: the password column holds a line break"},
	{"f.csv", "host,Site,site\n", `f.csv:1: the column "site" is there twice`},
	{"f.csv", "name,hots\na,b\n", `should "hots" be "host"?`},
	{"f.csv", "sw1,192.0.2.1,admin,hunter\n", `f.csv:1: expected one host a line, or a header with a column "host"`},
	{"f.csv", "host,telnet.timout\n", `f.csv:1: column "telnet.timout": unknown option "timout"; did you mean "timeout"?`},
	{"f.csv", "host,telnet.timeout\na,soon\n", `f.csv:2: option timeout: "soon" is not a length of time`},
	{"f.csv", "host,telnet.tls,telnet.transport\na,yes,ssh\n", "f.csv:2: tls cannot be used with the ssh transport"},
	{"f.csv", "host\n" + strings.Repeat("a b\n", 50), "f.csv: there are more problems from line 22 on"},
	{"f.txt", "a:99999\n", `f.txt:1: port "99999"`},
	{"f.db", "r1:ios:admin:hunter:2:x\n", "f.db:1: too many fields"},
	{"f.db", "r1:iso\n", `f.db:1: unknown platform "iso"`},
	{"f.yaml", "devices:\n- a\ndefault: {port: 24}\n", `f.yaml:3: unknown section "default"; did you mean "defaults"?`},
	{"f.yaml", "groups: {core: {}}\ndevices:\n- {host: a, group: cor}\n", `f.yaml:3: unknown group "cor"; did you mean "core"?`},
	{"f.yaml", "- host: a\n  password: !hunter\n", "f.yaml:2: put the value of password in quotes"},
	{"f.yaml", "- host: a\n  password: &hunter\n", "f.yaml:2: put the value of password in quotes"},
	{"f.yaml", "- host: a\n  password: {hunter}\n", "f.yaml:2: put the value of password in quotes"},
	{"f.yaml", "- host: a\n  password: *hunter\n", "starts with * in quotes"},
	{"f.yaml", "- host: a\n  host: b\n", `f.yaml:2: "host" is there twice`},
	{"f.yaml", "host: a\npassword: hunter\n", `f.yaml:1: expected a list of devices`},
	{"f.yaml", "- host: a\n\t- b\n", "f.yaml:2: "},
	{"f.yaml", "- &a {host: a, x: *a}\n", "16 levels"},
}

func TestProblemsNameFileRowAndCause(t *testing.T) {
	for _, c := range unreadable {
		_, err := read(c.name, c.text)
		if err == nil || !strings.Contains(err.Error(), c.want) || strings.Contains(err.Error(), "hunter") {
			t.Errorf("%q:\n got %v\nwant %s", c.text, err, c.want)
		}
	}
}

func TestVarsAndOptions(t *testing.T) {
	for name, text := range map[string]string{
		"f.csv":  "IP,Mgmt VLAN,telnet.timeout,Telnet.Environ.LANG\na,\"10,20\",5,C\n",
		"f.yaml": "- ip: a\n  Mgmt VLAN: [10, 20]\n  telnet: {timeout: 5, environ: {LANG: C}}\n",
	} {
		d := mustRead(t, name, text)[0]
		vars := d.Vars()
		if vlan, _ := d.Var("MGMT vlan"); vlan != "10,20" || vars["mgmt_vlan"] != vlan || vars["ip"] != "a" || vars["port"] != "23" {
			t.Errorf("%s: vars are %v", name, vars)
		}
		if d.Options.Timeout != 5*time.Second || !slices.Equal(d.Options.Environ, []endpoint.Variable{{Name: "LANG", Value: "C"}}) {
			t.Errorf("%s: options are %+v", name, d.Options)
		}
	}
}

func table(rows int) string {
	text := []byte("name,host,platform,username,password\n")
	for i := range rows {
		text = fmt.Appendf(text, "sw%d,10.%d.%d.%d,cisco_ios,admin,secret\n", i, i>>16, i>>8&255, i&255)
	}
	return string(text)
}

func TestDeviceLimit(t *testing.T) {
	inv, err := New(Defaults{}, resolveTestPlatform)
	if err != nil {
		t.Fatal(err)
	}
	inv.Devices = make([]*Device, MaxDevices-1)
	err = inv.Read(files.Text{Name: "f", Text: "a\nb\nc\n"})
	if want := "f:2: " + errTooMany.Error(); err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}

func names(devices []*Device) (names []string) {
	for _, d := range devices {
		names = append(names, d.Name)
	}
	return names
}

func TestLimit(t *testing.T) {
	devices := mustRead(t, "f.csv", "name,host,group\ncore1,a,\"x,y\"\nCore2,b,x\nedge/1,c,\nodd[,d,\n")
	for patterns, want := range map[string]string{
		"core*":         "core1 Core2",
		"edge* core1":   "core1 edge/1",
		"!core?":        "edge/1 odd[",
		"group=x !*2":   "core1",
		"GROUP=y odd[":  "core1 odd[",
		"core1 cor2":    `no device matches "cor2"; did you mean "Core2"?`,
		"core1 !core*":  "no device is left",
		"site=anywhere": `no device matches "site=anywhere"`,
	} {
		kept, err := Limit(devices, strings.Fields(patterns))
		got := strings.Join(names(kept), " ")
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", patterns, got, want)
		}
	}
}

func TestShardsAreEvenStableAndComplete(t *testing.T) {
	devices := mustRead(t, "f.csv", table(1000))
	var all []string
	for number := 1; number <= 4; number++ {
		shard := Shard{number, 4}
		own := names(shard.Of(devices))
		if len(own) < 200 || len(own) > 300 {
			t.Errorf("shard %d has %d of 1000", number, len(own))
		}
		if fewer := names(shard.Of(devices[500:])); !slices.Equal(fewer, own[len(own)-len(fewer):]) {
			t.Errorf("shard %d changed when other devices left", number)
		}
		all = append(all, own...)
	}
	if !slices.Equal(slices.Sorted(slices.Values(all)), slices.Sorted(slices.Values(names(devices)))) {
		t.Error("not every device is in exactly one shard")
	}
}

func TestKeyring(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the commands are for sh")
	}
	devices := mustRead(t, "f.yaml", `
defaults: {password: inherited}
devices:
  a:
  b: {password_env: SET, enable_env: SET}
  $(c): {host: c, password: ""}
  d: {password_env: UNSET}
`)
	getenv := func(name string) string { return map[string]string{"SET": "from-env"}[name] }
	keys := NewKeyring(getenv, Fallback{Command: `printf 'for %s\r\nnotes\n' "$TELTOOL_NAME"`}, Fallback{Value: "default"})
	for at, want := range []string{"inherited/default", "from-env/from-env", "for $(c)/default"} {
		if password, enable, err := keys.Lookup(context.Background(), devices[at]); err != nil || password+"/"+enable != want {
			t.Errorf("%s: got %s/%s, %v; want %s", devices[at].Name, password, enable, err, want)
		}
	}
	if err := keys.Check(devices); err == nil || !strings.HasPrefix(err.Error(), "f.yaml:7: password_env names the variable UNSET") {
		t.Errorf("Check: %v", err)
	}
	for command, want := range map[string]string{"echo locked >&2; exit 3": "exit status 3: locked", "true": "printed nothing"} {
		_, _, err := NewKeyring(getenv, Fallback{Command: command}, Fallback{}).Lookup(context.Background(), devices[2])
		if fault.KindOf(err) != fault.Auth || !strings.HasSuffix(err.Error(), want) {
			t.Errorf("%s: got %v", command, err)
		}
	}
}

func FuzzRead(f *testing.F) {
	for _, c := range slices.Concat(readable, unreadable) {
		f.Add(c.name, c.text)
	}
	f.Fuzz(func(t *testing.T, name, text string) {
		devices, err := read(name, text)
		if err == nil && len(devices) == 0 {
			t.Error("no devices and no error")
		}
		for _, d := range devices {
			if d.Name == "" || d.Vars()["host"] == "" || d.Port < 1 || d.Port > 65535 {
				t.Errorf("accepted %+v", d)
			}
		}
	})
}

func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{10_000, 100_000, MaxDevices} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			text := table(rows)
			b.ReportAllocs()
			for b.Loop() {
				mustRead(b, "f.csv", text)
			}
		})
	}
}
