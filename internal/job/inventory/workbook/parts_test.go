package workbook

import (
	"archive/zip"
	"bytes"
	"io"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

// FuzzParts damages the parts round a sheet, which FuzzSheet leaves whole.
func FuzzParts(f *testing.F) {
	f.Add(`<workbook xmlns:r="r"><sheet name="A" state="visible" r:id="1"/></workbook>`,
		`<all><one Id="1" Target="/xl/a.xml"/><one Id="2" Type="x/sharedStrings" Target="s.xml"/><one Id="3" Type="x/styles" Target="f.xml"/></all>`,
		`<sst><si><r><t>sw</t></r><r><t>_x0031_</t></r></si></sst>`,
		`<s><numFmts><numFmt numFmtId="164" formatCode="0000"/></numFmts><cellXfs><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></s>`)
	f.Fuzz(func(t *testing.T, book, links, texts, formats string) {
		var file bytes.Buffer
		archive := zip.NewWriter(&file)
		for name, text := range map[string]string{
			"xl/workbook.xml": book, "xl/_rels/workbook.xml.rels": links, "xl/s.xml": texts, "xl/f.xml": formats,
			"xl/a.xml": `<sheet><row><c t="s"><v>0</v></c><c s="0"><v>45000</v></c><c s="1"><v>42</v></c></row></sheet>`,
		} {
			part, err := archive.CreateHeader(&zip.FileHeader{Name: name})
			peertest.Check(t, err)
			_, err = io.WriteString(part, text)
			peertest.Check(t, err)
		}
		peertest.Check(t, archive.Close())
		sheets, _ := Read(bytes.NewReader(file.Bytes()), int64(file.Len()))
		for _, sheet := range sheets {
			if len(sheet.Rows) > 1 {
				t.Errorf("one row became %v", sheet.Rows)
			}
		}
	})
}
