// Package workbook reads the cells of an .xlsx file as text. Unlike the small libraries for
// that, it sees number formats, so that a cell shown as 0042 is not read as 42, and it
// fails on a damaged sheet instead of returning the rows so far.
package workbook

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path"
	"strings"
)

// The limits of a workbook.
const (
	MaxUnpacked = 128 << 20 // bytes in the parts that are read
	maxCells    = 10_000_000
)

// Sheet is a visible sheet.
type Sheet struct {
	Name string
	Rows []Row // without the empty ones
	// MergesRows says that some cell spans several rows, and counts only for the first.
	MergesRows bool
}

// Row is a row of a sheet.
type Row struct {
	Number int
	Cells  []string
	Hidden bool
	// Reformatted lists the cells that a spreadsheet shows otherwise, such as dates.
	Reformatted []int
	// Broken lists the cells that hold an error, or a formula that was never calculated.
	Broken []int
}

type book struct {
	archive  *zip.Reader
	unpacked uint64
	cells    int
	strings  []string
	formats  []string // the number format of each style
}

// Read returns the visible sheets.
func Read(file io.ReaderAt, size int64) (sheets []Sheet, err error) {
	b := &book{}
	if b.archive, err = zip.NewReader(file, size); err != nil {
		return nil, errors.New("this is not an .xlsx workbook, or it has a password; save it as .xlsx without one, or as CSV")
	}
	targets := map[string]string{}
	err = b.each("xl/_rels/workbook.xml.rels", func(_ *xml.Decoder, e xml.StartElement) error {
		target := attribute(e, "Target")
		if !path.IsAbs(target) {
			target = path.Join("/xl", target)
		}
		targets[attribute(e, "Id")], targets[path.Base(attribute(e, "Type"))] = target[1:], target[1:]
		return nil
	})
	if part := targets["sharedStrings"]; err == nil && part != "" {
		err = b.each(part, b.addString)
	}
	if part := targets["styles"]; err == nil && part != "" {
		err = b.readFormats(part)
	}
	if err != nil {
		return nil, err
	}
	err = b.each("xl/workbook.xml", func(_ *xml.Decoder, e xml.StartElement) error {
		if e.Name.Local != "sheet" || strings.HasSuffix(strings.ToLower(attribute(e, "state")), "hidden") {
			return nil
		}
		sheet, err := b.readSheet(targets[attribute(e, "id")])
		sheet.Name = attribute(e, "name")
		sheets = append(sheets, sheet)
		return err
	})
	return sheets, err
}

// each calls use with every element of a part that use has not consumed.
func (b *book) each(part string, use func(*xml.Decoder, xml.StartElement) error) error {
	file, err := b.archive.Open(part)
	if err != nil {
		return fmt.Errorf("this is not an .xlsx workbook, or it is damaged: %w", err)
	}
	defer file.Close()
	if err := b.account(file); err != nil {
		return err
	}
	for d := xml.NewDecoder(file); ; {
		token, err := d.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return fmt.Errorf("the workbook is damaged: %s: %w", part, err)
		}
		if e, isStart := token.(xml.StartElement); isStart {
			if err := cmp.Or(b.count(1), use(d, e)); err != nil {
				return err
			}
		}
	}
}

// account adds a part's size to the total. archive/zip fails a part that exceeds its stated size.
func (b *book) account(file fs.File) error {
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if size := uint64(info.Size()); size <= MaxUnpacked-b.unpacked {
		b.unpacked += size
		return nil
	}
	return fmt.Errorf("unpacked, the workbook is larger than the limit of %d MiB; save the sheet as CSV", MaxUnpacked>>20)
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// richText is a string that may come in runs with different fonts.
type richText struct {
	Text string   `xml:"t"`
	Runs []string `xml:"r>t"`
}

func (t richText) String() string { return unescape(t.Text + strings.Join(t.Runs, "")) }

func (b *book) addString(d *xml.Decoder, e xml.StartElement) error {
	if e.Name.Local != "si" {
		return nil
	}
	var text richText
	if err := d.DecodeElement(&text, &e); err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	b.strings = append(b.strings, text.String())
	return nil
}

func (b *book) count(cells int) error {
	if b.cells += cells; b.cells > maxCells {
		return errors.New("the workbook has more than the limit of 10,000,000 cells; save the sheet as CSV")
	}
	return nil
}

func (b *book) readFormats(part string) error {
	codes := map[string]string{"": general, "0": general, "1": "0", "49": "@"}
	inCellStyles := false
	return b.each(part, func(_ *xml.Decoder, e xml.StartElement) error {
		switch e.Name.Local {
		case "numFmt":
			codes[attribute(e, "numFmtId")] = attribute(e, "formatCode")
		case "cellXfs", "cellStyleXfs":
			inCellStyles = e.Name.Local == "cellXfs"
		case "xf":
			if inCellStyles {
				b.formats = append(b.formats, codes[attribute(e, "numFmtId")])
			}
		}
		return nil
	})
}
