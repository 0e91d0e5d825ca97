//go:build linux

// Command telnetd times teltool's telnetd beside GNU inetutils', in one run:
//
//	go run ./bench/telnetd
//
// It needs Debian's inetutils-telnetd. Both daemons run the same small program
// on loopback, without privileges, and take turns at each measurement.
package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"text/tabwriter"
)

// program stands in for login(1): it prompts, and runs one line.
const program = "#!/bin/sh\nprintf '" + prompt + "'; read -r line; eval \"$line\"\n"

type settings struct {
	teltool, inetutils string
	rounds             int
	sizes
}

func main() {
	var s settings
	flag.StringVar(&s.teltool, "teltool", "", "the binary to time (default: build this checkout)")
	flag.StringVar(&s.inetutils, "inetutils", "/usr/sbin/telnetd", "GNU inetutils' telnetd")
	flag.IntVar(&s.rounds, "rounds", 5, "how often to take each figure; the median is shown")
	flag.IntVar(&s.logins, "logins", 200, "logins at once, for the memory figure")
	flag.IntVar(&s.mebibytes, "mib", 32, "MiB of text, for the throughput figure")
	flag.Parse()
	if err := run(s); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run(s settings) error {
	if min(s.rounds, s.logins, s.mebibytes) < 1 {
		return errors.New("-rounds, -logins and -mib must be at least 1")
	}
	if _, err := exec.LookPath(s.inetutils); err != nil {
		return fmt.Errorf("%w; install inetutils-telnetd", err)
	}
	dir, err := os.MkdirTemp("", "telnetd-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	if err := s.prepare(dir); err != nil {
		return err
	}

	flags := []string{"-h", "-E", filepath.Join(dir, "login") + " %h"}
	ours := slices.Concat([]string{s.teltool, "telnetd", "--log-file", os.DevNull}, flags)
	daemons := []*daemon{
		{name: "inetutils, from inetd", argv: append([]string{s.inetutils}, flags...)},
		{name: "teltool, from inetd", argv: ours},
		{name: "teltool --listen", argv: slices.Concat(ours, []string{"--listen", "0", "--max-conns-per-addr", "1024"}), listens: true},
	}
	for _, d := range daemons {
		if err := d.start(); err != nil {
			return fmt.Errorf("%s: %w", d.name, err)
		}
		defer d.stop()
	}
	return s.compare(daemons)
}

func (s *settings) prepare(dir string) error {
	line := []byte(" description a line of configuration, as long as most of them are\n")
	s.text = filepath.Join(dir, "text")
	err := errors.Join(
		os.Chmod(dir, 0o755),
		os.WriteFile(filepath.Join(dir, "login"), []byte(program), 0o755),
		os.WriteFile(s.text, bytes.Repeat(line, s.mebibytes<<20/len(line)+1), 0o644),
	)
	if err != nil || s.teltool != "" {
		return err
	}
	s.teltool = filepath.Join(dir, "teltool")
	build := exec.Command("go", "build", "-o", s.teltool, "github.com/teltool/teltool/cmd/teltool")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	return build.Run()
}

func (s settings) compare(daemons []*daemon) error {
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 3, ' ', tabwriter.AlignRight)
	fmt.Fprint(table, "\t")
	for _, d := range daemons {
		fmt.Fprint(table, d.name, "\t")
	}
	for _, figure := range []struct {
		title string
		take  func(*daemon) (float64, error)
	}{
		{"time to the prompt, ms", timeToPrompt},
		{"keystroke round trip, µs", keystroke},
		{"bulk output, MiB/s", s.throughput},
		{fmt.Sprintf("memory for %d logins, MiB", s.logins), s.memory},
	} {
		samples := make([][]float64, len(daemons))
		for range s.rounds {
			for i, d := range daemons {
				value, err := figure.take(d)
				if err != nil {
					return fmt.Errorf("%s: %s: %w", d.name, figure.title, err)
				}
				samples[i] = append(samples[i], value)
			}
		}
		fmt.Fprint(table, "\n", figure.title, "\t")
		for _, values := range samples {
			fmt.Fprintf(table, "%.1f\t", median(values))
		}
	}
	fmt.Fprintln(table)
	return table.Flush()
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}
