package main

import (
	"regexp"
	"strings"
	"testing"

	"github.com/spf13/pflag"
)

func TestHelpListsEveryFlagOnce(t *testing.T) {
	for _, cmd := range documented(newRootCommand(&process{}, "")) {
		if cmd.GroupID == "" || cmd.Long == "" {
			t.Errorf("%s needs a group and a description", cmd.Name())
		}
		var help strings.Builder
		cmd.SetOut(&help)
		cmd.HelpFunc()(cmd, nil)
		listed := map[string]int{}
		for _, line := range regexp.MustCompile(`(?m)^ +(?:-\S, )?--([\w-]+)`).FindAllStringSubmatch(help.String(), -1) {
			listed[line[1]]++
		}
		cmd.Flags().VisitAll(func(flag *pflag.Flag) {
			if times := listed[flag.Name]; times != 1 && !flag.Hidden && flag.Name != "help" {
				t.Errorf("the help of %s lists --%s %d times", cmd.Name(), flag.Name, times)
			}
		})
	}
}

func TestCommonFlagsExist(t *testing.T) {
	backup := newBackupCommand(newJobFlags(&process{}))
	for _, name := range commonFlags {
		if backup.Flag(name) == nil {
			t.Errorf("there is no flag --%s", name)
		}
	}
}

func TestEachCommandCanBeMadeAlone(t *testing.T) {
	for _, cmd := range newRootCommand(&process{}, "").Commands() {
		if made := newRootCommand(&process{}, cmd.Name()).Commands(); !cmd.Hidden && (len(made) != 1 || made[0].Name() != cmd.Name()) {
			t.Errorf("%s gave %d commands", cmd.Name(), len(made))
		}
	}
}
