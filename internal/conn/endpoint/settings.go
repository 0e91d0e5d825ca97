package endpoint

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/teltool/teltool/internal/text/suggest"
)

// Setting describes one option.
type Setting struct {
	Name   string // dotted, as in "tls.ca"
	Value  string // what help calls its value; empty for a switch
	Help   string
	Secret bool // a password: it has no flag, and is masked
	set    setter
}

// IsSwitch reports whether the setting is either true or false.
func (s Setting) IsSwitch() bool { return s.Value == "" }

// Settings returns every setting. The caller must not change the list.
func Settings() []Setting { return settings() }

var settings = sync.OnceValue(func() []Setting {
	return []Setting{
		{Name: "timeout", Value: "DURATION", Help: "how long to wait for a connection, and for each answer (default 30s)", set: func(o *Options, v string) error { return setTimeout(&o.Timeout, v) }},
		{Name: "user", Value: "NAME", Help: "account to name to the peer", set: func(o *Options, v string) error { return setText(&o.User, v) }},
		{Name: "term", Value: "TYPE", Help: "terminal type to report", set: func(o *Options, v string) error { return setText(&o.Term, v) }},
		{Name: "cols", Value: "N", Help: "window width to report", set: func(o *Options, v string) error { return setNumber(&o.Cols, v, 1, math.MaxUint16) }},
		{Name: "rows", Value: "N", Help: "window height to report", set: func(o *Options, v string) error { return setNumber(&o.Rows, v, 1, math.MaxUint16) }},
		{Name: "environ", Value: "NAME=VALUE", Help: "environment variable to send to the host (repeatable)", set: setAssignment},
		{Name: "binary", Help: "ask for BINARY in both directions", set: func(o *Options, v string) error { return setSwitch(&o.Binary, v) }},
		{Name: "enter", Value: "KIND", Help: "what Enter sends: crlf, crnul, cr or lf", set: setEnter},
		{Name: "raw", Help: "match patterns against the raw bytes, with their escape sequences", set: func(o *Options, v string) error { return setSwitch(&o.Raw, v) }},
		{Name: "screen", Help: "emulate a full screen, for scripts that use menus", set: func(o *Options, v string) error { return setSwitch(&o.Screen, v) }},
		{Name: "encoding", Value: "NAME", Help: "the device's character set, such as latin1 or gbk", set: setEncoding},
		{Name: "pace", Value: "DURATION", Help: "pause after each byte sent, for slow consoles", set: func(o *Options, v string) error { return setDuration(&o.Pace, v) }},
		{Name: "max_output", Value: "SIZE", Help: "largest output allowed from one command (default 128MiB)", set: func(o *Options, v string) error { return setSize(&o.MaxOutput, v) }},
		{Name: "bind", Value: "ADDRESS", Help: "local address to connect from", set: func(o *Options, v string) error { return setText(&o.Bind, v) }},
		{Name: "transport", Value: "NAME", Help: "telnet (the default), ssh, tcp or serial", set: setTransport},

		{Name: "via", Value: "URLS", Help: "jump hosts and proxies, nearest first: ssh://USER@HOST,socks5://HOST:PORT", set: setVia},
		{Name: "via.password", Value: "PASSWORD", Secret: true, Help: "password of the jump hosts and proxies", set: func(o *Options, v string) error { return setText(&o.Via.Password, v) }},

		{Name: "ssh.key", Value: "FILE", Help: "SSH private key, in place of the agent and ~/.ssh/id_*", set: func(o *Options, v string) error { return setText(&o.SSH.Key, v) }},
		{Name: "ssh.passphrase", Value: "PASSWORD", Secret: true, Help: "pass phrase of the SSH private key", set: func(o *Options, v string) error { return setText(&o.SSH.Passphrase, v) }},
		{Name: "ssh.password", Value: "PASSWORD", Secret: true, Help: "password for the ssh transport, in place of the device's", set: func(o *Options, v string) error { return setText(&o.SSH.Password, v) }},
		{Name: "ssh.known_hosts", Value: "FILE", Help: "SSH host keys, in place of ~/.ssh/known_hosts", set: func(o *Options, v string) error { return setText(&o.SSH.KnownHosts, v) }},
		{Name: "ssh.config", Value: "FILE", Help: "SSH settings, in place of ~/.ssh/config, or none", set: func(o *Options, v string) error { return setText(&o.SSH.Config, v) }},
		{Name: "ssh.accept_new", Help: "record the SSH key of a host that is not yet known", set: func(o *Options, v string) error { return setSwitch(&o.SSH.AcceptNew, v) }},
		{Name: "ssh.legacy", Help: "also offer weak SSH algorithms, for old devices", set: func(o *Options, v string) error { return setSwitch(&o.SSH.Legacy, v) }},

		{Name: "tls", Help: "connect with TLS", set: func(o *Options, v string) error { return setFeature(&o.TLS.Feature, v) }},
		{Name: "tls.ca", Value: "FILE", Help: "certificate authorities to trust, in place of the system's", set: func(o *Options, v string) error { return setText(&o.TLS.CA, v) }},
		{Name: "tls.cert", Value: "FILE", Help: "client certificate", set: func(o *Options, v string) error { return setText(&o.TLS.Cert, v) }},
		{Name: "tls.key", Value: "FILE", Help: "private key of --tls-cert, if it is in another file", set: func(o *Options, v string) error { return setText(&o.TLS.Key, v) }},
		{Name: "tls.server_name", Value: "NAME", Help: "name that the certificate must have, if not the host's", set: func(o *Options, v string) error { return setText(&o.TLS.ServerName, v) }},
		{Name: "tls.insecure", Help: "accept any certificate", set: func(o *Options, v string) error { return setSwitch(&o.TLS.Insecure, v) }},

		{Name: "serial", Help: "require serial port control (RFC 2217)", set: func(o *Options, v string) error { return setFeature(&o.Serial.Feature, v) }},
		{Name: "serial.baud", Value: "N", Help: "speed of the serial port", set: func(o *Options, v string) error { return setNumber(&o.Serial.Baud, v, 1, math.MaxInt32) }},
		{Name: "serial.bits", Value: "N", Help: "data bits: 5 to 8", set: func(o *Options, v string) error { return setNumber(&o.Serial.Bits, v, 5, 8) }},
		{Name: "serial.parity", Value: "KIND", Help: "parity: none, odd, even, mark or space", set: func(o *Options, v string) error { return setOrdinal(&o.Serial.Parity, v, ParityNames) }},
		{Name: "serial.stop", Value: "N", Help: "stop bits: 1, 1.5 or 2", set: func(o *Options, v string) error { return setOrdinal(&o.Serial.Stop, v, StopNames) }},
		{Name: "serial.flow", Value: "KIND", Help: "flow control: none, xonxoff or rtscts", set: func(o *Options, v string) error { return setOrdinal(&o.Serial.Flow, v, FlowNames) }},

		{Name: "auth", Help: "require Kerberos V5 authentication", set: func(o *Options, v string) error { return setFeature(&o.Auth.Feature, v) }},
		{Name: "auth.realm", Value: "REALM", Help: "Kerberos realm of the host", set: func(o *Options, v string) error { return setText(&o.Auth.Realm, v) }},
		{Name: "auth.service", Value: "PRINCIPAL", Help: "the host's principal, if not host/NAME", set: func(o *Options, v string) error { return setText(&o.Auth.Service, v) }},
		{Name: "auth.cache", Value: "FILE", Help: "ticket cache, in place of KRB5CCNAME", set: func(o *Options, v string) error { return setText(&o.Auth.Cache, v) }},
		{Name: "auth.one_way", Help: "do not make the host prove who it is", set: func(o *Options, v string) error { return setSwitch(&o.Auth.OneWay, v) }},
		{Name: "auth.forward", Help: "forward Kerberos credentials to the host", set: func(o *Options, v string) error { return setSwitch(&o.Auth.Forward, v) }},
		{Name: "auth.forwardable", Help: "as --auth-forward, and let the host forward them too", set: func(o *Options, v string) error { return setSwitch(&o.Auth.Forwardable, v) }},
		{Name: "auth.no_checksum", Help: "leave out the checksum, as MIT's and inetutils telnetd need", set: func(o *Options, v string) error { return setSwitch(&o.Auth.NoChecksum, v) }},

		{Name: "encrypt", Help: "require the ENCRYPT option, keyed by Kerberos", set: func(o *Options, v string) error { return setFeature(&o.Encrypt.Feature, v) }},
		{Name: "encrypt.type", Value: "TYPE", Help: "cipher: des3_cfb64, des3_ofb64, des_cfb64 or des_ofb64", set: setCipher},
	}
})

