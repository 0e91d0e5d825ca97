package client

import (
	"context"
	"fmt"
	"strings"
	"sync"

	"github.com/teltool/teltool/engine"
)

// Setting is what set, unset and display act on: a variable or a toggle.
type Setting struct {
	Entry
	// Toggle is nil for a variable.
	Toggle *Toggle
	// Get returns the value in the form that Set accepts.
	Get func(s *Settings) string
	// Set takes "off" to unset.
	Set func(ctx context.Context, s *Settings, value string) error
}

// AllSettings returns the toggles and then the variables.
func AllSettings() []Setting { return allSettings() }

var allSettings = sync.OnceValue(func() (table []Setting) {
	for _, toggle := range Toggles() {
		table = append(table, toggleSetting(toggle))
	}
	return append(table,
		keySetting("echo", FuncEcho, "turns local echo off and on, line by line"),
		keySetting("escape", FuncEscape, "enters command mode"),
		keySetting("rlogin", FuncRlogin, "starts an rlogin escape at the beginning of a line"),
		Setting{
			Entry: Entry{Name: "tracefile", Help: "the file for traces, or - for standard output"},
			Get:   func(s *Settings) string { return s.trace.fileName() },
			Set:   func(_ context.Context, s *Settings, name string) error { return s.trace.open(name) },
		},
		keySetting("flushoutput", engine.FuncAbortOutput, "sends Abort Output"),
		keySetting("interrupt", engine.FuncInterrupt, "sends Interrupt Process"),
		keySetting("quit", engine.FuncAbort, "sends Break, or Abort with LINEMODE"),
		keySetting("eof", engine.FuncEOF, "sends end of file at the beginning of a line"),
		keySetting("erase", engine.FuncEraseChar, "erases a character"),
		keySetting("kill", engine.FuncEraseLine, "erases the line"),
		keySetting("lnext", engine.FuncLiteralNext, "takes the next key literally"),
		keySetting("susp", engine.FuncSuspend, "sends Suspend Process"),
		keySetting("reprint", engine.FuncReprint, "shows the line again"),
		keySetting("worderase", engine.FuncEraseWord, "erases a word"),
		keySetting("start", engine.FuncXON, "restarts output"),
		keySetting("stop", engine.FuncXOFF, "stops output"),
		keySetting("forw1", engine.FuncForward1, "sends an unfinished line"),
		keySetting("forw2", engine.FuncForward2, "sends an unfinished line too"),
		keySetting("ayt", engine.FuncAreYouThere, "sends Are You There"),
	)
})

// Set gives a variable or a toggle a value. "off" unsets either.
func (s *Settings) Set(ctx context.Context, name, value string) error {
	setting, err := Find(AllSettings(), "variable", name)
	if err != nil {
		return err
	}
	return setting.Set(ctx, s, value)
}

func keySetting(name string, function engine.Function, help string) Setting {
	return Setting{
		Entry: Entry{Name: name, Help: help},
		Get:   func(s *Settings) string { return s.Keys()[function].String() },
		Set: func(_ context.Context, s *Settings, value string) error {
			key, err := ParseKey(value)
			if err != nil {
				return err
			}
			return s.SetKey(function, key)
		},
	}
}

func toggleSetting(toggle Toggle) Setting {
	return Setting{
		Entry:  toggle.Entry,
		Toggle: &toggle,
		Get: func(s *Settings) string {
			if toggle.Get(s) {
				return "on"
			}
			return "off"
		},
		Set: func(ctx context.Context, s *Settings, value string) error {
			switch strings.ToLower(value) {
			case "on", "true":
				return toggle.Set(ctx, s, true)
			case "off", "false":
				return toggle.Set(ctx, s, false)
			}
			return fmt.Errorf("the toggle %s is on or off, not %.32q", toggle.Name, value)
		},
	}
}
