//go:build unix

package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/peertest"
)

func examplePath(t *testing.T, name string) string {
	path, err := filepath.Abs(filepath.Join("../../examples", name))
	peertest.Check(t, err)
	return path
}

func readExampleYAML[T any](t *testing.T, name string, into *T) {
	text, err := os.ReadFile(examplePath(t, name))
	peertest.Check(t, err)
	peertest.Check(t, yaml.Unmarshal(text, into))
}

func commandIn(dir string, words ...string) *exec.Cmd {
	cmd := exec.Command(words[0], words[1:]...)
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

func TestExampleWorkflow(t *testing.T) {
	t.Parallel()
	var workflow struct {
		Jobs map[string]struct{ Steps []struct{ Run string } }
	}
	readExampleYAML(t, "smoke/ci.yml", &workflow)
	dir := t.TempDir()
	simulatedFleet(t, dir, 2)
	peertest.Check(t, os.Symlink(examplePath(t, "smoke"), filepath.Join(dir, "smoke")))
	for _, step := range workflow.Jobs["smoke"].Steps {
		peertest.Output(t, commandIn(dir, "sh", "-c", step.Run))
	}
	if report, err := os.ReadFile(filepath.Join(dir, "reports/smoke.xml")); !strings.Contains(string(report), `tests="6" failures="0"`) {
		t.Errorf("%v: %s", err, report)
	}
}

func TestExampleKubernetesJob(t *testing.T) {
	t.Parallel()
	var job struct {
		Spec struct {
			Completions int
			Template    struct {
				Spec struct {
					Containers []struct {
						Command []string
						Env     []struct{ Name, Value string }
					}
				}
			}
		}
	}
	readExampleYAML(t, "scale/job.yaml", &job)
	dir, container := t.TempDir(), job.Spec.Template.Spec.Containers[0]
	simulatedFleet(t, dir, 20)
	for index := range job.Spec.Completions {
		pod := commandIn(dir, container.Command...)
		pod.Env = append(pod.Env, fmt.Sprint("JOB_COMPLETION_INDEX=", index))
		for _, variable := range container.Env {
			pod.Env = append(pod.Env, variable.Name+"="+variable.Value)
		}
		peertest.Output(t, pod)
	}
	reports, _ := filepath.Glob(filepath.Join(dir, "report-*.jsonl"))
	summary := peertest.Output(t, jobIn(t, dir, nil, append([]string{"run", examplePath(t, "scale/gather.lua")}, reports...)...))
	if summary != "0 ok, 20 changed, 0 failed, 0 skipped\n" {
		t.Error(summary)
	}
}

func TestExampleGNUParallel(t *testing.T) {
	t.Parallel()
	peertest.Need(t, "parallel", "parallel")
	dir, installed := t.TempDir(), peertest.Dir(t)
	self, err := exec.LookPath("teltool")
	peertest.Check(t, err)
	peertest.Output(t, exec.Command("install", "-m", "755", self, installed)) // where the workers' account can reach it
	var workers []*peertest.SSHServer
	logins := ""
	for range 2 {
		w := peertest.OpenSSH(t, "SetEnv GORACE=atexit_sleep_ms=0 PATH="+installed+":/usr/bin:/bin")
		workers = append(workers, w)
		logins += fmt.Sprintf("1/ssh -F none -o BatchMode=yes -o IdentityAgent=none -o UserKnownHostsFile=%s -i %s -p %d %s@127.0.0.1\n",
			w.KnownHosts, w.Key, w.Port, peertest.Username)
	}
	peertest.Check(t, os.WriteFile(filepath.Join(dir, "workers.txt"), []byte(logins), 0o600))
	simulatedFleet(t, dir, 10)
	spread := func(job ...string) (summary string, status int) {
		cmd := commandIn(dir, append([]string{"sh", examplePath(t, "scale/spread.sh"), "workers.txt", "switches.csv"}, job...)...)
		cmd.Env, cmd.Stderr = append(cmd.Env, "HOME="+dir), t.Output()
		output, _ := cmd.Output()
		return string(output), cmd.ProcessState.ExitCode()
	}

	if summary, status := spread("exec", "show version | include uptime"); status != 0 || summary != "10 ok, 0 changed, 0 failed, 0 skipped\n" {
		t.Errorf("exit status %d: %s", status, summary)
	}
	report, err := os.ReadFile(filepath.Join(dir, "report.jsonl"))
	if len(jobOutcomes(t, string(report))) != 10 || !strings.Contains(string(report), `"output":"sw7 uptime is`) {
		t.Errorf("%v: %s", err, report)
	}
	for _, w := range workers {
		if w.Logged(t, "Accepted") == 0 {
			t.Error("a worker was not used")
		}
	}
	if summary, status := spread("exec", "it's {} $refused"); status != 1 || strings.Count(summary, `"it's {} $refused"`) != 10 {
		t.Errorf("exit status %d: %s", status, summary)
	}
	if _, status := spread("exec", "--no-such-flag"); status != 2 {
		t.Errorf("exit status %d for lost shards", status)
	}
}
