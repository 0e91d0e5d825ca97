package report

import (
	"bufio"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/text/printable"
)

// Prefixed prints each device's output with its name on every line, for grep and sort.
type Prefixed struct{ Console *Console }

// Report prints the device's lines together.
func (p Prefixed) Report(r *Result) error {
	return p.Console.printResults(func(stdout stream) error {
		return printLines(stdout, stdout.paint(bold, printable.Line(r.Name)+":")+" ", r.Output.reader())
	})
}

// Finish has nothing to add.
func (Prefixed) Finish(*Summary) error { return nil }

// printLines copies text with control characters escaped, and with prefix before each line.
func printLines(out io.Writer, prefix string, text io.Reader) error {
	lines := bufio.NewReader(text)
	for {
		line, err := lines.ReadString('\n')
		if line != "" {
			_, writeErr := fmt.Fprintf(out, "%s%s\n", prefix, strings.TrimSuffix(printable.Text(line), "\n"))
			err = cmp.Or(writeErr, err)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
	}
}

// Grouped prints each different output once, under the devices that gave it, when the run ends.
type Grouped struct {
	Console *Console
	Devices []string // in the order in which they are named

	outputs shelf             // by digest
	digests map[string]string // by device
}

// Report keeps the device's output, if it is new.
func (g *Grouped) Report(r *Result) error {
	if r.Output.size == 0 && (r.Status == Failed || r.Status == Skipped) {
		return nil
	}
	hash := sha256.New()
	if _, err := io.Copy(hash, r.Output.reader()); err != nil {
		return err
	}
	if g.digests == nil {
		g.digests = map[string]string{}
	}
	digest := string(hash.Sum(nil))
	g.digests[r.Name] = digest
	if _, known := g.outputs.pieces[digest]; known {
		return nil
	}
	return g.outputs.put(digest, func(out io.Writer) error {
		_, err := io.Copy(out, r.Output.reader())
		return err
	})
}

// Finish prints the groups, the largest first, so that the odd devices end up in view.
func (g *Grouped) Finish(*Summary) error {
	defer g.outputs.spool.discard()
	var order []string
	members := map[string][]string{}
	for _, device := range g.Devices {
		if digest, ok := g.digests[device]; ok {
			if members[digest] == nil {
				order = append(order, digest)
			}
			members[digest] = append(members[digest], printable.Line(device))
		}
	}
	slices.SortStableFunc(order, func(a, b string) int { return len(members[b]) - len(members[a]) })
	return g.Console.printResults(func(stdout stream) (err error) {
		for _, digest := range order {
			names := members[digest]
			fmt.Fprintln(stdout, stdout.paint(bold, fmt.Sprintf("== %s (%s) ==", strings.Join(names, ", "), Plural(len(names), "device"))))
			err = cmp.Or(err, printLines(stdout, "", g.outputs.get(digest)))
		}
		return err
	})
}
