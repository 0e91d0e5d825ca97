//go:build linux

package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"net"
	"time"

	"github.com/teltool/teltool/engine"
)

const (
	prompt      = "ready> "
	connections = 10   // in one round of timeToPrompt
	keys        = 2000 // in one round of keystroke
	readTimeout = 2 * time.Minute
)

type sizes struct {
	logins, mebibytes int
	text              string // the path of that much text
}

// logIn connects as an xterm would, and waits for the prompt.
func logIn(d *daemon) (*engine.Conn, error) {
	socket, err := net.Dial("tcp", d.address)
	if err != nil {
		return nil, err
	}
	conn := engine.Client(socket, engine.Config{
		Terminal: engine.Terminal{Type: "xterm", Cols: 80, Rows: 24, Speed: engine.Speed{Transmit: 38400, Receive: 38400}},
	})
	if err := errors.Join(conn.SetReadDeadline(time.Now().Add(readTimeout)), await(conn, prompt)); err != nil {
		conn.Close()
		return nil, err
	}
	return conn, nil
}

func await(conn io.Reader, text string) error {
	var seen []byte
	for buffer := make([]byte, 256); !bytes.Contains(seen, []byte(text)); {
		n, err := conn.Read(buffer)
		if seen = append(seen, buffer[:n]...); err != nil {
			return fmt.Errorf("waiting for %q after %q: %w", text, seen, err)
		}
	}
	return nil
}

// medianTime returns the median time of an action, in the given unit.
func medianTime(times int, unit time.Duration, action func() error) (float64, error) {
	samples := make([]float64, times)
	for i := range samples {
		start := time.Now()
		if err := action(); err != nil {
			return 0, err
		}
		samples[i] = float64(time.Since(start)) / float64(unit)
	}
	return median(samples), nil
}

func timeToPrompt(d *daemon) (float64, error) {
	return medianTime(connections, time.Millisecond, func() error {
		conn, err := logIn(d)
		if err != nil {
			return err
		}
		return conn.Close()
	})
}

// keystroke times a key's way to a program that echoes it, and back.
func keystroke(d *daemon) (float64, error) {
	conn, err := logIn(d)
	if err != nil {
		return 0, err
	}
	defer conn.Close()
	fmt.Fprint(conn, "stty raw -echo; echo set$((0)); exec cat\r")
	if err := await(conn, "set0\n"); err != nil {
		return 0, err
	}
	key := []byte{0}
	return medianTime(keys, time.Microsecond, func() error {
		_, err := io.WriteString(conn, "k")
		for key[0] = 0; key[0] != 'k' && err == nil; {
			_, err = conn.Read(key)
		}
		return err
	})
}

func (s sizes) throughput(d *daemon) (float64, error) {
	conn, err := logIn(d)
	if err != nil {
		return 0, err
	}
	defer conn.Close()
	start := time.Now()
	// The program stays, since inetutils may drop the end of the output otherwise.
	fmt.Fprintf(conn, "cat %s; read -r line\r", s.text)
	for left, buffer := s.mebibytes<<20, make([]byte, 64<<10); left > 0; {
		n, err := conn.Read(buffer)
		if left -= n; err != nil {
			return 0, err
		}
	}
	return float64(s.mebibytes) / time.Since(start).Seconds(), nil
}

func (s sizes) memory(d *daemon) (float64, error) {
	for range s.logins {
		conn, err := logIn(d)
		if err != nil {
			return 0, err
		}
		defer conn.Close()
	}
	return float64(d.kibibytes()) / 1024, nil
}
