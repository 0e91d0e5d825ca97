package inventory

import (
	"errors"
	"fmt"
	"net/netip"
	"slices"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/job/inventory/foreign"
)

// row is one device as a file gives it. The cells match the header's columns.
type row struct {
	line    int
	header  *header
	cells   []string
	origins []foreign.Place // of the cells, if they are kept and may differ
}

// newRow makes a row of values, of which the later win. Unless hasAliases is set, a column
// such as "user" is only a variable.
func (inv *Inventory) newRow(line int, values foreign.Values, hasAliases bool) (r row, err error) {
	r = row{line: line, cells: make([]string, 0, len(values))}
	columns, places := make([]string, 0, len(values)), make(map[string]int, len(values))
	for _, v := range values {
		column := normalise(v.Column)
		at, found := places[column]
		if !found {
			at, places[column], columns, r.cells = len(columns), len(columns), append(columns, column), append(r.cells, "")
		}
		r.cells[at] = v.Text
		if inv.KeepOrigins {
			r.origins = slices.Grow(r.origins, 1)[:len(columns)]
			r.origins[at] = v.Place
		}
	}
	key := fmt.Sprint(hasAliases, strings.Join(columns, "\x00"))
	if r.header = inv.headers[key]; r.header != nil {
		return r, nil
	}
	if r.header, err = newHeader(columns); err != nil {
		return r, err
	}
	if r.header.isExact = !hasAliases; r.header.isExact {
		for column, name := range standardNames {
			r.header.standard[column] = slices.Index(columns, name)
		}
	}
	inv.headers[key] = r.header
	return r, nil
}

// values is the reverse of newRow.
func (r row) values(source string) (values foreign.Values) {
	for at, column := range r.header.columns {
		if column != "" {
			values = append(values, &foreign.Value{Column: column, Text: r.cells[at], Place: r.origin(source, at)})
		}
	}
	return values
}

func (r row) origin(source string, at int) foreign.Place {
	if at < len(r.origins) {
		return r.origins[at]
	}
	return foreign.Place{File: source, Line: r.line}
}

// withoutPrefixLength turns 192.0.2.1/24 into the address. It leaves a network, such as
// 192.0.2.0/24, to be refused.
func withoutPrefixLength(host string) string {
	if !strings.Contains(host, "/") {
		return host
	}
	prefix, err := netip.ParsePrefix(host)
	if err != nil || prefix == prefix.Masked() && prefix.Bits() < prefix.Addr().BitLen()-1 {
		return host
	}
	return prefix.Addr().String()
}

func (r row) cell(column standardColumn) string {
	if at := r.header.standard[column]; at != absent {
		return r.cells[at]
	}
	return ""
}

// named returns the cell of a normalised column, or "".
func (r row) named(column string) string {
	if at, found := r.header.index[column]; found {
		return r.cells[at]
	}
	return ""
}

// address returns the host, and the port if the row gives one in either place.
func (r row) address() (host string, port int, err error) {
	if r.cell(columnHost) == "" {
		return "", 0, errors.New("the host is missing")
	}
	if host, port, err = endpoint.SplitDevice(withoutPrefixLength(r.cell(columnHost))); err != nil || r.cell(columnPort) == "" {
		return host, port, err
	}
	listed, err := endpoint.ParsePort(wholeNumber(r.cell(columnPort)))
	if err == nil && port != 0 && port != listed {
		err = fmt.Errorf("the host says port %d, but the port column says %d", port, listed)
	}
	return host, listed, err
}

// wholeNumber turns a spreadsheet's 23.0 or 23,00 back into 23. It leaves 23,000 alone,
// since that may be a thousands separator.
func wholeNumber(text string) string {
	for _, fraction := range []string{".0", ".00", ",0", ",00"} {
		if whole, found := strings.CutSuffix(text, fraction); found {
			return whole
		}
	}
	return text
}

// checkCredentials refuses what would be typed as more than one line, or as an editing key.
func (r row) checkCredentials() error {
	for _, column := range []standardColumn{columnUsername, columnPassword, columnEnable} {
		if strings.ContainsFunc(r.cell(column), unicode.IsControl) {
			return fmt.Errorf("the %s column holds a line break or a control character", standardNames[column])
		}
	}
	return nil
}
