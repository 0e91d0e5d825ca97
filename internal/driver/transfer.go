package driver

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/shellfile"
	"github.com/teltool/teltool/internal/driver/xmodem"
	"github.com/teltool/teltool/internal/fault"
)

// MaxFileSize bounds a file in either direction. What is received is held in memory until it is known to be whole.
const MaxFileSize = 256 << 20

// The values of Platform.Transfer.
const (
	ShellTransfer = "shell" // as text, through a Unix shell
	UBootTransfer = "uboot" // into memory, with loady or loadx
)

// TransferOptions adjust an upload or a download.
type TransferOptions struct {
	// Progress, if set, is told how many bytes have gone. Its error stops the transfer.
	Progress func(done, total int64) error
	// Protocol is "xmodem" or "ymodem" for a boot loader, or empty for the best that it has.
	Protocol string
	// Binary calls use while the session carries every byte unchanged. A boot loader needs it.
	Binary func(ctx context.Context, use func(xmodem.Transfer) error) error
}

// A LocalFile is a file that is open for sending.
type LocalFile struct {
	*os.File
	Info os.FileInfo
}

// OpenLocal opens a regular file that is within the limit.
func OpenLocal(path string) (LocalFile, error) {
	info, err := os.Stat(path) // To open a pipe would block.
	switch {
	case err != nil:
		return LocalFile{}, err
	case !info.Mode().IsRegular():
		return LocalFile{}, fmt.Errorf("%s is not a regular file", path)
	case info.Size() > MaxFileSize:
		return LocalFile{}, fault.Errorf(fault.Limit, "%s is over the limit of %d bytes", path, MaxFileSize)
	}
	file, err := os.Open(path)
	return LocalFile{file, info}, err
}

// Source returns the file as package xmodem takes it.
func (f LocalFile) Source() xmodem.Source {
	return xmodem.Source{Name: filepath.Base(f.Name()), Size: f.Info.Size(), Reader: f}
}

// Upload copies a file to the device. remote is a path, or for a boot loader an address.
func (d *Device) Upload(ctx context.Context, file LocalFile, remote string, options TransferOptions) (err error) {
	source := file.Source()
	switch kind := d.platform.Transfer; {
	case kind == "":
		return d.cannot("upload a file")
	case kind == UBootTransfer:
		err = memoryLoad{d, options}.upload(ctx, source, remote)
	case options.Protocol != "":
		err = fault.Errorf(fault.Script, "a protocol can be chosen only for a boot loader, and platform %s is a shell", d.platform.Name)
	default:
		err = shellTransfer(d, options).Upload(ctx, shellfile.Source{Name: source.Name, Size: source.Size, Mode: file.Info.Mode(), Reader: file}, remote)
	}
	if err != nil {
		return fmt.Errorf("uploading to %q: %w", remote, err)
	}
	return nil
}

// Download returns a file of the device's.
func (d *Device) Download(ctx context.Context, remote string, options TransferOptions) ([]byte, error) {
	if d.platform.Transfer != ShellTransfer {
		return nil, d.cannot("download a file")
	}
	data, err := shellTransfer(d, options).Download(ctx, remote, MaxFileSize)
	if err != nil {
		return nil, fmt.Errorf("downloading %q: %w", remote, err)
	}
	return data, nil
}

func shellTransfer(d *Device, options TransferOptions) shellfile.Transfer {
	run := func(ctx context.Context, c shellfile.Command) (string, error) { return runWithInput(ctx, d, c) }
	return shellfile.Transfer{Run: run, Timeout: d.timeout, Progress: options.Progress}
}

// runWithInput judges nothing: the command reports its own status.
func runWithInput(ctx context.Context, d *Device, c shellfile.Command) (string, error) {
	if err := d.ready(ctx); err != nil {
		return "", err
	}
	command, typed := dialog.Command{Text: c.Text, Careful: true, Arbitrary: true}, false
	if c.Input != "" {
		// Echoed input may look like a prompt.
		command.IsWhole = func(output string) bool { return !typed || shellfile.IsFinished(output) }
		command.Intercept = func(tail dialog.Line) dialog.Move {
			if typed || !bytes.HasSuffix(tail.Text, []byte(shellfile.InputPrompt)) {
				return dialog.Move{}
			}
			return dialog.Move{Do: func() { typed = true; d.dialog.Type(c.Input) }}
		}
	}
	x := d.dialog.Exchange(command)
	err := d.await(ctx, x, d.timeout+c.Slow)
	if typed && d.dialog.State() == dialog.Running && !errors.Is(err, expect.ErrClosed) {
		interrupting, cancel := context.WithTimeout(context.WithoutCancel(ctx), time.Second)
		defer cancel()
		err = cmp.Or(err, d.session.Send(interrupting, interruptKey)) // It may be waiting for input that was lost.
	}
	return x.Reply().Output, err
}
