package telnetd

import (
	"context"
	"net/netip"
	"slices"
	"strings"
	"time"
)

// Timeouts for the reverse lookup: when the name is optional, and when -U requires it.
const (
	optionalLookupWait = 1500 * time.Millisecond
	requiredLookupWait = 10 * time.Second
)

// resolver is the part of a net.Resolver that names a client.
type resolver interface {
	LookupAddr(ctx context.Context, address string) ([]string, error)
	LookupNetIP(ctx context.Context, network, host string) ([]netip.Addr, error)
}

// nameOf returns the host name of an address, or "". The owner of an address controls its
// reverse DNS, so a name counts only if it resolves back to the address and cannot be
// mistaken for an option.
func nameOf(ctx context.Context, dns resolver, address netip.Addr) string {
	network := "ip6"
	if address.Is4() {
		network = "ip4"
	}
	names, _ := dns.LookupAddr(ctx, address.String()) // No names, whatever the cause.
	for _, name := range names {
		if !isHostName(name) {
			continue
		}
		addresses, _ := dns.LookupNetIP(ctx, network, name)
		if slices.ContainsFunc(addresses, func(a netip.Addr) bool { return a.Unmap().WithZone("") == address }) {
			return strings.TrimSuffix(name, ".")
		}
	}
	return ""
}

func isHostName(name string) bool {
	const alphanumeric = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"
	return name != "" && strings.Contains(alphanumeric, name[:1]) && strings.Trim(name, alphanumeric+"-_.") == ""
}
