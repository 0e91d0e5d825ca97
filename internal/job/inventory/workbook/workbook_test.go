package workbook

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// readSheetXML reads a workbook with one sheet, which claims to have the given size unless that is 0.
func readSheetXML(t testing.TB, rows string, size uint64) ([]Sheet, error) {
	var file bytes.Buffer
	archive := zip.NewWriter(&file)
	for name, text := range map[string]string{
		"xl/workbook.xml":            `<workbook xmlns:r="r"><sheet name="A" r:id="1"/></workbook>`,
		"xl/_rels/workbook.xml.rels": `<all><one Id="1" Target="/xl/a.xml"/><one Id="2" Type="x/sharedStrings" Target="s.xml"/></all>`,
		"xl/s.xml":                   `<sst><si><r><t>sw</t></r><r><t>_x0031_</t></r><rPh><t>spoken</t></rPh></si></sst>`,
		"xl/a.xml":                   "<sheet>" + rows + "</sheet>",
	} {
		create := archive.CreateHeader
		if name == "xl/a.xml" && size > 0 {
			create = archive.CreateRaw
		}
		part, err := create(&zip.FileHeader{Name: name, UncompressedSize64: size, CompressedSize64: uint64(len(text))})
		peertest.Check(t, err)
		_, err = io.WriteString(part, text)
		peertest.Check(t, err)
	}
	peertest.Check(t, archive.Close())
	return Read(bytes.NewReader(file.Bytes()), int64(file.Len()))
}

var cases = []struct {
	rows string
	size uint64
	want string
}{
	{rows: `<row r="7"><c r="B7" t="s"><v>0</v></c><c t="inlineStr"><is><r><t>a</t></r><r><t>b</t></r></is></c><c><v>1.1000000000000001</v></c></row>`, want: "{7 [ sw1 ab 1.1] false [] []}"},
	{rows: `<row hidden="1"><c t="e"><v>#N/A</v></c><c><v>1.2E+20</v></c></row>`, want: "{1 [#ERROR 1.2E+20] true [1] [0]}"},
	{rows: `<row><c t="s"><v>-1</v></c></row>`, want: "a text that is missing"},
	{rows: `<row><c r="XFE1"><v>1</v></c></row>`, want: "out of place"},
	{rows: `<row><c><v>1</v></c></row><row>`, want: "damaged"},
	{size: MaxUnpacked, want: "limit of 128 MiB"},
	{rows: strings.Repeat("<row/>", 1000), size: 10, want: "damaged"},
}

func TestRead(t *testing.T) {
	for _, c := range cases {
		sheets, err := readSheetXML(t, c.rows, c.size)
		if got := fmt.Sprint(sheets, err); !strings.Contains(got, c.want) {
			t.Errorf("%.80s: got %s, want %s", c.rows, got, c.want)
		}
	}
}

func FuzzSheet(f *testing.F) {
	for _, c := range cases {
		f.Add(c.rows)
	}
	f.Fuzz(func(t *testing.T, rows string) {
		sheets, _ := readSheetXML(t, rows, 0)
		for _, sheet := range sheets {
			for _, row := range sheet.Rows {
				if len(row.Cells) == 0 || len(row.Cells) > maxColumns {
					t.Errorf("a row has %d cells", len(row.Cells))
				}
			}
		}
	})
}
