package main

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"
)

// newManPagesCommand is for packagers, and so is hidden.
func newManPagesCommand() *cobra.Command {
	return &cobra.Command{
		Use:    "manpages DIR",
		Hidden: true,
		Args:   operands("a folder", 1, 1),
		RunE:   func(cmd *cobra.Command, args []string) error { return failed(writeManPages(cmd.Root(), args[0])) },
	}
}

func writeManPages(cmd *cobra.Command, dir string) error {
	name, section := manPageOf(cmd)
	path := filepath.Join(dir, "man"+section, name+"."+section)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		return err
	}
	if err := os.WriteFile(path, manPage(cmd), 0o644); err != nil {
		return err
	}
	for _, child := range documented(cmd) {
		if err := writeManPages(child, dir); err != nil {
			return err
		}
	}
	return nil
}

func manPageOf(cmd *cobra.Command) (name, section string) {
	if name = strings.ReplaceAll(cmd.CommandPath(), " ", "-"); cmd.Name() == "telnetd" {
		return name, "8"
	}
	return name, "1"
}

func documented(parent *cobra.Command) (children []*cobra.Command) {
	for _, child := range parent.Commands() {
		if child.IsAvailableCommand() && !child.HasSubCommands() {
			children = append(children, child)
		}
	}
	return children
}

// manPage formats a command's help as a man page. cobra/doc would lose the flag groups.
func manPage(cmd *cobra.Command) []byte {
	var page bytes.Buffer
	name, section := manPageOf(cmd)
	fmt.Fprintf(&page, ".TH %s %s \"\" teltool \"teltool Manual\"\n.SH NAME\n%s \\- %s\n", roff(strings.ToUpper(name)), section, roff(name), roff(cmd.Short))
	for i, block := range strings.Split(strings.TrimSpace(cmd.UsageString()), "\n\n") {
		title, body, titled := strings.Cut(block, ":\n")
		if i == 0 {
			title = "Synopsis"
		}
		if titled {
			fmt.Fprintf(&page, ".SH %s\n%s", roff(strings.ToUpper(title)), entries(body))
		}
		if i == 0 && cmd.Long != "" {
			fmt.Fprintf(&page, ".SH DESCRIPTION\n%s\n", strings.ReplaceAll(roff(cmd.Long), "\n\\&\n", "\n.PP\n"))
		}
	}
	page.WriteString(".SH SEE ALSO\n")
	for _, other := range append(documented(cmd), cmd.Parent()) {
		if other != nil {
			name, section := manPageOf(other)
			fmt.Fprintf(&page, ".BR %s (%s),\n", roff(name), section)
		}
	}
	page.WriteString("and the manual in\n.IR /usr/share/doc/teltool/docs .\n")
	return page.Bytes()
}

// entries formats two-column lines as terms with definitions, and other lines unchanged.
func entries(lines string) (text string) {
	for line := range strings.Lines(lines) {
		if term, meaning, ok := strings.Cut(strings.TrimSpace(line), "  "); ok {
			text += fmt.Sprintf(".TP\n\\fB%s\\fR\n%s\n", roff(term), roff(strings.TrimSpace(meaning)))
		} else {
			text += roff(term) + "\n.br\n"
		}
	}
	return text
}

// roff escapes text, so that roff sees no requests, escapes or hyphens in it.
func roff(text string) string {
	return `\&` + strings.NewReplacer(`\`, `\e`, "-", `\-`, "\n", "\n\\&").Replace(text)
}
