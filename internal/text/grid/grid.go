// Package grid keeps the rows and columns that a terminal would show, for programs
// that draw on the whole screen. It guards an emulator against whatever a peer sends.
package grid

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/charmbracelet/x/ansi"
	emulator "github.com/charmbracelet/x/vt"

	"github.com/teltool/teltool/internal/text/vt"
)

// MaxSide bounds both the columns and the rows, since a cell takes over 200 bytes.
const MaxSide = 500

type equivalent struct{ sent, drawn string }

// equivalents replace what the emulator gets wrong. None is longer than a character may be.
var equivalents = []equivalent{
	{"\x1b[u", "\x1b8"},          // It cannot restore the cursor so.
	{"\x1bE", "\r\x1bD"},         // It lacks "next line".
	{"\x1b[2J", "\x1b[1J\x1b[J"}, // It would not clear to the present background.
}

// A Grid is the screen of one terminal.
type Grid struct {
	terminal          *emulator.Emulator
	unfinished        []byte // the start of a character or a sequence
	queried           []vt.Position
	applicationCursor bool
}

// New returns an empty screen. Its size is cut to MaxSide.
func New(cols, rows int) *Grid {
	cols, rows = min(max(1, cols), MaxSide), min(max(1, rows), MaxSide)
	g := &Grid{terminal: emulator.NewEmulator(cols, rows)}
	g.terminal.SetScrollbackSize(1)
	// The emulator would block until its answers were read. The caller gives its own.
	if answers, ok := g.terminal.InputPipe().(io.Closer); ok {
		_ = answers.Close() // Closing a pipe cannot fail.
	}
	g.terminal.SetCallbacks(emulator.Callbacks{
		EnableMode:  func(mode ansi.Mode) { g.applicationCursor = g.applicationCursor || mode == ansi.ModeCursorKeys },
		DisableMode: func(mode ansi.Mode) { g.applicationCursor = g.applicationCursor && mode != ansi.ModeCursorKeys },
	})
	g.terminal.RegisterCsiHandler('n', func(params ansi.Params) bool {
		const position = 6
		if what, _, _ := params.Param(0, 0); what == position {
			g.queried = append(g.queried, g.Cursor())
		}
		return true
	})
	// The emulator panics in a region beyond the screen, and obeys a count of a billion.
	g.limitParams("rLMST", rows)
	g.limitParams("s@PXIZb", cols)
	return g
}

func (g *Grid) limitParams(finals string, limit int) {
	for _, final := range finals {
		g.terminal.RegisterCsiHandler(int(final), func(params ansi.Params) (handled bool) {
			for i, param := range params {
				if param.Param(0) > limit || param.Param(0) < 0 {
					params[i] = ansi.Param(limit)
				}
			}
			return false
		})
	}
}

// Draw takes the next part of the stream. It returns where the cursor stood at each query of that.
func (g *Grid) Draw(data []byte) (queried []vt.Position) {
	data = append(g.unfinished, data...)
	whole := len(data) - unfinishedLen(data)
	g.queried, g.unfinished = nil, bytes.Clone(data[whole:])
	text := replaceInvalid(data[:whole])
	for _, e := range equivalents {
		text = strings.ReplaceAll(text, e.sent, e.drawn)
	}
	for text != "" {
		end := len(text)
		if next := strings.IndexByte(text[1:], '\x1b'); next >= 0 {
			end = 1 + next
		}
		g.drawPiece(text[:end])
		text = text[end:]
	}
	return g.queried
}

// drawPiece loses one sequence and the text after it, if the emulator has a fault that is not yet known.
func (g *Grid) drawPiece(piece string) {
	defer func() {
		if recover() != nil {
			const cancel = "\x18"
			defer func() { _ = recover() }()
			_, _ = g.terminal.WriteString(cancel)
		}
	}()
	_, _ = g.terminal.WriteString(piece) // It fails only once it is closed.
}

// unfinishedLen returns how many bytes at the end of data must wait for more.
func unfinishedLen(data []byte) int {
	for n := 1; n < utf8.UTFMax && n <= len(data); n++ {
		end := data[len(data)-n:]
		starts := func(e equivalent) bool { return n < len(e.sent) && e.sent[:n] == string(end) }
		if !utf8.FullRune(end) || slices.ContainsFunc(equivalents, starts) {
			return n
		}
	}
	return 0
}

// replaceInvalid gives each byte that is not UTF-8 one cell, so that columns stay in place.
// The emulator would take some for controls.
func replaceInvalid(data []byte) string {
	if utf8.Valid(data) {
		return string(data)
	}
	return string(bytes.Runes(data))
}

// Lines returns each row, without the spaces at its end.
func (g *Grid) Lines() []string {
	lines := make([]string, g.terminal.Height())
	for y := range lines {
		lines[y] = strings.TrimRight(g.text(y, 0, g.terminal.Width()), " ")
	}
	return lines
}

func (g *Grid) text(y, from, to int) string {
	var text strings.Builder
	for x := from; x < to; {
		if cell := g.terminal.CellAt(x, y); cell != nil && cell.Width > 0 {
			text.WriteString(cell.Content)
			x += cell.Width
		} else {
			text.WriteByte(' ')
			x++
		}
	}
	return text.String()
}

// Cursor returns where the cursor is.
func (g *Grid) Cursor() vt.Position {
	cursor := g.terminal.CursorPosition()
	return vt.Position{Row: cursor.Y + 1, Col: cursor.X + 1}
}

// ApplicationCursor reports whether the peer has asked for the cursor keys' application mode.
func (g *Grid) ApplicationCursor() bool { return g.applicationCursor }
