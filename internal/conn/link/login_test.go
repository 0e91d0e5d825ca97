package link_test

import (
	"net"
	"strings"
	"testing"
	"testing/synctest"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/conn/link"
	"github.com/teltool/teltool/internal/conn/transport"
	"github.com/teltool/teltool/internal/driver"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/serve/simulator"
	"github.com/teltool/teltool/internal/text/secret"
)

func TestRetryOnlyWhatLeavesNoMark(t *testing.T) {
	for kind, want := range map[fault.Kind]int{fault.Connect: 3, fault.Auth: 1, fault.Timeout: 1} {
		synctest.Test(t, func(t *testing.T) {
			attempts := 0
			_, err := link.Retry(t.Context(), 2, func() (net.Conn, error) {
				attempts++
				return nil, fault.Errorf(kind, "no")
			})
			if attempts != want || fault.KindOf(err) != kind {
				t.Errorf("%v: %d attempts gave %v; want %d", kind, attempts, err, want)
			}
		})
	}
}

func TestFallbackAccounts(t *testing.T) {
	fleet, err := simulator.Start(t.Context(), simulator.Options{Platforms: []string{"cisco_ios"}})
	peertest.Check(t, err)
	defer fleet.Close()
	target, options := fleet.Targets()[0], endpoint.Defaults()
	request := transport.Request{Host: target.Host, Port: target.Port, Options: &options}

	var transcript strings.Builder
	config := link.Config{Secrets: new(secret.Set), Transcript: &transcript}
	used := 0
	account := link.Account{
		Platform: target.Platform, Username: target.Username, Password: "expired",
		Logins:       link.Logins{Fallbacks: []driver.Account{{Password: "older"}, {Password: target.Password}}},
		UsedFallback: func(number int, _ string) { used = number },
	}
	device, err := link.DialDevice(t.Context(), request, account, config)
	peertest.Check(t, err)
	device.Link.Close()
	if used != 2 || strings.Contains(transcript.String(), target.Password) {
		t.Errorf("it used fallback %d, want 2, and no password in:\n%s", used, &transcript)
	}

	account.MaxAccounts = 2
	_, err = link.DialDevice(t.Context(), request, account, config)
	if fault.KindOf(err) != fault.Auth || !strings.Contains(err.Error(), "left 1 untried") {
		t.Errorf("with a limit of two accounts: got %v", err)
	}
}
