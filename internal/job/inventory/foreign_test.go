package inventory

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/peertest"
)

// unpack writes the files of testdata/NAME.txtar to a folder, and makes that the current one.
func unpack(t *testing.T, name string) *txtar.Archive {
	t.Helper()
	archive, err := txtar.ParseFile(filepath.Join("testdata", name+".txtar"))
	peertest.Check(t, err)
	t.Chdir(t.TempDir())
	peertest.Check(t, txtar.Write(archive, "."))
	return archive
}

func newFleet(t testing.TB, defaults Defaults) *Inventory {
	t.Helper()
	inv, err := New(defaults, platform.Resolve)
	peertest.Check(t, err)
	inv.DeferProblems = true
	inv.Getenv = func(name string) string { return map[string]string{"HOME": ".", "LAB_USER": "from-env"}[name] }
	return inv
}

// readAs reads a file with the options after its name, and describes all that comes of it.
func readAs(t *testing.T, command string) string {
	t.Helper()
	path, option, _ := strings.Cut(command, " ")
	option, value, _ := strings.Cut(option, "=")
	inv := newFleet(t, Defaults{Options: endpoint.Defaults(), HasTransport: option == "telnet", HasPassword: option == "ask-pass"})
	var vars []string
	var err error
	switch option {
	case "columns":
		inv.Columns = strings.Split(value, ",")
	case "cloginrc":
		err = inv.ReadLogins(value)
	case "vars":
		vars = strings.Split(value, ",")
	}
	if err == nil {
		err = inv.ReadFile(path, nil)
	}
	var out strings.Builder
	for _, d := range inv.Devices {
		if d.problem != nil {
			fmt.Fprintf(&out, "%s: %v\n", d.Name, d.problem)
			continue
		}
		fmt.Fprintf(&out, "%s %s", d.Options.Transport, describe([]*Device{d}))
		for _, column := range vars {
			if value, _ := d.Var(column); value != "" {
				fmt.Fprintf(&out, " %s=%s", column, value)
			}
		}
		out.WriteString("\n")
	}
	for _, warning := range inv.Warnings {
		fmt.Fprintln(&out, "warning:", warning)
	}
	if err != nil {
		fmt.Fprintln(&out, "error:", err)
	}
	return filepath.ToSlash(out.String())
}

// The comment of each archive has lines "> FILE [OPTION]", each followed by the start of
// every line of its result.
func TestOtherTools(t *testing.T) {
	for _, name := range []string{"ansible", "nornir", "pyats", "exports", "routerdb"} {
		t.Run(name, func(t *testing.T) {
			for _, c := range strings.Split("\n"+string(unpack(t, name).Comment), "\n> ")[1:] {
				want := strings.Split(strings.TrimSpace(c), "\n")
				got := strings.Split(want[0]+"\n"+strings.TrimSpace(readAs(t, want[0])), "\n")
				same := len(got) == len(want)
				for at := 0; same && at < len(want); at++ {
					start, isCut := strings.CutSuffix(want[at], "…")
					same = got[at] == want[at] || isCut && strings.HasPrefix(got[at], start)
				}
				if !same {
					t.Errorf("got\n%s\nwant\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
				}
			}
		})
	}
}

func TestPlatformNamesOfOtherTools(t *testing.T) {
	inv := newFleet(t, Defaults{})
	for name, want := range map[string]string{
		"cisco.ios.ios": "cisco_ios", "community.network.ce": "huawei_vrp", "Cisco IOS-XE": "cisco_ios", "nxos_ssh": "cisco_nxos",
		"junipernetworks.junos.junos": "juniper_junos", "ciscosb": "cisco_smb", "cisco-ios-xr": "cisco_xr", "dellemc.os9.os9": "dell_os9",
	} {
		if got, err := inv.platform(name); got != want {
			t.Errorf("%s: got %s, %v; want %s", name, got, err, want)
		}
	}
}

func FuzzOtherTools(f *testing.F) {
	paths, _ := filepath.Glob("testdata/*.txtar")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		peertest.Check(f, err)
		for _, file := range txtar.Parse(data).Files {
			f.Add(filepath.Ext(file.Name), string(file.Data))
		}
	}
	f.Fuzz(func(t *testing.T, extension, text string) {
		if strings.ContainsAny(extension, `/\`) || strings.Contains(text, "file:") { // It would read this machine's files.
			return
		}
		devices, _ := read("absent"+extension, text)
		for _, d := range devices {
			if settings := d.Explain(); settings[0].Value != d.Name || settings[1].Value != d.Host || d.Host == "" {
				t.Errorf("%+v is explained as %v", d, settings)
			}
		}
	})
}
