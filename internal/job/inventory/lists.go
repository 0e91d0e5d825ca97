package inventory

import (
	"errors"
	"fmt"
	"iter"
	"net/netip"
	"strings"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/suggest"
)

// entries yields the numbered lines that are neither empty nor comments.
func entries(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			if line = trim(line); line != "" && line[0] != '#' && !yield(number, line) {
				return
			}
		}
	}
}

func firstEntry(text string) string {
	for _, line := range entries(text) {
		return line
	}
	return ""
}

// parseHostList reads one HOST or HOST:PORT a line.
func parseHostList(file files.Text, emit sink) error {
	h, err := newHeader([]string{"host"})
	if err != nil {
		return err
	}
	for number, line := range entries(file.Text) {
		host, _, _ := strings.Cut(line, "#")
		if host = strings.Trim(trim(host), `",;`); host == "" {
			continue
		}
		if strings.ContainsAny(host, ",;|\t ") {
			return file.Errorf(number, "%w", noHeader(line))
		}
		if !emit(row{number, h, []string{host}}, nil) {
			break
		}
	}
	return nil
}

// noHeader does not quote the line, which may hold a password.
func noHeader(line string) error {
	const problem = `this is not one host, and no header has a column "host" or "ip"`
	for _, cell := range strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(delimiters+`"`, r) }) {
		if cell = trim(cell); suggest.Nearest(cell, []string{"host", "port"}) == "host" && len(cell) <= len("host")+1 {
			return fmt.Errorf(`%s; should %q be "host"?`, problem, cell)
		}
	}
	return errors.New(problem + "; add a first line such as name,host,platform")
}

func looksLikeRouterDB(text string) bool {
	line, _, _ := strings.Cut(firstEntry(text), "#")
	line = strings.TrimRight(trim(line), ";")
	_, _, notAddress := endpoint.SplitAddress(line)
	_, last, _ := strings.Cut(line, ":")
	return strings.Contains(line, ";") ||
		notAddress != nil && strings.Trim(last, "0123456789") != "" && !strings.ContainsAny(line[:len(line)-len(last)], " ,\t[")
}

// parseRouterDB reads RANCID's HOST;TYPE;STATE[;COMMENT], also with colons, and
// Oxidized's NAME[:ADDRESS][:PORT]:MODEL[:USERNAME[:PASSWORD[:ENABLE]]].
func parseRouterDB(file files.Text, emit sink, isPlatform func(string) bool) error {
	h, err := newHeader([]string{"name", "host", "port", "platform", "username", "password", "enable"})
	if err != nil {
		return err
	}
	for number, line := range entries(file.Text) {
		cells, err := routerCells(line, isPlatform)
		if (cells != nil || err != nil) && !emit(row{number, h, cells}, err) {
			break
		}
	}
	return nil
}

// routerCells returns no cells for a router that RANCID would leave alone.
func routerCells(line string, isPlatform func(string) bool) ([]string, error) {
	const credentials = 3
	delimiter := ":"
	if before, _, found := strings.Cut(line, ";"); found {
		if _, _, err := endpoint.SplitAddress(trim(before)); err == nil {
			delimiter = ";"
		}
	}
	fields := strings.SplitN(line, delimiter, maxColumns)
	for at, field := range fields {
		fields[at] = trim(field)
	}
	take := func() (field string) {
		if len(fields) > 0 {
			field, fields = fields[0], fields[1:]
		}
		return field
	}
	nextIsPort := func() bool { return len(fields) > 1 && fields[0] != "" && strings.Trim(fields[0], "0123456789") == "" }

	name, host, port := "", take(), ""
	if len(fields) > 1 && !nextIsPort() && !isPlatform(fields[0]) {
		if _, err := netip.ParseAddr(fields[0]); err == nil || isPlatform(fields[1]) {
			name, host = host, take()
		}
	}
	if nextIsPort() {
		port = take()
	}
	cells := append(make([]string, 0, 4+credentials), name, host, port, take())
	if len(fields) > 0 {
		switch state := strings.ToLower(fields[0]); {
		case state == "up":
			fields = nil
		case state == "down" || delimiter == ";" && name == "":
			return nil, nil
		}
	}
	if cells = append(cells, take(), take(), take()); !allEmpty(fields) {
		return nil, errors.New("too many fields; if a password holds a colon, use CSV or YAML")
	}
	return cells, nil
}
