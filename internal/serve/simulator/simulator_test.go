package simulator

import (
	"fmt"
	"net"
	"strings"
	"testing"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
)

func TestFleet(t *testing.T) {
	fleet, err := Start(t.Context(), Options{Platforms: []string{"cisco_ios", "juniper_junos"}, Count: 3, Hostname: "core"})
	peertest.Check(t, err)
	defer fleet.Close()
	targets := fleet.Targets()
	want := "name,host,port,platform,username,password,enable\n"
	for i, platform := range []string{"cisco_ios", "juniper_junos", "cisco_ios"} {
		want += fmt.Sprintf("core%d,127.0.0.1,%d,%s,%s,%s,%s\n", i+1, targets[i].Port, platform, Username, Password, Enable)
	}
	if got := string(fleet.Inventory(false)); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}

	stream, err := net.Dial("tcp", peertest.Address(targets[2].Port)) // It starts with its first client.
	peertest.Check(t, err)
	session := expect.New(engine.Client(stream, engine.Config{}), expect.Options{})
	defer session.Close()
	for _, step := range [][2]string{{"Username:", Username}, {"Password:", Password}, {"core3>", ""}} {
		_, err = session.Expect(t.Context(), expect.Case{Pattern: expect.Literal(step[0])})
		peertest.Check(t, err)
		peertest.Check(t, session.SendLine(t.Context(), step[1]))
	}
	peertest.Check(t, fleet.Close())
	_, err = session.Expect(t.Context(), expect.Case{Pattern: expect.EOF()})
	peertest.Check(t, err)
}

func TestUnknownPlatformIsRefusedAtTheStart(t *testing.T) {
	_, err := Start(t.Context(), Options{Platforms: []string{"cisco_ios", "toaster"}})
	if err == nil || !strings.Contains(err.Error(), `"toaster"`) {
		t.Errorf("got %v", err)
	}
}

func TestPortsFollowTheFirst(t *testing.T) {
	for first, want := range map[string]string{"2000": "127.0.0.1:2002", "[::1]:2000": "[::1]:2002", "": "127.0.0.1:0"} {
		if got, err := nthAddress(first, 2); got != want {
			t.Errorf("%q: got %q, %v; want %q", first, got, err, want)
		}
	}
}
