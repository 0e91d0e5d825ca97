package faulttest

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/fault"
)

var (
	sessions  = flag.Int("sessions", 900, "how many sessions to run")
	firstSeed = flag.Uint64("seed", 1, "the seed of the first")
)

// A job returns what is wrong with its result, if anything, and its error.
type job struct {
	name string
	run  func(context.Context, *device, *driver.Device) (wrong string, err error)
}

var jobs = []job{{"backup", backUp}, {"exec", runCommands}, {"push", push}}

func TestNoWrongResultIsReportedAsGood(t *testing.T) {
	const maxReported = 10
	platforms := map[string]*driver.Platform{}
	for _, m := range models {
		definition, err := platform.Load(m.platform)
		if err != nil {
			t.Fatal(err)
		}
		platforms[m.platform] = &definition.Platform
	}
	outcomes, wrongs := map[string]int{}, []string{}
	synctest.Test(t, func(t *testing.T) {
		for seed := *firstSeed; seed < *firstSeed+uint64(*sessions); seed++ {
			j, d := jobs[seed%uint64(len(jobs))], newDevice(seed)
			outcome, wrong := runSession(t, j, d, platforms[d.platform])
			if wrong != "" && j.name == "backup" && d.damagedAlike {
				// Two readings that are damaged alike do agree. A third must put that right.
				d, outcome = newDevice(seed), "wrong with two readings"
				d.readings = 3
				_, wrong = runSession(t, j, d, platforms[d.platform])
			}
			if wrong != "" {
				outcome, wrongs = "WRONG", append(wrongs, fmt.Sprintf("seed %d, %s on %s: %s", seed, j.name, d.platform, wrong))
			}
			outcomes[j.name+" "+outcome]++
		}
	})
	for _, wrong := range wrongs[:min(len(wrongs), maxReported)] {
		t.Error(wrong)
	}
	for _, outcome := range slices.Sorted(maps.Keys(outcomes)) {
		t.Logf("%-32s %6d", outcome, outcomes[outcome])
	}
	for _, j := range jobs { // A driver that always failed would never be wrong.
		if good := outcomes[j.name+" ok"]; *sessions >= 300 && good < *sessions/len(jobs)/2 {
			t.Errorf("only %d of the %s sessions succeeded", good, j.name)
		}
	}
}

func newDevice(seed uint64) *device {
	random := rand.New(rand.NewPCG(seed, 0))
	d := &device{line: &line{random: random, faults: drawFaults(random), busyTill: time.Now()}, model: models[random.IntN(len(models))]}
	d.name, d.onKey = "sw1", d.key
	for i := range 3 + random.IntN(8) {
		setting := fmt.Sprintf("interface Port%d\n description rack#%d\n!", i, random.IntN(1000))
		if d.commits {
			setting = fmt.Sprintf("    port%d {\n        mtu %d;\n    }", i, random.IntN(9000))
		}
		d.settings = append(d.settings, setting)
	}
	if !d.commits && random.IntN(3) == 0 {
		d.settings = append(d.settings, "sflow ports "+strings.Repeat("A1,B22,", 60+random.IntN(40))+"C3")
	}
	if d.commits && d.othersEdits {
		d.candidate = []string{othersEdit}
	}
	d.queue = []packet{{time.Now(), strings.ReplaceAll(d.prompt(), "\n", "\r\n")}}
	return d
}

func runSession(t *testing.T, j job, d *device, p *driver.Platform) (outcome, wrong string) {
	var transcript strings.Builder
	options := expect.Options{Enter: func() string { return "\r" }}
	if *sessions == 1 {
		options.Transcript = &transcript
	}
	session := expect.New(d.line, options)
	opened, err := driver.Open(t.Context(), session, driver.Options{Platform: p, Timeout: timeout, MaxOutput: 1 << 20, Cols: 500, Rows: 200})
	if err == nil {
		wrong, err = j.run(t.Context(), d, opened)
	}
	_ = session.Close()
	if *sessions == 1 {
		t.Logf("%+v\n%s\nerror: %v", d.faults, &transcript, err)
	}
	if wrong == "" && len(d.misdeeds) > 0 {
		wrong = d.misdeeds[0]
	}
	if err != nil {
		return string(fault.KindOf(err)), wrong
	}
	if d.unsettled {
		return "ok, warned", wrong
	}
	return "ok", wrong
}

