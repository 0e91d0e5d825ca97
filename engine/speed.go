package engine

import (
	"fmt"
	"strconv"
	"strings"
)

// Speed is a terminal's line speed in bits a second (RFC 1079).
type Speed struct{ Transmit, Receive int }

func terminalSpeedOption() textOption {
	return textOption{
		option: TerminalSpeed,
		get: func(t Terminal) string {
			if t.Speed == (Speed{}) {
				return ""
			}
			return fmt.Sprintf("%d,%d", t.Speed.Transmit, t.Speed.Receive)
		},
		set: func(t *Terminal, text string) {
			first, second, _ := strings.Cut(text, ",")
			transmit, err1 := strconv.ParseUint(first, 10, 31)
			receive, err2 := strconv.ParseUint(second, 10, 31)
			if err1 == nil && err2 == nil {
				t.Speed = Speed{Transmit: int(transmit), Receive: int(receive)}
			}
		},
	}
}
