//go:build linux

// Command bench times teltool beside the peers that are installed, and beside
// the same dialogue on bare sockets. Run it from the top of the repository:
//
//	go run ./bench [-runs N] [-clients a,b] [-chart FILE.svg] [WORKLOAD...]
package main

import (
	"context"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/text/suggest"
)

// A workload is a job on so many devices at once.
type workload struct {
	name                    string
	job                     job
	devices, commands, size int
	latency                 time.Duration
}

var workloads = []workload{
	{name: "one", devices: 1, size: 100 << 10},
	{name: "chatty", devices: 1, commands: 5000, size: 1 << 10},
	{name: "bulk", devices: 1, size: 32 << 20},
	{name: "fleet", devices: 1000, size: 100 << 10, latency: 20 * time.Millisecond},
	{name: "fleet10k", devices: 10000, size: 100 << 10, latency: 20 * time.Millisecond},
	{name: "first-night", job: firstBackup, devices: 1000, size: 100 << 10, latency: 20 * time.Millisecond},
	{name: "nightly", job: sameBackup, devices: 1000, size: 100 << 10, latency: 20 * time.Millisecond},
	{name: "push", job: push, devices: 1, commands: 1000, size: 1 << 10},
}

type job int

const (
	oneReading  job = iota // short commands, and then one reading of the configuration
	firstBackup            // teltool backup into an empty folder, which takes two readings
	sameBackup             // the same, when nothing has changed since the last
	push                   // the commands are lines of configuration
)

func main() {
	log.SetFlags(0)
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	b := bench{}
	flag.IntVar(&b.runs, "runs", 5, "how many runs to take the median of")
	flag.DurationVar(&b.limit, "limit", time.Minute, "the time for one run")
	names := flag.String("clients", "", "the clients to time beside the floor (default all that are installed)")
	chart := flag.String("chart", "", "draw the results in this SVG `file`")
	flag.Parse()

	chosen, err := choose("workload", workloads, flag.Args(), func(w workload) string { return w.name })
	if err != nil {
		return err
	}
	others, err := choose("client", clients[1:], strings.Fields(strings.ReplaceAll(*names, ",", " ")), func(c client) string { return c.name })
	if err != nil {
		return err
	}
	b.clients = slices.DeleteFunc(slices.Concat(clients[:1], others), client.missing)

	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	defer stop()
	if b.programs, err = os.MkdirTemp("", "bench"); err != nil {
		return err
	}
	defer os.RemoveAll(b.programs)
	build := exec.CommandContext(ctx, "go", "build", "-o", b.programs, "./cmd/teltool", "./bench/device", "./bench/floor")
	build.Env = append(os.Environ(), "CGO_ENABLED=0") // as it is released
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("%w: %s", err, output)
	}

	var rows []row
	for _, w := range chosen {
		results, err := b.time(ctx, w)
		if err != nil {
			return err
		}
		rows = append(rows, row{w, results})
	}
	fmt.Print(table(b.clients, rows))
	if *chart == "" {
		return nil
	}
	return os.WriteFile(*chart, []byte(drawChart(b.clients, rows)), 0o644)
}

// choose returns the items with the given names, or with no names all.
func choose[T any](what string, all []T, wanted []string, nameOf func(T) string) (chosen []T, err error) {
	var names []string
	for _, item := range all {
		if names = append(names, nameOf(item)); len(wanted) == 0 || slices.Contains(wanted, nameOf(item)) {
			chosen = append(chosen, item)
		}
	}
	for _, name := range wanted {
		if !slices.Contains(names, name) {
			return nil, suggest.Unknown(what, name, names)
		}
	}
	return chosen, nil
}
