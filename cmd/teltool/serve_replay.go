package main

import (
	"context"
	"fmt"

	"github.com/teltool/teltool/internal/cast"
	"github.com/teltool/teltool/internal/textfile"
)

func (f *serveFlags) serveReplay(ctx context.Context) error {
	file, err := textfile.Read(f.replay, f.stdin)
	if err != nil {
		return err
	}
	recording, err := cast.Parse(file)
	if err != nil {
		return err
	}
	listening := false
	err = f.serveHandler(ctx, recording.Handler(func(d *cast.Departure) {
		fmt.Fprintf(f.stderr, "teltool: %s (from %s)\n", d, d.Client)
	}), &listening)
	if listening {
		return failed(err)
	}
	return err
}