func backUp(ctx context.Context, d *device, opened *driver.Device) (wrong string, err error) {
	text, err := opened.Config(ctx, driver.ConfigOptions{Readings: d.readings})
	// Damage to a line that changes by itself harms nothing.
	if err == nil && !opened.Platform().Syntax.Same(text, d.config()) {
		wrong = fmt.Sprintf("the backup differs:\n%s", diff.Diff("true", []byte(d.config()), "stored", []byte(text)))
	}
	return wrong, err
}

func runCommands(ctx context.Context, d *device, opened *driver.Device) (wrong string, err error) {
	commands := slices.Sorted(maps.Keys(outputs))
	for range 3 {
		command := commands[d.random.IntN(len(commands))]
		output, err := opened.Run(ctx, command, driver.RunOptions{})
		if err != nil {
			return "", err
		}
		// Output is what the terminal showed, so log messages may be in it, with their line ends.
		bare := strings.ReplaceAll(output, "\n", "")
		for _, message := range d.logs {
			bare = strings.Replace(bare, message, "", 1)
		}
		if bare != strings.ReplaceAll(outputs[command], "\n", "") || len(d.shownCommands) == 0 || d.shownCommands[len(d.shownCommands)-1] != command {
			return fmt.Sprintf("the output of %q is %q", command, output), nil
		}
	}
	return "", nil
}

func drawChange(d *device) (lines []string) {
	switch renames := d.random.IntN(3) == 0; {
	case renames && d.commits:
		lines = append(lines, "set system host-name core9")
	case renames:
		lines = append(lines, "hostname core9")
	}
	for i := range 1 + d.random.IntN(3) {
		address := fmt.Sprintf("192.0.%d.%d", 100+i, d.random.IntN(255))
		if d.commits {
			lines = append(lines, fmt.Sprintf("set interfaces port%d unit 0 family inet address %s/24 preferred tag%d", 100+i, address, i))
		} else {
			lines = append(lines, fmt.Sprintf("interface Port%d", 100+i), " ip address "+address+" 255.255.255.0", fmt.Sprintf(" mtu %d", 1500+i))
		}
	}
	if !d.commits && d.random.IntN(4) == 0 {
		lines = append(lines, "banner motd ^", "no ip routing", "is forbidden", "^")
	}
	return lines
}

func push(ctx context.Context, d *device, opened *driver.Device) (wrong string, err error) {
	lines := drawChange(d)
	change, err := opened.Configure(ctx, lines, driver.ChangeOptions{})
	d.unsettled = len(change.Uncertain) > 0
	for i := range lines {
		lines[i] = strings.TrimSpace(lines[i])
	}
	listed := func(list []driver.Line, text string) bool {
		return slices.ContainsFunc(list, func(l driver.Line) bool { return l.Text == text })
	}
	// Where the configuration could not tell, the change goes on, and says that the line is uncertain.
	refusalShown := d.refused > 0 && !listed(change.Uncertain, d.entered[d.refused-1])
	switch {
	case len(d.entered) > len(lines) || !slices.Equal(d.entered, lines[:len(d.entered)]):
		return fmt.Sprintf("the device was given %q for %q", d.entered, lines), err
	case refusalShown && len(d.entered) > d.refused:
		return fmt.Sprintf("%q followed the refused %q", d.entered[d.refused], d.entered[d.refused-1]), err
	case err == nil && len(change.Uncertain) == 0 && (d.refused > 0 || !slices.Equal(d.inEffect, lines)):
		return fmt.Sprintf("it succeeded with %q in effect, of %q", d.inEffect, lines), err
	}
	for _, text := range lines {
		applied, inEffect := listed(change.Applied, text), slices.Contains(d.inEffect, text)
		if applied != inEffect && !listed(change.Uncertain, text) {
			return fmt.Sprintf("%q is listed as applied: %v, and in effect: %v", text, applied, inEffect), err
		}
	}
	return "", err
}
