// Each platform NAME.lua is tested by the data in NAME.txtar, which has these sections:
//
//	dialogue  a short session; see device_test.go
//	prompts   lines that are prompts (+) and that are not (-)
//	refusals  lines that refuse a command (+) and that do not (-)
//	volatile  lines that change by themselves (+) and that do not (-)
//	secrets   configuration in which «this» must be masked; lines with no mark must stay as they are
//
// The data is our own. It shows that a platform says what we meant, not that a device agrees.
package platforms_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/peertest"
)

func TestEachPlatform(t *testing.T) {
	t.Setenv("TELTOOL_PLATFORMS", t.TempDir())
	all, err := platform.All()
	peertest.Check(t, err)
	_, candidates, err := platform.ForDetection(nil)
	peertest.Check(t, err)
	for _, p := range all {
		t.Run(p.Name, func(t *testing.T) {
			archive, err := txtar.ParseFile(p.Name + ".txtar")
			peertest.Check(t, err)
			data := map[string]string{}
			for _, section := range archive.Files {
				data[section.Name] = string(section.Data)
			}
			checkFacts(t, p, data)
			synctest.Test(t, func(t *testing.T) {
				s := parseScript(p, data["dialogue"])
				s.refusal, _, _ = strings.Cut(strings.TrimPrefix(data["refusals"], "+ "), "\n")
				checkJobs(t, s)
				checkDetection(t, s, candidates)
				checkCutConfiguration(t, s)
			})
		})
	}
}

func checkFacts(t *testing.T, p *platform.Definition, data map[string]string) {
	if p.Evidence == "" {
		t.Error("it states no evidence")
	}
	if p.Config.Command != "" && (p.Syntax.Starts == nil && p.Syntax.Ends == nil || data["secrets"] == "") {
		t.Error("a backup needs config.starts or config.ends, and a test of its secrets")
	}
	checkList(t, "prompt", data["prompts"], p.Prompt.MatchString)
	checkList(t, "refusal", data["refusals"], p.Errors.MatchString)
	if len(p.Syntax.Volatile) > 0 {
		checkList(t, "volatile line", data["volatile"], func(line string) bool { return p.Syntax.Comparable(line) != line })
	}

	mark := regexp.MustCompile(`«(.*?)»`)
	masked := p.Syntax.Redact("\n" + mark.ReplaceAllString(data["secrets"], "$1"))
	for line := range strings.Lines(data["secrets"]) {
		secrets := mark.FindAllStringSubmatch(line, -1)
		if len(secrets) == 0 && !strings.Contains(masked, "\n"+line) {
			t.Errorf("%q has no secret, and was masked:%s", line, masked)
		}
		for _, secret := range secrets {
			if strings.Contains(masked, secret[1]) {
				t.Errorf("the secret %q is left:%s", secret[1], masked)
			}
		}
	}
}

func checkList(t *testing.T, what, list string, matches func(string) bool) {
	if !strings.HasPrefix(list, "+ ") || !strings.Contains(list, "\n- ") {
		t.Errorf("the list for a %s needs lines with +, and then with -", what)
	}
	for line := range strings.Lines(list) {
		if text, want := strings.TrimSuffix(line[len("+ "):], "\n"), line[0] == '+'; matches(text) != want {
			t.Errorf("is %q a %s? want %v", text, what, want)
		}
	}
}

// checkJobs does each job that the platform claims. Together they must type all
// the commands of the dialogue, and no other. Any other job must refuse by name.
func checkJobs(t *testing.T, s *script) {
	played := s.play(t, nil, func(d *driver.Device) {
		ctx := t.Context()
		check := func(job string, err error) {
			if slices.Contains(s.platform.Jobs(), job) {
				if err != nil {
					t.Errorf("%s: %v", job, err)
				}
			} else if err == nil || !strings.Contains(err.Error(), s.platform.Name+`" does not know how to`) {
				t.Errorf("%s is not supported, but gave %v", job, err)
			}
		}
		text, err := d.Config(ctx, driver.ConfigOptions{})
		if check("backup", err); text != s.config {
			t.Errorf("the backup is\n%swant\n%s", text, s.config)
		}
		_, err = d.Configure(ctx, s.change, driver.ChangeOptions{Strict: true})
		check("push", err)
		check("save", d.Save(ctx))
		_, err = d.Reboot(ctx, driver.RebootOptions{Wait: time.Minute})
		check("reboot", err)
	})
	for _, c := range s.commands {
		if !played.typed[c] && c.text != s.platform.Detect.Command {
			t.Errorf("%q was never typed at %q", c.text, c.prompt)
		}
	}
	if len(played.unknown) > 0 {
		t.Errorf("the dialogue lacks %q", played.unknown)
	}
}

func checkDetection(t *testing.T, s *script, all []*driver.Candidate) {
	if !slices.Contains(s.platform.Jobs(), "detect") {
		return
	}
	s.play(t, all, func(d *driver.Device) {
		if got := d.Platform().Name; got != s.platform.Name {
			t.Errorf("it was detected as %s", got)
		}
	})
}

// checkCutConfiguration makes the prompt come before the last line, where an end marker or a grammar can show that.
func checkCutConfiguration(t *testing.T, s *script) {
	if syntax := &s.platform.Syntax; s.config == "" || syntax.Ends == nil && syntax.Grammar == "" {
		return
	}
	s.cutsConfig = true
	s.play(t, nil, func(d *driver.Device) {
		if text, err := d.Config(t.Context(), driver.ConfigOptions{}); err == nil {
			t.Errorf("a cut configuration was taken:\n%s", text)
		}
	})
}
