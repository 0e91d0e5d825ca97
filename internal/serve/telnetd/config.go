// Package telnetd is the daemon around [server.Login]: its settings, the ways in
// which it is started, its command line for login(1), and its log.
package telnetd

import (
	"errors"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/serve/listen"
	"github.com/teltool/teltool/internal/serve/telnetd/banner"
	"github.com/teltool/teltool/internal/text/suggest"
)

// Port is the one that is listened on unless another is named.
const Port = 23

// Config holds the daemon's settings.
type Config struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Getenv         func(string) string

	Listen      string // empty if the sockets are handed over
	IPv4, IPv6  bool
	SocketDebug bool
	NoKeepAlive bool
	TOS         TOS
	TLS         listen.TLS

	Program       string // takes the arguments of login(1)
	ExecLogin     string // a command line with % expansions
	BFTP, SecurID bool
	AcceptEnv     []string

	Banner        banner.Files
	NoHostInfo    bool
	ReverseLookup bool
	HostLength    int

	LineMode, NoKludge bool

	MaxConns, MaxConnsPerAddr, MaxQueue int
	LoginTimeout, WriteTimeout          time.Duration // zero means the default

	Auth    Auth
	Debug   Topics
	LogFile string
}

// StartError is a failure of the daemon before it served anybody.
type StartError struct{ error }

func (e StartError) Unwrap() error { return e.error }

// Topics is the value of -D: what to show to the client.
type Topics []string

// AllTopics is what -D means with no value.
const AllTopics = "all"

// Has reports whether a topic was asked for.
func (t Topics) Has(topic string) bool {
	return slices.Contains(t, topic) || slices.Contains(t, AllTopics) || topic == "options" && slices.Contains(t, "report")
}

func (t Topics) String() string { return strings.Join(t, ",") }

// Type names the value in help.
func (Topics) Type() string { return "MODE" }

// Set adds the topics in a list.
func (t *Topics) Set(list string) error {
	known := []string{"options", "report", "netdata", "ptydata", "auth", "encr", AllTopics}
	for topic := range strings.SplitSeq(strings.ToLower(list), ",") {
		topic, level, _ := strings.Cut(topic, "=") // inetutils takes a level.
		switch {
		case topic == "exercise":
			return errors.New("there is no debug mode \"exercise\": the BSD manual lists it, but no daemon ever had it")
		case !slices.Contains(known, topic):
			return suggest.Unknown("debug mode", topic, known)
		case level != "0":
			*t = append(*t, topic)
		}
	}
	return nil
}
