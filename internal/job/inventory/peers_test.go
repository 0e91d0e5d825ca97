package inventory

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/peertest"
)

func TestAnsibleReadsTheSame(t *testing.T) {
	program := peertest.Need(t, "ansible-core", "ansible-inventory")
	unpack(t, "precedence")
	for _, path := range []string{"hosts", "hosts.yml"} {
		cmd := exec.Command(program, "--list", "-i", path)
		cmd.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + t.TempDir(), "LC_ALL=C.UTF-8", "ANSIBLE_INVENTORY_UNPARSED_FAILED=1"}
		output, err := cmd.Output()
		peertest.Check(t, err)
		var listing struct {
			Meta struct{ Hostvars map[string]map[string]any } `json:"_meta"`
		}
		peertest.Check(t, json.Unmarshal(output, &listing))
		peertest.Check(t, os.WriteFile("listing.json", output, 0o600))

		groups := map[string]string{}
		for _, ours := range []string{path, "listing.json"} {
			inv := newFleet(t, Defaults{Options: endpoint.Defaults()})
			peertest.Check(t, inv.ReadFile(ours, nil))
			peertest.Check(t, Check(inv.Devices))
			if got, want := slices.Sorted(slices.Values(Names(inv.Devices))), slices.Sorted(maps.Keys(listing.Meta.Hostvars)); !slices.Equal(got, want) {
				t.Fatalf("%s: got %v, want %v", ours, got, want)
			}
			for _, d := range inv.Devices {
				got, want := d.Vars(), map[string]string{}
				flattenJSON(want, "", listing.Meta.Hostvars[d.Name])
				memberOf := strings.Join(slices.Sorted(strings.SplitSeq(got["group"], ",")), ",")
				if ours == path {
					groups[d.Name] = memberOf
				}
				for _, column := range append(standardNames[:], "group", "telnet.transport") {
					delete(got, column)
				}
				if !maps.Equal(got, want) || memberOf != groups[d.Name] {
					t.Errorf("%s: %s:\n got %v in %s\nwant %v in %s", ours, d.Name, got, groups[d.Name], want, memberOf)
				}
			}
		}
	}
}

func flattenJSON(into map[string]string, prefix string, object map[string]any) {
	for key, value := range object {
		if nested, isNested := value.(map[string]any); isNested {
			flattenJSON(into, prefix+key+".", nested)
		} else if key != "ansible_group_priority" {
			into[strings.TrimSuffix(prefix+key, ".__ansible_unsafe")] = fmt.Sprint(value)
		}
	}
}

const writeWorkbooks = `
import datetime, openpyxl
book = openpyxl.Workbook()
book.active.append(["Read me first"])
old = book.create_sheet("Old")
old.sheet_state = "hidden"
old.append(["host"]); old.append(["192.0.2.99"])
sheet = book.create_sheet("Switches")
for row in (["Our switches"], [], ["Name", "IP Address", "Port", "Platform", "Password", "Bought"],
            ["sw1", "192.0.2.1", None, "Cisco IOS", 42, datetime.date(2020, 1, 2)], ["#sw2", "192.0.2.2"],
            ["Zürich", " 192.0.2.3 ", 2323.0, None, " a,\"b"]):
    sheet.append(row)
sheet["E4"].number_format = "0000"
more = book.create_sheet("Spares")
more.append(["host"]); more.append(["192.0.2.98"])
book.save("fleet.xlsx")
sheet["B4"] = "=A4"
book.save("formula.xlsx")
`

func TestWorkbookFromOpenpyxl(t *testing.T) {
	t.Chdir(t.TempDir())
	if exec.Command("/usr/bin/python3", "-c", writeWorkbooks).Run() != nil {
		peertest.Missing(t, "python3-openpyxl")
	}
	const want = `telnet sw1|192.0.2.1|23|cisco_ios||0042
telnet Zürich|192.0.2.3|2323|auto|| a,"b
warning: fleet.xlsx: numbers in the column "bought" are read as stored, not as shown; format it as text
warning: fleet.xlsx: the sheet "Spares" is left out, since only the first with devices is read
`
	if got := readAs(t, "fleet.xlsx"); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
	if got := readAs(t, "formula.xlsx"); !strings.Contains(got, `error: formula.xlsx:4: the column "ip_address" holds an error, or a formula`) {
		t.Errorf("got\n%s", got)
	}
}
