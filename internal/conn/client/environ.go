package client

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/transport"
)

// Variable is a variable of the environment. One that is not exported is never
// sent, even to a peer that asks for it by name.
type Variable struct {
	Name, Value string
	Exported    bool
}

// EnvironAction is an argument of the environ command.
type EnvironAction struct {
	Entry
	// Arguments names the words that must follow.
	Arguments []string
	apply     func(s *Settings, args []string) error
}

// EnvironActions returns the table of environ's arguments.
func EnvironActions() []EnvironAction {
	name := []string{"variable"}
	return []EnvironAction{
		{Entry{Name: "define", Help: "give a variable a value, and export it"}, []string{"variable", "value"},
			func(s *Settings, args []string) error { return s.define(args[0], args[1]) }},
		{Entry{Name: "undefine", Help: "remove a variable"}, name,
			func(s *Settings, args []string) error { s.undefine(args[0]); return nil }},
		{Entry{Name: "export", Help: "let a variable be sent"}, name,
			func(s *Settings, args []string) error { return s.export(args[0], true) }},
		{Entry{Name: "unexport", Help: "keep a variable from being sent"}, name,
			func(s *Settings, args []string) error { _ = s.export(args[0], false); return nil }}, // A missing variable is not sent anyway.
		{Entry: Entry{Name: "list", Help: "list the variables, with * before those that are sent"}},
	}
}

// Environ is telnet(1)'s environ, as in Environ("define", "LANG", "C"). The
// peer is told of a change at once. Only "list" returns variables, and never nil.
func (s *Settings) Environ(name string, args ...string) ([]Variable, error) {
	action, err := Find(EnvironActions(), "environ command", name)
	if err != nil {
		return nil, err
	}
	if len(args) != len(action.Arguments) {
		return nil, fmt.Errorf("usage: environ %s", strings.Join(append([]string{action.Name}, action.Arguments...), " "))
	}
	if action.apply == nil {
		return s.list(), nil
	}
	if session := s.Session(); session != nil && session.isServer() {
		return nil, errors.New("only a client has an environment to send")
	}
	if err := action.apply(s, args); err != nil {
		return nil, err
	}
	return nil, s.sendEnviron()
}

func (s *Settings) sendEnviron() error {
	session := s.Session()
	if session == nil || session.conn == nil {
		return nil
	}
	exported := s.exported()
	session.conn.SetTerminalType(session.terminalType())
	session.conn.SetDisplay(valueOf(exported, "DISPLAY"))
	return asClosedError(session.conn.SetEnviron(exported))
}

func (s *Settings) list() []Variable {
	list := []Variable{}
	if session := s.Session(); session != nil && session.isServer() {
		for _, v := range session.terminal().Environ {
			list = append(list, Variable{v.Name, v.Value, true})
		}
		return list
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.inherit()
	return append(list, s.environment...)
}

// inherit adds the user's variables, unexported. Most sessions never need them.
func (s *Settings) inherit() {
	if s.inherited || s.config.Environ == nil {
		return
	}
	s.inherited = true
	for _, assignment := range s.config.Environ() {
		if name, value, _ := strings.Cut(assignment, "="); name != "" && s.indexOf(name) < 0 {
			s.environment = append(s.environment, Variable{Name: name, Value: value})
		}
	}
}

func (s *Settings) indexOf(name string) int {
	return slices.IndexFunc(s.environment, func(v Variable) bool { return v.Name == name })
}

// maxVariable keeps the environment well within one subnegotiation.
const maxVariable = 4 << 10

func (s *Settings) define(name, value string) error {
	if name == "" {
		return errors.New("the variable has no name")
	}
	if len(name)+len(value) > maxVariable {
		return fmt.Errorf("variable %.32q is longer than %d bytes", name, maxVariable)
	}
	s.put(name, value)
	return nil
}

func (s *Settings) put(name, value string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if i := s.indexOf(name); i >= 0 {
		s.environment[i] = Variable{name, value, true}
	} else {
		s.environment = append(s.environment, Variable{name, value, true})
	}
}

func (s *Settings) undefine(name string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.inherit()
	s.environment = slices.DeleteFunc(s.environment, func(v Variable) bool { return v.Name == name })
}

func (s *Settings) export(name string, exported bool) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.inherit()
	i := s.indexOf(name)
	if i < 0 {
		return fmt.Errorf("there is no variable %.128q", name)
	}
	s.environment[i].Exported = exported
	return nil
}

func (s *Settings) exported() (exported []engine.Variable) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, v := range s.environment {
		if v.Exported {
			exported = append(exported, engine.Variable{Name: v.Name, Value: v.Value})
		}
	}
	return exported
}

func valueOf(environ []engine.Variable, name string) string {
	if i := slices.IndexFunc(environ, func(v engine.Variable) bool { return v.Name == name }); i >= 0 {
		return environ[i].Value
	}
	return ""
}

func (s *Settings) exportOptions(options *endpoint.Options) {
	if options.User != "" {
		s.put("USER", options.User)
	}
	for _, v := range options.Environ {
		s.put(v.Name, v.Value)
	}
}

func (s *Settings) exportDefaults() {
	_ = s.export("PRINTER", true) // Either may be missing.
	_ = s.export("DISPLAY", true)
	// The server would read a display such as ":0" as its own, so add our host name.
	if screen, local := strings.CutPrefix(strings.TrimPrefix(valueOf(s.exported(), "DISPLAY"), "unix"), ":"); local {
		if host, err := os.Hostname(); err == nil {
			s.put("DISPLAY", host+":"+screen)
		}
	}
}

// User returns the account that is named to the peer, if any.
func (s *Settings) User() string { return valueOf(s.exported(), "USER") }

func setAutoLogin(_ context.Context, s *Settings, on bool) error {
	switch {
	case !on:
		_ = s.export("USER", false) // What is not there is not sent.
	case s.User() == "":
		name := transport.LocalUser()
		if name == "" {
			return errors.New("autologin: the name of the local account cannot be found")
		}
		s.put("USER", name)
	}
	return s.sendEnviron()
}
