package listen_test

import (
	"testing"

	"github.com/teltool/teltool/internal/serve/listen"
)

func TestAddressIsLoopbackUnlessAHostIsNamed(t *testing.T) {
	for text, want := range map[string]string{
		"":           "127.0.0.1:23",
		"2323":       "127.0.0.1:2323",
		":0":         "127.0.0.1:0",
		"0.0.0.0":    "0.0.0.0:23",
		"gateway:24": "gateway:24",
		"::":         "[::]:23",
		"[::1]":      "[::1]:23",
		"[::1]:24":   "[::1]:24",
	} {
		if got := listen.Address(text, 23); got != want {
			t.Errorf("Address(%q) = %q, want %q", text, got, want)
		}
	}
}
