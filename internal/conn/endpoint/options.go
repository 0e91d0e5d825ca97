// Package endpoint describes how to reach a device. Lua tables, inventory
// columns and flags all fill in the same Options through one table of settings.
package endpoint

import (
	"errors"
	"fmt"
	"time"

	"golang.org/x/text/encoding"

	"github.com/teltool/teltool/internal/text/grid"
)

// What a connection gets unless it is told otherwise.
const (
	DefaultTimeout   = 30 * time.Second
	DefaultMaxOutput = 128 << 20
)

// Options holds all that telnet.open takes besides the address. Start from
// Defaults. A copy may be changed with Set without touching the original.
type Options struct {
	Timeout    time.Duration     // for connecting, and the default for each wait
	User       string            // the account named to the peer
	Term       string            // empty if not chosen
	Cols, Rows int               // zero if not chosen
	Environ    []Variable        // exported to the peer, in the order given
	Binary     bool              // ask for BINARY in both directions
	Enter      string            // the bytes of Enter, or empty to follow the negotiation
	Raw        bool              // patterns see the bytes as they came
	Screen     bool              // keep what a terminal would show
	Encoding   encoding.Encoding // the device's character set, or nil to leave bytes alone
	Pace       time.Duration     // the pause after each byte sent
	MaxOutput  int               // the most bytes that one wait may gather
	Bind       string            // the local address
	Transport  Transport
	Via        Via
	TLS        TLS
	SSH        SSH
	Serial     Serial
	Auth       Auth
	Encrypt    Encrypt
}

// Defaults returns the options of a connection for which none were given.
func Defaults() Options {
	return Options{Timeout: DefaultTimeout, MaxOutput: DefaultMaxOutput}
}

// Variable is one variable of the environment.
type Variable struct{ Name, Value string }

// Transport is the protocol that carries the session.
type Transport int

// The transports.
const (
	TransportTelnet Transport = iota
	TransportSSH
	TransportTCP
	TransportSerial
)

var transportNames = []string{"telnet", "ssh", "tcp", "serial"}

func (t Transport) String() string { return transportNames[t] }

// Feature turns a group of settings, such as tls.*, on or off. Any setting of the group
// turns it on, unless it was turned off explicitly, as in tls = false.
type Feature struct {
	Enabled   bool
	turnedOff bool
}

func (f *Feature) setEnabled(on bool) { f.Enabled, f.turnedOff = on, !on }

func (f *Feature) enableUnlessOff() { f.Enabled = !f.turnedOff }

// Via is the route to the device through jump hosts and proxies.
type Via struct {
	Hops     []Hop  // nearest first
	Direct   bool   // none was asked for, so ssh_config may add no hop
	Password string // for hops that ask for one
}

// TLS wraps the connection in TLS. CA, Cert and Key name PEM files.
type TLS struct {
	Feature
	CA, Cert, Key string
	ServerName    string
	Insecure      bool
}

// SSH applies to the ssh transport and to ssh hops alike.
type SSH struct {
	Key        string // a private key file, used instead of the agent and the usual files
	Passphrase string // of Key
	Password   string // for the ssh transport, in place of the device's
	KnownHosts string // a file, used instead of the usual ones
	Config     string // a file, used instead of ~/.ssh/config, or "none"
	AcceptNew  bool   // record the key of a host that is not yet known
	Legacy     bool   // also offer algorithms that are known to be weak
}

// Serial sets up a serial port: a local one, or else by RFC 2217. A zero field is left as it is.
type Serial struct {
	Feature
	Baud, Bits int
	Parity     int // the last three are numbered as on the wire: see ParityNames
	Stop       int
	Flow       int
}

// The names of serial settings. RFC 2217 numbers each list from 1.
var (
	ParityNames = []string{"none", "odd", "even", "mark", "space"}
	StopNames   = []string{"1", "2", "1.5"}
	FlowNames   = []string{"none", "xonxoff", "rtscts"}
)

// Auth demands Kerberos V5 authentication.
type Auth struct {
	Feature
	Realm       string // of the host, if it is not the one that krb5.conf gives
	Service     string // the host's principal, if it is not host/NAME
	Cache       string // the ticket cache, if it is not the user's default
	OneWay      bool   // do not make the host prove who it is
	Forward     bool   // pass the user's credentials to the host
	Forwardable bool   // and let it pass them on
	NoChecksum  bool   // for MIT's and inetutils telnetd, which can verify none
}

// Encrypt demands the ENCRYPT option in both directions.
type Encrypt struct {
	Feature
	Type string // one of CipherNames, or empty for the best that both ends have
}

// CipherNames lists the types of ENCRYPT, which are numbered from 1.
var CipherNames = []string{"des_cfb64", "des_ofb64", "des3_cfb64", "des3_ofb64"}

// Validate reports settings that conflict.
func (o *Options) Validate() error {
	switch {
	case o.Screen && max(o.Cols, o.Rows) > grid.MaxSide:
		return fmt.Errorf("a screen is over the limit of %d columns or rows", grid.MaxSide)
	case o.TLS.Enabled && o.Transport == TransportSSH:
		return errors.New("tls cannot be used with the ssh transport")
	case o.Transport == TransportSerial && (o.TLS.Enabled || len(o.Via.Hops) > 0 || o.Bind != ""):
		return errors.New("tls, via and bind cannot be used with the serial transport")
	case (o.TLS.Cert == "") && (o.TLS.Key != ""):
		return errors.New("tls.key needs tls.cert")
	case o.TLS.Insecure && o.TLS.CA != "":
		return errors.New("tls.insecure would ignore tls.ca; give only one")
	case o.Encrypt.Enabled && o.Auth.turnedOff:
		return errors.New("encrypt takes its key from auth, which is turned off")
	case o.Auth.OneWay && o.Encrypt.Enabled:
		return errors.New("encrypt needs mutual authentication; drop auth.one_way")
	case o.Auth.OneWay && (o.Auth.Forward || o.Auth.Forwardable):
		return errors.New("credentials are forwarded only to a host that proved who it is; drop auth.one_way")
	}
	if name := o.telnetOnly(); name != "" && o.Transport != TransportTelnet {
		return fmt.Errorf("%s is a telnet option, and cannot be used with the %s transport", name, o.Transport)
	}
	return nil
}

// telnetOnly names a setting in use that only TELNET can carry out.
func (o *Options) telnetOnly() string {
	switch {
	case o.Serial.Enabled && o.Transport != TransportSerial:
		return "serial"
	case o.Encrypt.Enabled:
		return "encrypt"
	case o.Auth.Enabled:
		return "auth"
	}
	return ""
}
