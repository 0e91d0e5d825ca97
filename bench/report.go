//go:build linux

package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// A row holds one workload's results, in the order of the clients.
type row struct {
	workload
	results []result
}

func (r row) ratio(client int) float64 {
	return r.results[client].wall.Seconds() / r.results[0].wall.Seconds()
}

func formatRatio(ratio float64) string {
	if ratio < 10 {
		return fmt.Sprintf("%.1f ×", ratio)
	}
	return fmt.Sprintf("%.0f ×", ratio)
}

// table returns the results in Markdown.
func table(clients []client, rows []row) string {
	text := "| Workload |"
	for _, c := range clients {
		text += " " + c.name + " |"
	}
	text += "\n|---|" + strings.Repeat("--:|", len(clients)) + "\n"
	for _, r := range rows {
		text += "| `" + r.name + "` |"
		for i, result := range r.results {
			switch milliseconds := result.wall.Seconds() * 1000; {
			case result.failure != "":
				text += " " + result.failure + " |"
			case i == 0 && milliseconds < 100:
				text += fmt.Sprintf(" %.1f ms |", milliseconds)
			case i == 0:
				text += fmt.Sprintf(" %.0f ms |", milliseconds)
			default:
				text += fmt.Sprintf(" %s, %d MiB |", formatRatio(r.ratio(i)), result.peakKiB>>10)
			}
		}
		text += "\n"
	}
	return text
}

// drawChart draws each ratio to the floor as a bar, on a logarithmic scale.
func drawChart(clients []client, rows []row) string {
	const width, left, decade, decades, line = 720, 190, 150, 3, 18
	rows = slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return r.job != oneReading }) // which all clients do
	height := 3*line + len(rows)*len(clients)*line
	var svg strings.Builder
	label := func(x float64, y int, anchor, text string) {
		fmt.Fprintf(&svg, `<text x="%.0f" y="%d" text-anchor="%s">%s</text>`+"\n", x, y, anchor, text)
	}
	fmt.Fprintf(&svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" font-family="sans-serif" font-size="12">`+"\n", width, height)
	svg.WriteString(`<rect width="100%" height="100%" fill="white"/>` + "\n")
	label(width/2, line, "middle", "Wall time, as a multiple of bare sockets; shorter is better")
	for power := range decades + 1 {
		x := left + power*decade
		fmt.Fprintf(&svg, `<path d="M%d %dV%d" stroke="#ddd"/>`+"\n", x, 2*line+4, height)
		label(float64(x), 2*line, "middle", fmt.Sprintf("%.0f ×", math.Pow10(power)))
	}
	y := 2 * line
	for _, r := range rows {
		y += line
		label(10, y+line, "start", r.name)
		for i := 1; i < len(clients); i++ {
			y += line
			length, text, colour := 0.0, r.results[i].failure, "#aab"
			if text == "" {
				length, text = max(1, decade*min(math.Log10(r.ratio(i)), decades)), formatRatio(r.ratio(i))
			}
			if clients[i].name == "teltool" {
				colour = "#06c"
			}
			label(left-8, y, "end", clients[i].name)
			fmt.Fprintf(&svg, `<rect x="%d" y="%d" width="%.0f" height="%d" fill="%s"/>`+"\n", left, y-line+6, length, line-4, colour)
			label(left+length+6, y, "start", text)
		}
	}
	return svg.String() + "</svg>\n"
}
