package kerberos

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"net"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/conn/endpoint"
)

const (
	kdcPort     = 88
	kdcTimeout  = 3 * time.Second // for each KDC and protocol, before the next is tried
	maxKDCReply = 1 << 20
	maxDatagram = 64 << 10
)

// askKDC sends request to each KDC of realm in turn, until one answers.
func (c config) askKDC(ctx context.Context, realm string, request []byte) (reply []byte, err error) {
	addresses := c.kdcs(ctx, realm)
	if len(addresses) == 0 {
		return nil, fmt.Errorf("no KDC is known for the realm %s; name one in krb5.conf", realm)
	}
	var first error
	for _, network := range []string{"tcp", "udp"} {
		for _, address := range addresses {
			if reply, err = exchange(ctx, network, address, request); err == nil {
				return reply, nil
			} else if first == nil {
				first = err
			}
		}
	}
	return nil, fmt.Errorf("no KDC of the realm %s answered: %w", realm, first)
}

func (c config) kdcs(ctx context.Context, realm string) (addresses []string) {
	for _, address := range c[setting{"realms", realm, "kdc"}] {
		host, port, err := endpoint.SplitAddress(strings.TrimPrefix(strings.TrimPrefix(address, "tcp/"), "udp/"))
		if port == 0 {
			port = kdcPort
		}
		if err == nil { // Skip proxy URLs.
			addresses = append(addresses, endpoint.JoinAddress(host, port))
		}
	}
	for _, network := range []string{"tcp", "udp"} {
		if len(addresses) == 0 && c.allows("dns_lookup_kdc") {
			_, records, _ := net.DefaultResolver.LookupSRV(ctx, "kerberos", network, realm+".") // The caller reports that there are none.
			for _, record := range records {
				addresses = append(addresses, endpoint.JoinAddress(record.Target, int(record.Port)))
			}
		}
	}
	return addresses
}

func exchange(ctx context.Context, network, address string, request []byte) ([]byte, error) {
	ctx, cancel := context.WithTimeout(ctx, kdcTimeout)
	defer cancel()
	conn, err := new(net.Dialer).DialContext(ctx, network, address)
	if err != nil {
		return nil, err
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { _ = conn.SetDeadline(time.Now()) })()

	if network == "tcp" {
		request = append(binary.BigEndian.AppendUint32(nil, uint32(len(request))), request...)
	}
	if _, err := conn.Write(request); err != nil {
		return nil, err
	}
	if network == "udp" {
		reply := make([]byte, maxDatagram)
		n, err := conn.Read(reply)
		return reply[:n], err
	}
	var size uint32
	if err := binary.Read(conn, binary.BigEndian, &size); err != nil {
		return nil, err
	}
	if size > maxKDCReply {
		return nil, errors.New(address + " does not speak Kerberos")
	}
	reply := make([]byte, size)
	_, err = io.ReadFull(conn, reply)
	return reply, err
}
