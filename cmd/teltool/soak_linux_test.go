package main

import (
	"bytes"
	"cmp"
	"context"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/lua"
)

var (
	soakJobs = flag.Int("soak", 200, "how many backups and pushes the soak makes; most devices get an apply too")
	soakSeed = flag.Uint64("soak.seed", 1, "the seed of the soak's faults")
)

// soakChanges holds a change for each platform that has not the usual grammar.
var soakChanges = map[string][]string{
	"":                  {"interface GigabitEthernet0/9", "description spare 9", "interface GigabitEthernet0/8", "description spare 8", "vlan 9"},
	"juniper_junos":     {"set interfaces ge-0/0/9 description spare", "set interfaces ge-0/0/8 mtu 9000", "set snmp location cellar"},
	"fortinet_fortios":  {"config system interface", "edit port9", "set alias spare", "next", "end"},
	"extreme_exos":      {"create vlan spare", "configure vlan spare tag 9", "disable ports 9"},
	"dlink":             {"create vlan spare tag 9", "config vlan spare add untagged 9", "disable telnet"},
	"mikrotik_routeros": {"/interface vlan", "add name=spare vlan-id=9", "/ip dns set servers=192.0.2.53"},
	"linux":             {"echo '192.0.2.9 spare' >> /etc/hosts", "echo '192.0.2.8 other' >> /etc/hosts"},
}

func changeFor(platform string) []string {
	if change, ok := soakChanges[platform]; ok {
		return change
	}
	return soakChanges[""]
}

// A soakRound backs up some faulty simulators, applies a change to them, and pushes another.
type soakRound struct {
	t         *testing.T
	dir       string
	platforms []string       // of the devices d1, d2, …
	outcomes  map[string]int // of all rounds

	mu       sync.Mutex
	expected map[string]string   // by platform
	heard    map[string][]string // by device
}

// TestSoak is not parallel, so that it can count the process's descriptors.
//
//	go test ./cmd/teltool -run Soak -v -timeout 1h -soak 10000
func TestSoak(t *testing.T) {
	const devicesInRound = 250
	all, err := platform.All()
	peertest.Check(t, err)
	all = slices.DeleteFunc(all, func(d *platform.Definition) bool { return !d.HasSimulator() || d.Name == platform.Generic })
	random, outcomes := rand.New(rand.NewPCG(*soakSeed, 0)), map[string]int{}
	goroutines, held := goleak.IgnoreCurrent(), heldByProcess(t)

	for left := *soakJobs / 2; left > 0; left -= devicesInRound {
		round := soakRound{t: t, dir: t.TempDir(), outcomes: outcomes, expected: map[string]string{}, heard: map[string][]string{}}
		for range min(left, devicesInRound) {
			round.platforms = append(round.platforms, all[random.IntN(len(all))].Name)
		}
		round.play(random.IntN(1 << 30))
	}

	t.Log(outcomes)
	for _, job := range []string{"backup", "push"} {
		if good := outcomes[job+" changed"]; good < *soakJobs/8 || good == *soakJobs/2 {
			t.Errorf("%d of each %s worked, so the soak shows little", good, job)
		}
	}
	for _, outcome := range []string{"apply changed", "apply rolled back"} {
		if outcomes[outcome] < *soakJobs/50 {
			t.Errorf("only %d times %q, so the soak shows little", outcomes[outcome], outcome)
		}
	}
	goleak.VerifyNone(t, goroutines)
	if left := slices.DeleteFunc(heldByProcess(t), func(h string) bool { return slices.Contains(held, h) }); len(left) > 0 {
		t.Errorf("left behind: %q", left)
	}
}

// heldByProcess names this process's files, sockets and children.
func heldByProcess(t *testing.T) (held []string) {
	descriptors, err := filepath.Glob("/proc/self/fd/*")
	peertest.Check(t, err)
	for _, descriptor := range descriptors {
		if what, err := os.Readlink(descriptor); err == nil && !strings.HasPrefix(what, "anon_inode:[event") { // the runtime's poller
			held = append(held, what)
		}
	}
	lists, _ := filepath.Glob("/proc/self/task/*/children")
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		held = append(held, strings.Fields(string(children))...)
	}
	return held
}

