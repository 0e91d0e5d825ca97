package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/peertest"
)

// soakMark is in the lines that the soak applies, and in no configuration before that.
const soakMark = "fresh"

// A soakApply is what apply said of one device.
type soakApply struct {
	Name, Status string
	Error        struct{ Kind, Message string }
	Change       struct {
		RolledBack bool `json:"rolled_back"`
	}
}

// claim returns what the report says of the device's configuration, or "" if it leaves that open.
func (a soakApply) claim() string {
	switch {
	case a.Status != "failed":
		return a.Status
	case a.Change.RolledBack:
		return "rolled back"
	case strings.Contains(a.Error.Message, "nothing was sent"):
		return "not begun"
	}
	return ""
}

// apply changes each device whose platform has a tree. The change fails its test on every
// second one. What is then reported must be what the device holds.
func (r *soakRound) apply() {
	platforms, changes := map[string]string{}, map[string]string{} // by device; by platform
	for i, name := range r.platforms {
		definition, err := platform.Load(name)
		peertest.Check(r.t, err)
		change := strings.ReplaceAll(strings.Join(changeFor(name), "\n"), "spare", soakMark)
		change = strings.ReplaceAll(change, "\ndescription", "\n description")
		if _, err := definition.ChangeTree(change); err == nil {
			platforms[fmt.Sprint("d", i+1)], changes[name] = name, change
			r.write(name+".change", change)
		}
	}
	verify := r.write("verify.lua", `assert(target.name:find("[13579]$"), "it fails on purpose")`)
	reported := map[string]soakApply{}
	for line := range strings.Lines(r.jobJSON("apply", filepath.Join(r.dir, "{{platform}}.change"), "--verify", verify,
		"--run-dir", filepath.Join(r.dir, "run"), "--timeout", "1s", "--limit", r.list(slices.Collect(maps.Keys(platforms))))) {
		var a soakApply
		peertest.Check(r.t, json.Unmarshal([]byte(line), &a))
		if a.claim() == "" {
			r.outcomes["apply "+a.Error.Kind]++
			continue
		}
		reported[a.Name] = a
		r.outcomes["apply "+a.claim()]++
	}
	for name, config := range r.readAll(slices.Collect(maps.Keys(reported))) {
		a, p := reported[name], platforms[name]
		isRight := platform.SyntaxOf(p).Same(config, r.expected[p])
		if a.Status != "failed" {
			isRight = a.Status == "changed" && strings.Count(config, soakMark) == strings.Count(changes[p], soakMark)
		}
		if !isRight {
			r.t.Errorf("%s, a %s, is reported as %+v with\n%s\nand had\n%s", name, p, a, config, r.expected[p])
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	clear(r.heard)
}

// list returns the value of --limit that chooses some devices.
func (r *soakRound) list(names []string) string {
	return "@" + r.write("names.txt", strings.Join(names, "\n"))
}

// readAll backs up each device as often as its faults make necessary.
func (r *soakRound) readAll(names []string) map[string]string {
	const maxTries = 20
	configs, dir := map[string]string{}, filepath.Join(r.dir, "after")
	for try := 0; len(names) > 0; try++ {
		if try == maxTries {
			r.t.Errorf("%q can no longer be read", names)
			break
		}
		outcomes := r.job("backup", "-o", dir, "--timeout", "500ms", "--limit", r.list(names))
		names = slices.DeleteFunc(names, func(name string) bool {
			if outcomes[name] != "changed" {
				return false
			}
			config, err := os.ReadFile(filepath.Join(dir, name+".cfg"))
			peertest.Check(r.t, err)
			configs[name] = string(config)
			return true
		})
	}
	return configs
}
