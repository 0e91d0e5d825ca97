package main

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"
)

// maxSecretSize bounds a password that is piped in.
const maxSecretSize = 4096

// askSecret reads a line from standard input, without echo if that is a terminal.
func (p *process) askSecret(ctx context.Context, prompt string) (string, error) {
	read := func() ([]byte, error) { return readLine(p.stdin) }
	if file, ok := p.stdin.(*os.File); ok {
		fd := int(file.Fd())
		if state, err := term.GetState(fd); err == nil {
			defer term.Restore(fd, state) //nolint:errcheck // it matters only after Ctrl-C, which ends us anyway
			defer fmt.Fprintln(p.stderr)
			fmt.Fprint(p.stderr, prompt)
			read = func() ([]byte, error) { return term.ReadPassword(fd) }
		}
	}

	line, err := awaitLine(ctx, read)
	switch {
	case ctx.Err() != nil:
		return "", failed(ctx.Err())
	case err != nil:
		return "", fmt.Errorf("reading the password from standard input: %w", err)
	}
	return line, nil
}

// awaitLine waits for read, which cannot be interrupted, only as long as ctx lasts.
func awaitLine(ctx context.Context, read func() ([]byte, error)) (string, error) {
	var line []byte
	done := make(chan error, 1)
	go func() {
		var err error
		line, err = read()
		done <- err
	}()
	select {
	case <-ctx.Done():
		return "", ctx.Err()
	case err := <-done:
		return strings.TrimSuffix(string(line), "\r"), err
	}
}

// readLine reads no further than the line's end, since the rest is the script's.
func readLine(input io.Reader) (line []byte, err error) {
	for next := make([]byte, 1); len(line) <= maxSecretSize; line = append(line, next[0]) {
		if _, err = io.ReadFull(input, next); err != nil && len(line) == 0 {
			return nil, err
		}
		if err != nil || next[0] == '\n' {
			return line, nil
		}
	}
	return nil, fmt.Errorf("the line is longer than %d bytes", maxSecretSize)
}
