package driver

import (
	"bytes"
	"context"
	"fmt"
	"hash/crc32"
	"io"
	"strings"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/driver/xmodem"
	"github.com/teltool/teltool/internal/fault"
)

var (
	memoryAddress  = pattern.Lazy(`^(?:0[xX])?[0-9A-Fa-f]{1,16}$`)
	loaderVariable = pattern.Lazy(`^\$(?:\w+|\{\w+\})$`)
)

// A memoryLoad puts a file into U-Boot's memory.
type memoryLoad struct {
	device *Device
	TransferOptions
}

func (m memoryLoad) upload(ctx context.Context, file xmodem.Source, address string) (err error) {
	if loaderVariable.MatchString(address) {
		if address, err = m.device.Run(ctx, "echo "+address, RunOptions{}); err != nil {
			return err
		}
	}
	switch {
	case !memoryAddress.MatchString(address): // U-Boot would take it for address 0, or for its default.
		return fault.Errorf(fault.Script, "a boot loader needs an address, such as 0x40200000 or $loadaddr, and %q is none", address)
	case file.Size == 0:
		return fault.Errorf(fault.Script, "%s is empty", file.Name)
	}
	sum := crc32.NewIEEE()
	file.Reader = io.TeeReader(file.Reader, sum)

	if m.Protocol != "xmodem" {
		err = m.load(ctx, "loady "+address, func(t xmodem.Transfer) error { return t.SendYMODEM(ctx, file) })
	}
	if m.Protocol == "xmodem" || m.Protocol == "" && isRefusal(err) {
		err = m.load(ctx, "loadx "+address, func(t xmodem.Transfer) error { return t.SendXMODEM(ctx, file, xmodem.LargeBlock) })
	}
	if err != nil {
		return err
	}
	return m.verify(ctx, fmt.Sprintf("crc32 %s %x", address, file.Size), sum.Sum32())
}

// load gives a command that receives, sends to it, and waits for the prompt.
func (m memoryLoad) load(ctx context.Context, command string, send func(xmodem.Transfer) error) error {
	d := m.device
	if err := d.ready(ctx); err != nil {
		return err
	}
	return m.Binary(ctx, func(t xmodem.Transfer) error {
		reply, err := d.exchange(ctx, dialog.Command{Text: command, Careful: true, Intercept: m.atRequestForData})
		if err != nil {
			return err
		}
		if d.dialog.State() == dialog.Ready {
			return d.dialog.Refused(command, dialog.TrimBlankLines(reply.Output))
		}
		t.Progress = m.Progress
		if err := send(t); err != nil {
			return err
		}
		return d.catchUp(ctx)
	})
}

// atRequestForData ends the exchange at the receiver's first C, and leaves that for the sender.
func (m memoryLoad) atRequestForData(tail dialog.Line) dialog.Move {
	d := m.device
	if len(tail.Text) == 0 || len(bytes.Trim(tail.Text, "C")) > 0 {
		return dialog.Move{}
	}
	return dialog.Move{After: d.dialog.Settle() / 4, Do: func() {
		d.session.Unread([]byte("C"))
		d.dialog.Finish(nil)
	}}
}

func (m memoryLoad) verify(ctx context.Context, command string, want uint32) error {
	d := m.device
	output, err := d.Run(ctx, command, RunOptions{})
	switch {
	case isRefusal(err):
		d.warnf("each block arrived whole, but the memory could not be checked: %s", err.Error())
	case err != nil:
		return err
	case !strings.Contains(output, fmt.Sprintf("==> %08x", want)):
		return d.dialog.Errorf(fault.Incomplete, "the memory does not hold the file, whose CRC-32 is %s: %q", fmt.Sprintf("%08x", want), output)
	}
	return nil
}
