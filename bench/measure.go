//go:build linux

package main

import (
	"bufio"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

type bench struct {
	programs string // the folder that they were built in
	clients  []client
	runs     int
	limit    time.Duration
}

// A result is what one client took, or why that does not count.
type result struct {
	wall    time.Duration
	peakKiB int64 // of its largest process
	failure string
}

// notTimed stands for the result of a client that has no command for a job.
const notTimed = "–"

// A testDevice is a running device, with its port and the digest of its configuration.
type testDevice struct {
	workload
	port, digest string
	output       io.Reader
}

// time returns each client's median. Clients run in rotation, so that load on the machine
// affects all alike.
func (b *bench) time(ctx context.Context, w workload) ([]result, error) {
	device := exec.CommandContext(ctx, filepath.Join(b.programs, "device"), fmt.Sprint("-size=", w.size), fmt.Sprint("-latency=", w.latency))
	stdout, err := device.StdoutPipe()
	if err = cmp.Or(err, device.Start()); err != nil {
		return nil, err
	}
	defer func() { _, _ = device.Process.Kill(), device.Wait() }()
	s := testDevice{workload: w, output: stdout}
	if _, err := fmt.Fscan(stdout, &s.port, &s.digest); err != nil {
		return nil, fmt.Errorf("the device did not start: %w", err)
	}

	samples := make([][]result, len(b.clients))
	for range max(1, b.runs) {
		for i, c := range b.clients {
			if len(samples[i]) > 0 && samples[i][0].failure != "" {
				continue
			}
			sample, err := b.runOnce(ctx, c, s)
			if err = cmp.Or(ctx.Err(), err); err != nil {
				return nil, err
			}
			if sample.failure != "" {
				samples[i] = nil
			}
			samples[i] = append(samples[i], sample)
		}
	}
	medians := make([]result, len(samples))
	for i, runs := range samples {
		slices.SortFunc(runs, func(a, b result) int { return cmp.Compare(a.wall, b.wall) })
		medians[i] = runs[len(runs)/2]
	}
	return medians, nil
}

func (b *bench) runOnce(ctx context.Context, c client, s testDevice) (result, error) {
	if c.commands[s.job] == "" {
		return result{failure: notTimed}, nil
	}
	out, err := os.MkdirTemp("/dev/shm", "bench") // so that no disk is timed
	if err != nil {
		return result{}, err
	}
	defer os.RemoveAll(out)
	if err := s.writeInputs(out); err != nil {
		return result{}, err
	}
	if s.job == sameBackup {
		if first := b.runIn(ctx, out, c, s); first.failure != "" {
			return first, nil
		}
	}
	return b.runIn(ctx, out, c, s), nil
}

func (s testDevice) writeInputs(out string) error {
	rows, lines := []byte("name,host,port,platform,username,password,enable\n"), []byte(nil)
	for device := range s.devices {
		rows = fmt.Appendf(rows, "sw%d,127.0.0.1,%s,cisco_ios,admin,first,second\n", device, s.port)
	}
	for n := range s.commands {
		lines = fmt.Appendf(lines, "ip route 10.%d.%d.0 255.255.255.0 192.0.2.1\n", n/256, n%256)
	}
	return errors.Join(os.WriteFile(out+"/inventory.csv", rows, 0o600), os.WriteFile(out+"/lines.txt", lines, 0o600))
}

func (b *bench) runIn(ctx context.Context, out string, c client, s testDevice) result {
	ctx, cancel := context.WithTimeout(ctx, b.limit)
	defer cancel()
	cmd := exec.CommandContext(ctx, "sh", "-c", c.commands[s.job])
	cmd.Env = append(os.Environ(), "PROGRAMS="+b.programs, "PORT="+s.port, "OUT="+out, "INVENTORY="+out+"/inventory.csv",
		"LINES="+out+"/lines.txt", fmt.Sprint("DEVICES=", s.devices), fmt.Sprint("COMMANDS=", s.commands))
	cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
	start := time.Now()
	err := cmd.Run()
	wall := time.Since(start)
	if ctx.Err() != nil {
		return result{failure: fmt.Sprintf("over %.0f s", b.limit.Seconds())}
	}
	if err == nil {
		err = s.checkWork(out)
	}
	if err != nil {
		log.Printf("%s, %s: %v", s.name, c.name, err)
		return result{failure: "failed"}
	}
	return result{wall: wall, peakKiB: int64(cmd.ProcessState.SysUsage().(*syscall.Rusage).Maxrss)} //nolint:unconvert // 32 bits on some systems
}

// checkWork sees that every file is whole, or that the device took every line.
func (s testDevice) checkWork(out string) error {
	if s.job == push {
		var taken int
		if _, err := fmt.Fscan(s.output, &taken); err != nil || taken != s.commands {
			return fmt.Errorf("the device took %d lines", taken)
		}
		return nil
	}
	for device := range s.devices {
		if name := fmt.Sprintf("sw%d.cfg", device); digestOf(filepath.Join(out, name)) != s.digest {
			return fmt.Errorf("%s is not whole", name)
		}
	}
	return nil
}

// digestOf hashes the configuration in a file, without echo, prompt and CRs. It streams
// the file, since a child's peak memory starts from its parent's.
func digestOf(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer file.Close()
	digest, begun := sha256.New(), false
	for lines := bufio.NewScanner(file); lines.Scan(); {
		line := strings.Trim(lines.Text(), "\r\x00")
		if begun = begun || strings.HasPrefix(line, "version "); begun {
			digest.Write([]byte(line + "\n"))
		}
		if line == "end" {
			break
		}
	}
	return fmt.Sprintf("%x", digest.Sum(nil))
}
