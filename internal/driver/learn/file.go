package learn

import (
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/lua51/literal"
)

// A fileWriter writes the fields of a platform file. Its comments are our own words, never the device's.
type fileWriter struct {
	strings.Builder
	indent string
}

func (w *fileWriter) comment(text string) { fmt.Fprintf(w, "%s-- %s\n", w.indent, text) }

// field writes nothing if there is no value.
func (w *fileWriter) field(name, value, comment string) {
	if value != "" {
		w.comment(comment)
		fmt.Fprintf(w, "%s%s = %s,\n", w.indent, name, value)
	}
}

func re(expression string) string {
	if expression == "" {
		return ""
	}
	return literal.Regexp(expression)
}

// list returns the table with an item for each expression, in a format such as "%s".
func (w *fileWriter) list(format string, expressions ...string) string {
	var items []string
	for _, expression := range expressions {
		if expression != "" {
			items = append(items, fmt.Sprintf(format, re(expression)))
		}
	}
	switch len(items) {
	case 0:
		return ""
	case 1:
		return "{ " + items[0] + " }"
	}
	newLine := "\n" + w.indent
	return "{" + newLine + "  " + strings.Join(items, ","+newLine+"  ") + "," + newLine + "}"
}

// file returns the platform file. Paged says that the device has a pager.
func (s *student) file(paged bool) string {
	var w fileWriter
	w.comment("Written by teltool learn. 'teltool platforms cisco_ios' prints a file with more of the fields.")
	w.comment("Not learnt, since that would change the device or takes a manual: configure, save, reboot,")
	w.comment("detect, and the secrets that --redact should mask beyond the usual ones.")
	for _, doubt := range s.doubts {
		w.comment("Take care: " + doubt + ".")
	}
	w.WriteString("---@type Platform\nreturn {\n  extends = \"generic\",\n  description = \"Learnt from a device\",\n")
	w.indent = "  "
	w.field("prompt", re(s.prompt), "The whole prompt. Its name may be any host's.")
	if s.unprivileged == "" {
		w.field("enable", "false", "The device needed no enable.")
	} else {
		w.field("enable", `{ command = "enable", unprivileged = `+re(s.unprivileged)+" }", "How to gain privilege, at a prompt that lacks it.")
	}
	w.field("pagers", w.list(`{ %s, " " }`, s.pagers...), "Where it stops in a long output, and the key that goes on.")
	if paged {
		w.comment(`It pages its output. If it has a command to stop that for one session, add: setup = { "…" },`)
	}
	w.field("errors", w.list("%s", s.refusal), "How it refused a command that it does not have.")
	w.field("configure", "{ unsupported = true }", "Changes are refused. To allow them, set this to false, and add enter, leave and prompt.")

	w.WriteString("  config = {\n")
	w.indent = "    "
	w.field("command", literal.String(s.command), "It shows the configuration.")
	w.field("preamble", w.list("%s", s.preamble...), "These come before it, and are not stored.")
	w.field("starts", re(s.starts), "One of its first lines.")
	w.field("ends", re(s.ends), "Its last line, which proves that it is whole.")
	w.field("trailer", w.list("%s", s.trailer), "These may follow the last line.")
	if s.grammar != "" {
		w.field("check", literal.String(string(s.grammar)), "The rule that a whole configuration keeps.")
	}
	w.field("volatile", w.list("%s", s.volatile...), "These change by themselves. They are stored, but do not count as a change.")
	w.field("secrets", w.list("%s", s.secrets...), "These are encrypted anew in each reading, so a new password counts as no change.")
	w.field("faults", w.list("%s", complaint), "Not seen, but usual: these show that a part is missing,")
	w.field("placeholders", w.list("%s", placeholder), "these that a value is hidden from the account,")
	w.field("boilerplate", w.list("%s", boilerplate), "and these alone that the account may see nothing.")
	w.WriteString("  },\n}\n")
	return w.String()
}
