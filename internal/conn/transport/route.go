package transport

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/conn/endpoint"
)

// A stop is a hop or the device, after ssh_config has had its say.
type stop struct {
	endpoint.Hop
	keyFiles []string
}

// A route is the way to a device.
type route struct {
	hops   []stop
	device stop
	// ignored is why ssh_config was not followed for a stop. That fails nothing by
	// itself, since the file is another program's, but it may explain a failure.
	ignored error
}

// DefaultPort returns the port of a host whose address names none.
func DefaultPort(host string, options *endpoint.Options) int {
	if options.Transport != endpoint.TransportSSH {
		return options.DefaultPort()
	}
	config, _ := lookUpHost(options.SSH, host, options.User) // Dial reports the error.
	return cmp.Or(config.port, endpoint.PortSSH)
}

// route applies ssh_config to each SSH server on the way, below what was given explicitly.
func (r *Request) route() (way route) {
	options := r.Options
	device := endpoint.Hop{User: cmp.Or(options.User, r.Username), Host: r.Host, Port: cmp.Or(r.Port, options.DefaultPort()), PortGiven: r.Port != 0}
	way.device.Hop = device
	hops := options.Via.Hops
	if options.Transport == endpoint.TransportSSH {
		var jumps []endpoint.Hop
		if way.device, jumps = way.configure(options.SSH, device); len(hops) == 0 && !options.Via.Direct {
			hops = jumps
		}
	}
	// As with ssh -J, only the nearest hop may have a ProxyJump of its own.
	for seen := []string{r.Host}; len(hops) > 0 && len(way.hops) <= endpoint.MaxHops; {
		var jumps []endpoint.Hop
		for _, hop := range slices.Backward(hops) {
			var next stop
			next, jumps = way.configure(options.SSH, hop)
			way.hops, seen = slices.Insert(way.hops, 0, next), append(seen, hop.Host)
		}
		hops = slices.DeleteFunc(jumps, func(jump endpoint.Hop) bool { return slices.Contains(seen, jump.Host) })
	}
	return way
}

// configure returns a hop as ssh_config describes it, and the jump hosts that lead to it.
func (way *route) configure(options endpoint.SSH, hop endpoint.Hop) (stop, []endpoint.Hop) {
	if hop.SOCKS {
		return stop{Hop: hop}, nil
	}
	config, err := lookUpHost(options, hop.Host, hop.User)
	configured := stop{Hop: endpoint.Hop{User: cmp.Or(hop.User, config.user), Host: config.host(), Port: hop.Port}}
	if !hop.PortGiven {
		configured.Port = cmp.Or(config.port, hop.Port)
	}
	for _, file := range config.identityFiles {
		configured.keyFiles = append(configured.keyFiles, expandHome(config.expand(file, configured.Port)))
	}
	var jumps []endpoint.Hop
	if err == nil && config.proxyJump != "" && config.proxyJump != "none" {
		jumps, err = parseProxyJump(config.expand(config.proxyJump, configured.Port))
	}
	if err != nil {
		way.ignored = fmt.Errorf("the SSH configuration of %s was ignored: %w", hop.Host, err)
		return stop{Hop: hop}, nil
	}
	// "Host *" often gives a jump host itself as its ProxyJump.
	return configured, slices.DeleteFunc(jumps, func(jump endpoint.Hop) bool { return jump.Host == hop.Host && !jump.PortGiven })
}

func parseProxyJump(value string) ([]endpoint.Hop, error) {
	urls := strings.Split(value, ",")
	for i, url := range urls {
		urls[i] = "ssh://" + strings.TrimPrefix(url, "ssh://")
	}
	hops, err := endpoint.ParseHops(strings.Join(urls, ","))
	if err != nil {
		return nil, errors.New("ProxyJump: " + err.Error())
	}
	return hops, nil
}
