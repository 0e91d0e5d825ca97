package shell

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/printable"
)

// maxRC limits the size of .telnetrc, since each line may print an error.
const maxRC = 1 << 20

// rcLine is a line of .telnetrc that applies to a connection, or has an error.
type rcLine struct {
	number  int
	command string
	err     error
}

// parseRC returns the commands of the entries for a host, in the file's order.
// An entry is named DEFAULT, HOST or HOST:PORT.
func parseRC(text, host string, port int) (lines []rcLine) {
	inEntry, applies := false, false
	for i, line := range strings.Split(text, "\n") {
		command := strings.TrimSpace(line)
		if command == "" || command[0] == '#' {
			continue
		}
		if line[0] != ' ' && line[0] != '\t' {
			name := strings.Fields(command)[0]
			command, inEntry = strings.TrimSpace(command[len(name):]), true
			applies = strings.EqualFold(name, "DEFAULT") || strings.EqualFold(name, host) ||
				strings.EqualFold(name, host+":"+strconv.Itoa(port))
		}
		if !inEntry {
			lines = append(lines, rcLine{number: i + 1, err: errors.New("the command comes before any host name or DEFAULT")})
		} else if applies && command != "" {
			lines = append(lines, rcLine{number: i + 1, command: command})
		}
	}
	return lines
}

// runRC carries out ~/.telnetrc. A bad line is reported, and the rest run.
func (p *program) runRC(ctx context.Context, request transport.Request) {
	home := cmp.Or(p.Getenv("HOME"), p.Getenv("USERPROFILE"))
	if home == "" || p.settings.On(client.SkipRC) {
		return
	}
	file, err := files.ReadText(filepath.Join(home, ".telnetrc"), nil)
	if len(file.Text) > maxRC {
		err = fmt.Errorf("%s is larger than the limit of %d MiB", file.Name, maxRC>>20)
	}
	if err != nil {
		if !errors.Is(err, fs.ErrNotExist) {
			fmt.Fprintln(p.console.Err(), printable.Line(err.Error()))
		}
		return
	}
	if file.Guess != "" {
		fmt.Fprintln(p.console.Err(), printable.Line(file.Guess))
	}
	p.inRC = true
	defer func() { p.inRC = false }()
	for _, line := range parseRC(file.Text, request.Host, request.Port) {
		if p.done || ctx.Err() != nil {
			return
		}
		if line.err == nil {
			_, line.err = p.execute(ctx, line.command)
		}
		if line.err != nil {
			fmt.Fprintf(p.console.Err(), "%s:%d: %s\n", printable.Line(file.Name), line.number, formatError(line.err))
		}
	}
}
