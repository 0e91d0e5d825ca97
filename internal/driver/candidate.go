package driver

import (
	"slices"

	"github.com/teltool/teltool/internal/driver/dialog"
	"github.com/teltool/teltool/internal/driver/pattern"
)

// A Candidate is as much of a platform as it takes to recognise its devices.
// Only the one that is recognised is read in full.
type Candidate struct {
	Name string
	Tier Tier

	Prompt          *pattern.Pattern
	Status          pattern.Set
	ConfigurePrompt *pattern.Pattern
	Errors          pattern.Set   // less those that all platforms share
	Answers         []LoginAnswer // likewise
	Detect          Detect

	Load func() (*Platform, error)
}

// Tier says which of two platforms wins, where both recognise a device.
type Tier uint8

// The tiers, from the weakest.
const (
	Rare   Tier = iota
	Common      // built in, for the devices that most networks have
	Own         // a user's file
)

// A fit says how well a platform's pattern explains a prompt.
type fit uint8

const (
	misfit   fit = iota
	oddFit       // only with a host name that holds spaces or signs, as in "sw#1>"
	usualFit     // as it stands
)

func (c *Candidate) fit(prompt string) fit {
	if c.Prompt.MatchString(prompt) {
		return usualFit
	}
	if _, fits := (&dialog.Facts{Prompt: c.Prompt}).ParseOddPrompt(prompt); fits {
		return oddFit
	}
	return misfit
}

// form returns how much of a prompt is the platform's own, and not the host's name:
// 1 for "sw1#", and 7 for D-Link's "DES-3200:admin#".
func (c *Candidate) form(prompt string) int {
	if !c.Prompt.MatchString(prompt) {
		return 0
	}
	return len(prompt) - len(c.Prompt.Group(prompt, "name"))
}

// candidateAnswer is login.answer for a device of unknown make. A platform's answer goes only to
// a device that has greeted us as that platform does. Where a built-in platform knows no greeting,
// the question stands for one, since it is in its vendor's own words. One answer rules the others out.
func (l *login) candidateAnswer(match func([]Answer) dialog.Move) dialog.Move {
	for i, c := range l.candidates {
		if m := l.answerFrom(c.Answers, match); m.Do != nil && l.mayBe(c) {
			return dialog.Move{After: m.After, Do: func() {
				l.candidates = l.candidates[i : i+1]
				m.Do()
			}}
		}
	}
	return dialog.Move{}
}

func (l *login) mayBe(c *Candidate) bool {
	if c.Detect.Greeting == nil {
		return c.Tier != Own
	}
	return c.Detect.Greeting.MatchAnyLine(string(slices.Concat(l.greeting, l.Screen().Text())))
}
