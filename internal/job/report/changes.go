package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/teltool/teltool/internal/config"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/lua"
)

// wouldChange reports whether the job, as under --check, only worked out the commands that the device needs.
func (r *Result) wouldChange() bool {
	return r.Status == Changed && r.Diff == nil && r.Change != nil && len(r.Change.Applied) == 0 && len(r.Change.Commands) > 0
}

// changes returns what the job changed, with secrets masked: its diff, or else
// the lines that it applied and did not roll back, or those that it would send.
func (r *Result) changes() lua.Diff {
	var lines []string
	switch {
	case r.Diff != nil:
		return *r.Diff
	case r.wouldChange():
		lines = r.Change.Commands
	case r.Change != nil && !r.Change.RolledBack:
		for _, line := range r.Change.Applied {
			lines = append(lines, line.Text)
		}
	}
	if len(lines) == 0 {
		return lua.Diff{}
	}
	text := strings.Join(lines, "\n")
	added := strings.Count(text, "\n") + 1
	return lua.Diff{Unified: r.mask(fmt.Sprintf("@@ -0,0 +1,%d @@\n+%s\n", added, strings.ReplaceAll(text, "\n", "\n+"))), Added: added}
}

// maskedOutput returns the first whole lines of what the job printed, up to size bytes, with secrets masked.
func (r *Result) maskedOutput(size int) (text string, cut bool) {
	// A secret of several lines is known only by its end, so more is masked than is shown.
	const maxSecretSize = 16 << 10
	start, _ := io.ReadAll(io.LimitReader(r.Output.reader(), int64(size+maxSecretSize))) // Output.Err has failed the device.
	text, cut = firstLines(r.mask(string(start)), size)
	return text, cut || r.Output.size > int64(len(start))
}

func firstLines(text string, size int) (start string, cut bool) {
	if len(text) <= size {
		return text, false
	}
	return text[:strings.LastIndexByte(text[:size], '\n')+1], true
}

// syntax returns that of the device's platform. The name alone does not lead to a user's file.
func (r *Result) syntax() *config.Syntax {
	if !platform.IsAuto(r.ListedAs) {
		if listed, err := platform.Load(r.ListedAs); err == nil && listed.Name == r.Platform {
			return &listed.Syntax
		}
	}
	return platform.SyntaxOf(r.Platform)
}

// mask masks the secrets in a device's output, which may be a diff.
func (r *Result) mask(text string) string {
	if text == "" {
		return ""
	}
	syntax := r.syntax()
	text = syntax.Redact(text)
	if !strings.Contains("\n"+text, "\n+") && !strings.Contains("\n"+text, "\n-") {
		return text
	}
	// The signs of a diff hide the starts of lines from the patterns.
	var signs, lines []string
	for line := range strings.SplitSeq(text, "\n") {
		width := 0
		if line != "" && strings.IndexByte("+- ", line[0]) >= 0 {
			width = 1
		}
		signs, lines = append(signs, line[:width]), append(lines, line[width:])
	}
	if lines = strings.Split(syntax.Redact(strings.Join(lines, "\n")), "\n"); len(lines) == len(signs) {
		for at, sign := range signs {
			lines[at] = sign + lines[at]
		}
	}
	return strings.Join(lines, "\n")
}
