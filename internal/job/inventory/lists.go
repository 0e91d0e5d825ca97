package inventory

import (
	"errors"
	"fmt"
	"iter"
	"strings"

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

// readHostList reads one HOST or HOST:PORT a line.
func (in *reading) readHostList(file files.Text) error {
	in.format = "a list of hosts"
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
		if err := in.emit(row{line: number, header: h, cells: []string{host}}, nil); err != nil {
			return err
		}
	}
	return nil
}

// noHeader does not quote the line, which may hold a password.
func noHeader(line string) error {
	const problem = `expected one host a line, or a header with a column "host" or "ip"`
	for _, cell := range strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(delimiters+`"`, r) }) {
		if cell = trim(cell); suggest.Nearest(cell, []string{"host", "port"}) == "host" && len(cell) <= len("host")+1 {
			return fmt.Errorf(`%s; should %q be "host"?`, problem, cell)
		}
	}
	return errors.New(problem + "; add a first line such as name,host,platform, or name the columns with --columns")
}
