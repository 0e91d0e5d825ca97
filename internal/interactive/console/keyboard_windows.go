package console

import (
	"context"
	"io"
	"os"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/sys/windows"
)

// newKeySource reads a console's events. Reading it as a file would take Ctrl-Z for the end of
// the input, and would leave a read pending that takes keys meant for a subshell.
func newKeySource(stdin io.Reader) keySource {
	fd := terminalOf(stdin)
	if fd < 0 {
		return anyKeySource(stdin)
	}
	keys := &consoleKeys{handle: windows.Handle(fd), readInput: windows.NewLazySystemDLL("kernel32.dll").NewProc("ReadConsoleInputW")}
	return keys.read
}

type consoleKeys struct {
	handle    windows.Handle
	readInput *windows.LazyProc
	firstHalf rune   // of a surrogate pair, or 0
	typed     []byte // and not yet read
}

// inputRecord is INPUT_RECORD, as it is for a key.
type inputRecord struct {
	kind, _                         uint16
	down                            int32
	repeats, virtualKey, _, unicode uint16
	modifiers                       uint32
}

func (k *consoleKeys) read(ctx context.Context, p []byte) (int, error) {
	for len(k.typed) == 0 {
		if err := awaitInput(ctx, k.handle); err != nil {
			return 0, err
		}
		var (
			records [256]inputRecord
			count   uint32
		)
		ok, _, err := k.readInput.Call(uintptr(k.handle), uintptr(unsafe.Pointer(&records)), uintptr(len(records)), uintptr(unsafe.Pointer(&count)))
		if ok == 0 {
			return 0, os.NewSyscallError("ReadConsoleInput", err)
		}
		for _, record := range records[:count] {
			k.add(record)
		}
	}
	n := copy(p, k.typed)
	k.typed = k.typed[n:]
	return n, nil
}

func (k *consoleKeys) add(record inputRecord) {
	if !record.isCharacter() {
		return
	}
	char := rune(record.unicode)
	if utf16.IsSurrogate(char) {
		if k.firstHalf == 0 {
			k.firstHalf = char
			return
		}
		char = utf16.DecodeRune(k.firstHalf, char)
	}
	k.firstHalf = 0
	for range max(record.repeats, 1) {
		k.typed = utf8.AppendRune(k.typed, char)
	}
}

// isCharacter reports whether the event types something. In raw mode the console itself turns
// keys such as the arrows into the characters of their escape sequences.
func (r inputRecord) isCharacter() bool {
	const (
		ctrl = windows.LEFT_CTRL_PRESSED | windows.RIGHT_CTRL_PRESSED
		alt  = windows.LEFT_ALT_PRESSED | windows.RIGHT_ALT_PRESSED
	)
	switch {
	case r.kind != windows.KEY_EVENT:
		return false
	case r.down == 0: // A number typed with Alt arrives when Alt is released.
		return r.virtualKey == windows.VK_MENU && r.unicode != 0
	case r.unicode == 0: // Ctrl-@ and Ctrl-Space type NUL.
		return r.modifiers&ctrl != 0 && r.modifiers&alt == 0 && (r.virtualKey == '2' || r.virtualKey == windows.VK_SPACE)
	}
	return true
}

func awaitInput(ctx context.Context, console windows.Handle) error {
	woken, err := windows.CreateEvent(nil, 1, 0, nil)
	if err != nil {
		return os.NewSyscallError("CreateEvent", err)
	}
	defer windows.CloseHandle(woken) //nolint:errcheck // nothing is lost with an event
	set := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		_ = windows.SetEvent(woken) // It fails only on a bad handle.
		close(set)
	})
	_, err = windows.WaitForMultipleObjects([]windows.Handle{woken, console}, false, windows.INFINITE)
	if !stop() {
		<-set // before its handle is closed
		return context.Cause(ctx)
	}
	return os.NewSyscallError("WaitForMultipleObjects", err)
}
