//go:build unix

package console

import (
	"golang.org/x/sys/unix"
	"golang.org/x/term"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/client"
	"github.com/teltool/teltool/internal/pty"
)

func makeRaw(fd int) (*term.State, error) { return term.MakeRaw(fd) }

func readProfile(fd int, profile *Profile) {
	settings, err := unix.IoctlGetTermios(fd, pty.GetTermios)
	if err != nil {
		return // The usual keys will do.
	}
	for function, index := range map[engine.Function]int{
		engine.FuncInterrupt: unix.VINTR, engine.FuncAbort: unix.VQUIT, engine.FuncSuspend: unix.VSUSP,
		engine.FuncAbortOutput: unix.VDISCARD, engine.FuncAreYouThere: statusKey, engine.FuncEOF: unix.VEOF,
		engine.FuncEraseChar: unix.VERASE, engine.FuncEraseLine: unix.VKILL, engine.FuncEraseWord: unix.VWERASE,
		engine.FuncReprint: unix.VREPRINT, engine.FuncLiteralNext: unix.VLNEXT,
		engine.FuncXON: unix.VSTART, engine.FuncXOFF: unix.VSTOP,
		engine.FuncForward1: unix.VEOL, engine.FuncForward2: unix.VEOL2,
	} {
		switch {
		case index < 0:
		case settings.Cc[index] == 0 || settings.Cc[index] == 0xff: // Systems differ in which disables a key.
			profile.Keys[function] = client.Off
		default:
			profile.Keys[function] = client.Key(settings.Cc[index])
		}
	}
	profile.NoFlush = settings.Lflag&unix.NOFLSH != 0
	profile.Speed = engine.Speed{Transmit: speedOf(settings), Receive: speedOf(settings)}
}
