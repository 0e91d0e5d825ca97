package main

import (
	"strings"
	"testing"
)

func TestTelnetHonoursTheFlushFlagsOfLinemode(t *testing.T) {
	t.Parallel()
	const interrupt, timingMark, dataMark = "\xff\xf4", "\xff\xfd\x06", "\xff\xf2"
	for flags, want := range map[string]string{"\x02": "", "\x22": timingMark, "\x42": dataMark, "\x62": timingMark + dataMark} {
		// The host makes ^A the interrupt key, with these flags.
		wire, _ := effect{opening: linemode + "\xff\xfa\x22\x03\x03" + flags + "\x01\xff\xf0", keys: "\x01", answer: "\xff\xfb\x06"}.observe(t, nil)
		if !strings.Contains(wire, interrupt+want+"\r\n") {
			t.Errorf("with the flags %q it sent %q", flags, wire)
		}
	}
}
