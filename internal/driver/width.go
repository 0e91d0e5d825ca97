package driver

import (
	"cmp"
	"context"
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/driver/dialog"
)

// defaultColumns is the width of a device that refuses to be told another.
const defaultColumns = 80

// width is what the device has been told of the terminal's width, by a command such as "terminal width 511".
type width struct {
	command string // less the number; empty if the platform has none, or it has been changed
	columns []int  // what the width may be
	earlier int    // what it surely is no longer
}

// note takes the outcome of a setup command.
func (w *width) note(command string, refused bool) {
	at := strings.LastIndexByte(command, ' ') + 1
	columns, err := strconv.Atoi(command[at:])
	if err != nil || !strings.HasSuffix(command[:at], "width ") {
		return
	}
	if w.command, w.columns = command[:at], []int{columns}; refused {
		w.columns = []int{defaultColumns}
	}
}

// change sets another width, once. A line that was folded then breaks elsewhere,
// or not at all, while one that only happens to be that long stays as it is.
func (w *width) change(ctx context.Context, d *Device) (changed bool, err error) {
	const otherStep = 10
	if w.command == "" {
		return false, nil
	}
	columns := cmp.Or(d.platform.Config.MaxWidth, w.columns[0]-otherStep)
	reply, err := d.exchange(ctx, dialog.Command{Text: w.command + strconv.Itoa(columns)})
	if w.command = ""; err != nil || columns == w.columns[0] {
		return false, err
	}
	if dialog.TrimBlankLines(reply.Output) == "" {
		w.earlier, w.columns = w.columns[0], nil
	}
	w.columns = append(w.columns, columns)
	return true, nil
}

// suspects returns the widths at which the device may fold lines, given that of the window.
func (w *width) suspects(window int) []int {
	if w.columns == nil {
		return []int{window}
	}
	return w.columns
}