func (r *soakRound) play(seed int) {
	source, err := os.ReadFile("testdata/soak.lua")
	peertest.Check(r.t, err)
	script, err := lua.Compile("soak.lua", source)
	peertest.Check(r.t, err)
	locked := func(note func(args []string)) lua.Func {
		return func(_ context.Context, args ...string) (any, error) {
			r.mu.Lock()
			defer r.mu.Unlock()
			note(args)
			return nil, nil
		}
	}
	changes := map[string][]string{}
	for _, name := range r.platforms {
		changes[name] = changeFor(name)
	}
	var stderr strings.Builder
	_, err = script.Run(r.t.Context(), lua.Env{Stderr: &stderr, Params: struct {
		Seed               int
		Platforms          []string
		Changes            map[string][]string
		Expect, Heard, Run lua.Func
	}{
		seed, r.platforms, changes,
		locked(func(args []string) { r.expected[args[0]] = args[1] }),
		locked(func(args []string) { r.heard[args[0]] = append(r.heard[args[0]], args[1]) }),
		func(_ context.Context, args ...string) (any, error) {
			r.write("devices.csv", args[0])
			r.backUp()
			r.apply()
			r.push()
			return nil, nil
		},
	}})
	if err != nil || stderr.Len() > 0 {
		r.t.Fatalf("%v\n%s", err, &stderr)
	}
}

func (r *soakRound) write(name, text string) string {
	path := filepath.Join(r.dir, name)
	peertest.Check(r.t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// job runs a command in this process, and returns each device's outcome.
func (r *soakRound) job(args ...string) map[string]string {
	return jobOutcomes(r.t, r.jobJSON(args...))
}

func (r *soakRound) jobJSON(args ...string) string {
	var stdout, stderr bytes.Buffer
	args = slices.Concat([]string{"teltool", args[0], "-i", filepath.Join(r.dir, "devices.csv"), "-j", "50", "--timeout", "3s", "--json"}, args[1:])
	if execute(&process{args: args, getenv: func(string) string { return "" }, stdout: &stdout, stderr: &stderr}) > statusFailed {
		r.t.Errorf("%s", &stderr)
	}
	return stdout.String()
}

// unsalted removes what FortiOS prints differently each time.
func unsalted(config string) string {
	return regexp.MustCompile(` ENC \S+`).ReplaceAllString(config, "")
}

func (r *soakRound) backUp() {
	for i := range r.platforms {
		r.write(fmt.Sprintf("d%d.cfg", i+1), oldBackup)
	}
	outcomes := r.job("backup", "-o", r.dir)
	for i, platform := range r.platforms {
		name, want := fmt.Sprint("d", i+1), oldBackup
		if r.outcomes["backup "+outcomes[name]]++; outcomes[name] == "changed" {
			want = r.expected[platform]
		}
		stored, _ := os.ReadFile(filepath.Join(r.dir, name+".cfg"))
		if unsalted(string(stored)) != unsalted(want) {
			r.t.Errorf("%s, a %s, is reported as %q with the file\n%s\nand not\n%s", name, platform, outcomes[name], stored, want)
		}
		if stray := r.extraCommands(name, platform, false); len(stray) > 0 {
			r.t.Errorf("a backup of %s, a %s, typed %q", name, platform, stray)
		}
	}
}

func (r *soakRound) push() {
	var pushing sync.WaitGroup
	byChange := map[string][]string{}
	for i, platform := range r.platforms {
		change := strings.Join(changeFor(platform), "\n")
		byChange[change] = append(byChange[change], fmt.Sprint("d", i+1))
	}
	for change, names := range byChange {
		pushing.Go(func() {
			args := []string{"push", r.write(names[0]+".txt", change), "--save"}
			for _, name := range names {
				args = append(args, "--limit", name)
			}
			outcomes := r.job(args...)
			for _, name := range names {
				r.checkPush(name, cmp.Or(outcomes[name], "unreported"))
			}
		})
	}
	pushing.Wait()
}

func (r *soakRound) checkPush(name, outcome string) {
	var number int
	_, _ = fmt.Sscanf(name, "d%d", &number)
	platform := r.platforms[number-1]
	typed, change := r.extraCommands(name, platform, true), changeFor(platform)
	if len(typed) > len(change) || !slices.Equal(typed, change[:len(typed)]) || outcome == "changed" && len(typed) < len(change) {
		r.t.Errorf("%s, a %s, is reported as %q after it was sent %q", name, platform, outcome, typed)
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	r.outcomes["push "+outcome]++
}

// extraCommands returns the commands that a device received since the last call, except
// its platform's own.
func (r *soakRound) extraCommands(name, platformName string, changing bool) []string {
	p, err := platform.Load(platformName)
	peertest.Check(r.t, err)
	routine := slices.Concat(p.Setup, p.Logout.Commands, []string{p.Enable.Command, p.Config.Command})
	if changing {
		mode := p.Configure
		routine = slices.Concat(routine, mode.Abort, []string{mode.Enter, mode.Leave, mode.Commit, mode.Verify, mode.Show, mode.Pending, p.Save.Command})
		for _, probe := range p.Rollout.Candidate.Probes {
			routine = append(routine, probe.Command)
		}
		routine = slices.DeleteFunc(routine, func(command string) bool { return slices.Contains(changeFor(platformName), command) })
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	heard := r.heard[name]
	delete(r.heard, name)
	return slices.DeleteFunc(heard, func(line string) bool { return slices.Contains(routine, line) })
}
