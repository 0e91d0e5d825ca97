package endpoint

import (
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"

	"github.com/teltool/teltool/internal/text/suggest"
)

// encodings is a list of our own because the indexes of x/text build large
// maps whenever the program starts.
var encodings = []struct {
	names    string
	encoding encoding.Encoding
}{
	{"utf-8 ascii", nil},
	{"latin1 iso-8859-1", charmap.ISO8859_1},
	{"latin2 iso-8859-2", charmap.ISO8859_2},
	{"iso-8859-5", charmap.ISO8859_5},
	{"iso-8859-7", charmap.ISO8859_7},
	{"iso-8859-9", charmap.ISO8859_9},
	{"latin9 iso-8859-15", charmap.ISO8859_15},
	{"cp437 ibm437", charmap.CodePage437},
	{"cp850 ibm850", charmap.CodePage850},
	{"cp866 ibm866", charmap.CodePage866},
	{"cp1250 windows-1250", charmap.Windows1250},
	{"cp1251 windows-1251", charmap.Windows1251},
	{"cp1252 windows-1252", charmap.Windows1252},
	{"koi8-r", charmap.KOI8R},
	{"koi8-u", charmap.KOI8U},
	{"gbk gb2312", simplifiedchinese.GBK},
	{"gb18030", simplifiedchinese.GB18030},
	{"big5", traditionalchinese.Big5},
	{"shift_jis sjis", japanese.ShiftJIS},
	{"euc-jp", japanese.EUCJP},
	{"euc-kr", korean.EUCKR},
}

func parseEncoding(text string) (encoding.Encoding, error) {
	var names []string
	wanted := withoutDashes(text)
	for _, known := range encodings {
		for name := range strings.FieldsSeq(known.names) {
			if strings.EqualFold(withoutDashes(name), wanted) {
				return known.encoding, nil
			}
			names = append(names, name)
		}
	}
	return nil, suggest.Unknown("encoding", text, names)
}

func withoutDashes(name string) string {
	return strings.ReplaceAll(strings.ReplaceAll(name, "-", ""), "_", "")
}
