package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
	"golang.org/x/term"
)

// commonFlags are the shared flags that most people need. Help lists them straight after
// a command's own, in this order.
var commonFlags = []string{
	"inventory", "host", "demo", "platform", "user", "ask-pass", "ask-enable",
	"limit", "jobs", "transport", "timeout", "json", "log-dir", "verbose",
}

// connectionTitle names the group of a connection's options, which help splits by topic.
const connectionTitle = "Connection"

// connectionTopics gives each topic the first words of its flags' names.
var connectionTopics = []struct {
	title string
	words []string
}{
	{"SSH and jump hosts", []string{"via", "ssh"}},
	{"Serial ports", []string{"serial"}},
	{"TLS", []string{"tls"}},
	{"Kerberos", []string{"auth", "encrypt"}},
}

// newFlagGroup returns flags that help lists under a title, in the order given.
func newFlagGroup(title string) *pflag.FlagSet {
	group := pflag.NewFlagSet(title, pflag.ContinueOnError)
	group.SortFlags = false
	return group
}

// flagHelp is the help of a command whose flags are in groups.
type flagHelp struct {
	own    *pflag.FlagSet
	groups []*pflag.FlagSet
	common []string // the flags of groups that are listed first
}

// addFlagGroups gives cmd the groups' flags, which its help lists after its own.
func addFlagGroups(cmd *cobra.Command, groups ...*pflag.FlagSet) *flagHelp {
	h := &flagHelp{own: newFlagGroup("Flags"), groups: groups}
	cmd.Flags().SortFlags = false
	h.own.AddFlagSet(cmd.Flags())
	for _, group := range groups {
		cmd.Flags().AddFlagSet(group)
	}
	cmd.SetUsageFunc(func(cmd *cobra.Command) error { // for man pages, which do their own wrapping
		_, err := io.WriteString(cmd.OutOrStderr(), usage(cmd, h.sections(), 0))
		return err
	})
	cmd.SetHelpFunc(func(cmd *cobra.Command, _ []string) { printHelp(cmd, h.sections(), "") })
	return h
}

// addDeviceFlagGroups is addFlagGroups for a command that takes devices. It has so many
// flags that -h shows only its own and the common ones.
func addDeviceFlagGroups(cmd *cobra.Command, groups ...*pflag.FlagSet) {
	h := addFlagGroups(cmd, groups...)
	h.common = commonFlags
	cmd.Flags().Bool("help", false, "show all flags") // Without a shorthand, -h gives ErrHelp.
	cmd.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if !errors.Is(err, pflag.ErrHelp) {
			return explainFlagError(cmd, err)
		}
		printHelp(cmd, h.sections()[:2], fmt.Sprintf("\nRun '%s --help' to see all flags.\n", cmd.CommandPath()))
		return nil
	})
}

// sections sorts the flags as help lists them: the command's own, the common ones, and
// then the rest. A section may be empty.
func (h *flagHelp) sections() []*pflag.FlagSet {
	common := newFlagGroup("Common flags")
	for _, name := range h.common {
		for _, group := range h.groups {
			if flag := group.Lookup(name); flag != nil {
				common.AddFlag(flag)
			}
		}
	}
	sections := []*pflag.FlagSet{h.own, common}
	for _, group := range h.groups {
		rest := newFlagGroup(group.Name())
		group.VisitAll(func(flag *pflag.Flag) {
			if common.Lookup(flag.Name) == nil {
				rest.AddFlag(flag)
			}
		})
		if rest.Name() == connectionTitle {
			sections = append(sections, splitByTopic(rest)...)
		} else {
			sections = append(sections, rest)
		}
	}
	return sections
}

func splitByTopic(connection *pflag.FlagSet) []*pflag.FlagSet {
	sections := []*pflag.FlagSet{newFlagGroup(connection.Name())}
	sectionOf := map[string]int{} // Any other word gives the first section.
	for _, topic := range connectionTopics {
		for _, word := range topic.words {
			sectionOf[word] = len(sections)
		}
		sections = append(sections, newFlagGroup(topic.title))
	}
	connection.VisitAll(func(flag *pflag.Flag) {
		word, _, _ := strings.Cut(flag.Name, "-")
		sections[sectionOf[word]].AddFlag(flag)
	})
	return sections
}

// printHelp wraps the flags' descriptions if it prints to a terminal.
func printHelp(cmd *cobra.Command, sections []*pflag.FlagSet, footer string) {
	out, width := cmd.OutOrStdout(), 0
	if file, ok := out.(*os.File); ok {
		width, _, _ = term.GetSize(int(file.Fd()))
	}
	fmt.Fprint(out, cmd.Long, "\n\n", usage(cmd, sections, max(width, 0)), footer)
}

// usage lists the flags in lines of at most width columns, or of any length for 0.
func usage(cmd *cobra.Command, sections []*pflag.FlagSet, width int) string {
	text := "Usage:\n  " + cmd.UseLine() + "\n"
	if cmd.HasExample() {
		text += "\nExamples:\n" + cmd.Example + "\n"
	}
	for _, section := range sections {
		if section.HasFlags() {
			text += "\n" + section.Name() + ":\n" + section.FlagUsagesWrapped(width)
		}
	}
	return text
}
