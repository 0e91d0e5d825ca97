package page

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// reader uses a page in a frame, since the page's policy admits no other script, and writes down what it sees.
const reader = `<iframe src="page.html"></iframe><script>
onload = () => {
  const page = frames[0].document, seen = [];
  const look = () => seen.push([...page.querySelectorAll("tbody")].map((row) => row.rows[0].cells[0].textContent).join(" "));
  const type = (text) => { const filter = page.querySelector("input"); filter.value = text; filter.oninput(); };
  look();
  page.querySelectorAll("th")[1].click(); look();
  page.querySelector(".more").click(); page.querySelector("th").click(); page.querySelector("th").click(); look();
  type("SW1 odd"); look();
  const shown = () => page.querySelector("ins").checkVisibility();
  seen.push(shown()); page.querySelector("tbody tr").click(); seen.push(shown());
  document.body.textContent = seen.join("|");
};
</script>`

func TestRowsSortFilterAndOpenInChromium(t *testing.T) {
	chromium, dir := peertest.Need(t, "chromium", "chromium"), t.TempDir()
	table := Table{Columns: []string{"Device", "Lines", "Kind"}}
	for n := 1; n <= 12; n++ {
		table.Rows = append(table.Rows, Row{
			Cells:   []Cell{Text(fmt.Sprint("sw", n)), Number(1006-n, ""), Text([]string{"even", "odd"}[n%2])},
			Details: []Detail{{Text: "+new\n", IsDiff: true}},
		})
	}
	peertest.Check(t, (&Page{Tables: []Table{table}}).Write(filepath.Join(dir, "page.html")))
	peertest.Check(t, os.WriteFile(filepath.Join(dir, "reader.html"), []byte(reader), 0o600))

	browser := exec.CommandContext(t.Context(), chromium, "--headless", "--disable-gpu", "--no-first-run", "--user-data-dir="+filepath.Join(dir, "profile"),
		"--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND",
		"--allow-file-access-from-files", "--dump-dom", "file://"+filepath.Join(dir, "reader.html"))
	if os.Geteuid() == 0 {
		browser.Args = append(browser.Args, "--no-sandbox") // or it will not start
	}
	want := "sw1 sw2 sw3 sw4 sw5 sw6 sw7 sw8 sw9 sw10|sw12 sw11 sw10 sw9 sw8 sw7 sw6 sw5 sw4 sw3|" +
		"sw12 sw11 sw10 sw9 sw8 sw7 sw6 sw5 sw4 sw3 sw2 sw1|sw11 sw1|false|true"
	if got := peertest.Output(t, browser); !strings.Contains(got, want) {
		t.Errorf("wanted %s in\n%s", want, got)
	}
}
