package main

import (
	"context"
	"fmt"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/asciicast"
)

func (f *serveFlags) serveReplay(ctx context.Context) error {
	file, err := files.ReadText(f.replay, f.stdin)
	if err != nil {
		return err
	}
	recording, err := asciicast.Parse(file)
	if err != nil {
		return err
	}
	recording.IsProbe = platform.IsProbe
	listening := false
	err = f.serveHandler(ctx, recording.Handler(func(d *asciicast.Departure) {
		fmt.Fprintf(f.stderr, "teltool: %s (from %s)\n", d, d.Client)
	}), &listening)
	if listening {
		return failed(err)
	}
	return err
}
