package grid

import (
	"image/color"
	"strings"

	uv "github.com/charmbracelet/ultraviolet"
)

// maxBarHeight allows for a selected row that touches a header. Anything taller is a window.
const maxBarHeight = 2

// A Highlight is text that stands out, and where it starts, counted from 1.
type Highlight struct {
	Row, Col int
	Text     string
}

// A look is the background of a cell. The zero look is the terminal's own.
type look struct {
	reversed   bool
	background color.Color
}

// Highlights returns, from the top, the text that stands on a bar: in reverse
// video, or on another background than what is around it.
func (g *Grid) Highlights() (found []Highlight) {
	looks, fewReversed := g.looks()
	for y, row := range looks {
		for start, end := 0, 0; start < len(row); start = end {
			for end < len(row) && row[end] == row[start] {
				end++
			}
			// In a window that is all reversed, the bar has the terminal's own look.
			plain := row[start] == look{} && (start == 0 || end == len(row) || fewReversed && row[end].reversed)
			if plain || height(looks, y, (start+end)/2) > maxBarHeight && (!row[start].reversed || !fewReversed) {
				continue
			}
			text := g.text(y, start, end)
			if trimmed := strings.TrimLeft(text, " "); trimmed != "" {
				found = append(found, Highlight{y + 1, start + len(text) - len(trimmed) + 1, strings.TrimRight(trimmed, " ")})
			}
		}
	}
	return found
}

// looks also reports whether reverse video is rare enough to be a highlight wherever it is.
func (g *Grid) looks() (looks [][]look, fewReversed bool) {
	const rare = 10 // one cell in so many
	cols, reversed := g.terminal.Width(), 0
	looks = make([][]look, g.terminal.Height())
	for y := range looks {
		looks[y] = make([]look, cols)
		for x := range cols {
			switch cell := g.terminal.CellAt(x, y); {
			case cell == nil:
			case cell.Width == 0 && x > 0: // the second half of a wide character
				looks[y][x] = looks[y][x-1]
			case cell.Style.Attrs&uv.AttrReverse != 0:
				looks[y][x] = look{reversed: true}
				reversed++
			default:
				looks[y][x] = look{background: cell.Style.Bg}
			}
		}
	}
	return looks, reversed*rare < cols*len(looks)
}

// height counts the cells with the same look that adjoin one in its column, up to one more than a bar has.
func height(looks [][]look, y, x int) int {
	count := 1
	for _, step := range []int{-1, 1} {
		for at := y + step; 0 <= at && at < len(looks) && looks[at][x] == looks[y][x] && count <= maxBarHeight; at += step {
			count++
		}
	}
	return count
}