// Set gives the option with a dotted name, such as "tls.ca" or "environ.LANG",
// a value. After an error the options are as they were.
func (o *Options) Set(name, value string) error {
	group, member, dotted := strings.Cut(name, ".")
	var err error
	if dotted && group == "environ" {
		err = o.export(member, value)
	} else {
		at := slices.IndexFunc(settings(), func(s Setting) bool { return s.Name == name })
		if at < 0 {
			return unknown(name)
		}
		err = settings()[at].set(o, value)
	}
	if err != nil {
		return fmt.Errorf("option %.128s: %w", name, err)
	}
	// A false switch, such as tls.insecure = false, does not turn its group on.
	if on, notSwitch := ParseSwitch(value); dotted && (on || notSwitch != nil) {
		if feature := o.feature(group); feature != nil {
			feature.enableUnlessOff()
		}
	}
	return nil
}

// Secrets returns the passwords among the options, for masking.
func (o *Options) Secrets() []string {
	return []string{o.Via.Password, o.SSH.Password, o.SSH.Passphrase}
}

func (o *Options) feature(group string) *Feature {
	switch group {
	case "tls":
		return &o.TLS.Feature
	case "serial":
		return &o.Serial.Feature
	case "auth":
		return &o.Auth.Feature
	case "encrypt":
		return &o.Encrypt.Feature
	}
	return nil
}

func (o *Options) export(name, value string) error {
	if name == "" {
		return errors.New("the variable has no name")
	}
	// Copies of o share the old list.
	others := slices.DeleteFunc(slices.Clone(o.Environ), func(v Variable) bool { return v.Name == name })
	o.Environ = append(others, Variable{name, value}) //nolint:gocritic // others is a private copy
	return nil
}

// CheckName returns the error that Set gives for a dotted name that is not an option's.
func CheckName(name string) error {
	if strings.HasPrefix(name, "environ.") || slices.ContainsFunc(settings(), func(s Setting) bool { return s.Name == name }) {
		return nil
	}
	return unknown(name)
}

func unknown(name string) error {
	names := make([]string, len(settings()))
	for i, setting := range settings() {
		names[i] = setting.Name
	}
	return suggest.Unknown("option", name, names)
}
