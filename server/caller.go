package server

import (
	"net"
	"path"
	"runtime"
	"slices"
	"strings"
	"unicode"

	"github.com/teltool/teltool/engine"
)

const (
	unknownTerminal = "network" // as telnetd has always called it
	maxUserName     = 64
	maxWordSize     = 255 // a host, a terminal type or a variable's value
)

// Caller describes a client to [Login]'s functions. A value from the client is
// left out if a program could mistake it for an option or a path.
type Caller struct {
	Host      string // its IP address, or "localhost" if it has none
	Pty       string // the terminal's path
	Term      string // the terminal type in lower case, or "network"
	User      string // the account that it asked for, if any
	Principal string // who it has proved to be, if anybody

	// Authorized says that it may use the account without a password.
	Authorized bool
}

// LoginArgs returns the arguments that login(1) takes for the caller.
func (c Caller) LoginArgs() []string {
	args := []string{"-p", "-h", c.Host}
	switch {
	case c.User == "":
		return args
	case c.Authorized:
		return append(args, "-f", c.User) // Some logins take the name as -f's value.
	}
	return append(args, "--", c.User)
}

// LoginProgram returns the path of the system's login(1).
func LoginProgram() string {
	if runtime.GOOS == "linux" {
		return "/bin/login"
	}
	return "/usr/bin/login"
}

func newCaller(addr net.Addr, pty string, terminal engine.Terminal, identity Identity) Caller {
	c := Caller{Host: "localhost", Pty: pty, Term: unknownTerminal, Principal: identity.Principal}
	if tcp, ok := addr.(*net.TCPAddr); ok {
		c.Host = tcp.IP.String()
	}
	if isWord(terminal.Type, "._+-") {
		c.Term = strings.ToLower(terminal.Type)
	}
	user := identity.User
	if i := slices.IndexFunc(terminal.Environ, func(v engine.Variable) bool { return v.Name == "USER" }); i >= 0 && user == "" {
		user = terminal.Environ[i].Value
	}
	// A machine's account ends in a dollar sign.
	if len(user) <= maxUserName && isWord(strings.TrimSuffix(user, "$"), "._@-") {
		c.User, c.Authorized = user, identity.Authorized && identity.User != ""
	}
	return c
}

// isWord reports whether text is made of ASCII letters, digits and the given
// punctuation, and starts with neither a hyphen nor a dot.
func isWord(text, punctuation string) bool {
	forbidden := func(r rune) bool {
		return r > unicode.MaxASCII || !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune(punctuation, r)
	}
	return text != "" && len(text) <= maxWordSize && text[0] != '-' && text[0] != '.' && !strings.ContainsFunc(text, forbidden)
}

// environment returns the variables that the client may give the program.
func (l *Login) environment(caller Caller, terminal engine.Terminal) []string {
	env := []string{"TERM=" + caller.Term}
	// If two variables have the same name, the later wins.
	for _, v := range append(terminal.Environ, engine.Variable{Name: "DISPLAY", Value: terminal.Display}) {
		if l.accepts(v) {
			env = append(env, v.Name+"="+v.Value)
		}
	}
	return env
}

func (l *Login) accepts(v engine.Variable) bool {
	if v.Name == "TERM" || !isWord(v.Name, "_") {
		return false
	}
	for _, pattern := range l.AcceptEnv {
		if matched, _ := path.Match(pattern, v.Name); matched {
			return v.Value != "" && !strings.ContainsFunc(v.Value, unicode.IsControl)
		}
	}
	switch v.Name {
	case "DISPLAY", "LANG", "LC_ALL", "LC_CTYPE": // With a slash, the value could name a file.
		return isWord(v.Value, "._@:[]-")
	}
	return false
}
