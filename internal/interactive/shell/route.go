package shell

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/netip"
	"strings"

	"github.com/teltool/teltool/internal/conn/transport"
)

// maxRouteHops is what fits, with the host, into the 40 bytes of IPv4's options.
const maxRouteHops = 8

var errRouteIPv6 = errors.New("a source route needs IPv4: IPv6 has withdrawn them (RFC 5095)")

// route is an IP source route (RFC 791).
type route struct {
	hops   []string
	strict bool
}

// parseRoute reads @hop@host or !@hop@host. Any other text is only a host.
func parseRoute(text string) (r route, host string) {
	rest, strict := strings.CutPrefix(text, "!")
	rest, routed := strings.CutPrefix(rest, "@")
	if !routed {
		return route{}, text
	}
	names := strings.Split(rest, "@")
	return route{hops: names[:len(names)-1], strict: strict}, names[len(names)-1]
}

// option returns the IP option for the route, or nil if there is none. It pins
// the request to IPv4.
func (r route) option(ctx context.Context, request *transport.Request) ([]byte, error) {
	const nop, loose, strict, firstHop = 1, 131, 137, 4
	switch {
	case len(r.hops) == 0:
		return nil, nil
	case len(r.hops) > maxRouteHops:
		return nil, fmt.Errorf("a source route has at most %d hops", maxRouteHops)
	case request.Network == "tcp6":
		return nil, errRouteIPv6
	case len(request.Options.Via.Hops) > 0:
		return nil, errors.New("a source route cannot be used with --via")
	}
	request.Network = "tcp4"
	option := []byte{nop, loose, 0, firstHop}
	if r.strict {
		option[1] = strict
	}
	for _, name := range append(r.hops[:len(r.hops):len(r.hops)], request.Host) {
		address, err := lookupIPv4(ctx, name)
		if err != nil {
			return nil, err
		}
		option = append(option, address.AsSlice()...)
	}
	option[2] = byte(len(option) - 1)
	return option, nil
}

func lookupIPv4(ctx context.Context, name string) (netip.Addr, error) {
	if name == "" {
		return netip.Addr{}, errors.New("the source route has an empty hop")
	}
	addresses, err := net.DefaultResolver.LookupNetIP(ctx, "ip", strings.Trim(name, "[]"))
	if err != nil {
		return netip.Addr{}, unresolved(err)
	}
	for _, address := range addresses {
		if address.Unmap().Is4() {
			return address.Unmap(), nil
		}
	}
	return netip.Addr{}, errRouteIPv6
}

func unresolved(err error) error {
	if lookup, ok := errors.AsType[*net.DNSError](err); ok {
		return fmt.Errorf("could not resolve %s: %s", lookup.Name, lookup.Err)
	}
	return err
}
