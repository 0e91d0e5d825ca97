package endpoint

import (
	"errors"
	"fmt"
	"math"
	"net"
	"net/netip"
	"strconv"
	"strings"
	"unicode"

	"github.com/teltool/teltool/internal/text/secret"
)

// The well-known ports.
const (
	PortTelnet = 23
	PortTLS    = 992
	PortSSH    = 22
	PortSOCKS  = 1080
)

// MaxHops bounds a via chain.
const MaxHops = 8

// DefaultPort returns the port to use when the address names none. A local serial port has no number.
func (o *Options) DefaultPort() int {
	switch {
	case o.Transport == TransportSerial:
		return 0
	case o.Transport == TransportSSH:
		return PortSSH
	case o.TLS.Enabled:
		return PortTLS
	}
	return PortTelnet
}

// SplitAddress reads HOST, HOST:PORT, [IPV6], [IPV6]:PORT or a bare IPv6
// address. The port is zero if the address names none.
func SplitAddress(address string) (host string, port int, err error) {
	if err := checkNoLogin(address); err != nil {
		return "", 0, err
	}
	host = address
	if inner, bracketed := strings.CutPrefix(address, "["); bracketed && strings.HasSuffix(inner, "]") {
		host = strings.TrimSuffix(inner, "]")
	} else if strings.Contains(address, ":") && !IsIP(address) {
		var portText string
		if host, portText, err = net.SplitHostPort(address); err != nil {
			return "", 0, fmt.Errorf("%.128q is not HOST or HOST:PORT; an IPv6 address with a port is written [ADDRESS]:PORT", address)
		}
		if port, err = ParsePort(portText); err != nil {
			return "", 0, err
		}
	}
	invalid := func(r rune) bool { return !unicode.IsGraphic(r) || strings.ContainsRune(" /@[],", r) }
	if host == "" || strings.ContainsFunc(host, invalid) || strings.Contains(host, ":") && !IsIP(host) {
		return "", 0, fmt.Errorf("%.128q is not a host name or address", host)
	}
	return host, port, nil
}

// checkNoLogin comes before any error that quotes a part of the address.
func checkNoLogin(address string) error {
	shown := secret.MaskLogin(address)
	if scheme, rest, isURL := strings.Cut(shown, "://"); isURL && !strings.Contains(rest, "@") {
		// A comma in the password may have ended the cell before the @.
		if user, after, found := strings.Cut(rest, ":"); found && !strings.HasPrefix(user, "[") && strings.Trim(after, "0123456789/") != "" {
			shown = scheme + "://" + user + ":" + secret.Mask
		}
	}
	if shown != address {
		return fmt.Errorf("%.128q is not HOST or HOST:PORT; give the user name and the password separately", shown)
	}
	return nil
}

// IsIP reports whether text is an IPv4 or IPv6 address.
func IsIP(text string) bool {
	_, err := netip.ParseAddr(text)
	return err == nil
}

// ParsePort reads a port number.
func ParsePort(text string) (int, error) {
	var port int
	if err := setNumber(&port, text, 1, math.MaxUint16); err != nil {
		return 0, fmt.Errorf("port %w", err)
	}
	return port, nil
}

// JoinAddress is the reverse of SplitAddress.
func JoinAddress(host string, port int) string {
	if port == 0 {
		return host
	}
	return net.JoinHostPort(host, strconv.Itoa(port))
}

// Hop is a jump host or a proxy.
type Hop struct {
	SOCKS bool // else SSH
	User  string
	Host  string
	Port  int
	// PortGiven says that Port is no default, so ssh_config may not change it.
	PortGiven bool
}

// Address returns the hop's HOST:PORT.
func (h Hop) Address() string { return JoinAddress(h.Host, h.Port) }

// String returns the hop as a URL.
func (h Hop) String() string {
	url := "ssh://"
	if h.SOCKS {
		url = "socks5://"
	}
	if h.User != "" {
		url += h.User + "@"
	}
	return url + h.Address()
}

// ParseHops reads URLs separated by commas or spaces. "none" lets one row of an inventory
// connect directly although --via was given.
func ParseHops(text string) ([]Hop, error) {
	if text == "none" {
		return nil, nil
	}
	if hasPassword(text) {
		return nil, errors.New("a URL may not hold a password; use via.password or TELTOOL_VIA_PASSWORD")
	}
	var hops []Hop
	for url := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == ',' || unicode.IsSpace(r) }) {
		hop, err := parseHop(url)
		if err != nil {
			return nil, err
		}
		if hops = append(hops, hop); len(hops) > MaxHops {
			return nil, fmt.Errorf("more than %d hops", MaxHops)
		}
	}
	return hops, nil
}

// hasPassword checks the list before it is split: a password may contain commas, and no
// part of it may appear in an error message.
func hasPassword(urls string) bool {
	for rest := range strings.SplitSeq(urls, "://") {
		if at := strings.LastIndex(rest, "@"); at >= 0 && strings.Contains(rest[:at], ":") {
			return true
		}
	}
	return false
}

func parseHop(url string) (hop Hop, err error) {
	scheme, address, _ := strings.Cut(url, "://")
	defaultPort := PortSSH
	switch scheme {
	case "ssh":
	case "socks5", "socks5h": // Names are always resolved at the far end.
		hop.SOCKS, defaultPort = true, PortSOCKS
	default:
		return Hop{}, fmt.Errorf("%.128q is neither ssh://[USER@]HOST[:PORT] nor socks5://[USER@]HOST[:PORT]", url)
	}
	if at := strings.LastIndex(address, "@"); at >= 0 {
		hop.User, address = address[:at], address[at+1:]
	}
	if hop.Host, hop.Port, err = SplitAddress(strings.TrimSuffix(address, "/")); err != nil {
		return Hop{}, err
	}
	if hop.PortGiven = hop.Port != 0; !hop.PortGiven {
		hop.Port = defaultPort
	}
	return hop, nil
}
