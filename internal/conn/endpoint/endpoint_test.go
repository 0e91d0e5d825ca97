package endpoint

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/spf13/pflag"
)

// with returns the defaults after settings, each written NAME=VALUE.
func with(settings ...string) (Options, error) {
	options := Defaults()
	for _, setting := range settings {
		name, value, _ := strings.Cut(setting, "=")
		if err := options.Set(name, value); err != nil {
			return options, err
		}
	}
	return options, options.Validate()
}

func TestBadSettings(t *testing.T) {
	for settings, want := range map[string]string{
		"timout=5":                           `did you mean "timeout"`,
		"timeout=0":                          "more than zero",
		"pace=NaN":                           "not a length of time",
		"max_output=1TB":                     "not a size",
		"serial.bits=9":                      "from 5 to 8",
		"encoding=latin-11":                  "unknown encoding",
		"via=jump":                           "neither ssh://",
		"via=ssh://a:b,c@jump":               "may not hold a password",
		"tls=true transport=ssh":             "cannot be used with the ssh transport",
		"tls.insecure=yes tls.ca=x":          "give only one",
		"serial.baud=9600 transport=tcp":     "serial is a telnet option",
		"encrypt=true auth=false":            "takes its key from auth",
		"auth.one_way=true auth.forward=yes": "proved who it is",
	} {
		if _, err := with(strings.Fields(settings)...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", settings, err, want)
		}
	}
}

func TestASettingTurnsItsGroupOn(t *testing.T) {
	for settings, port := range map[string]int{
		"tls.ca=x": PortTLS, "tls.insecure=false": PortTelnet, "tls=false tls.ca=x": PortTelnet, "tls.ca=x tls=no": PortTelnet, "transport=SSH": PortSSH,
	} {
		if options, err := with(strings.Fields(settings)...); err != nil || options.DefaultPort() != port {
			t.Errorf("%s: got port %d, %v", settings, options.DefaultPort(), err)
		}
	}
}

func TestFlagsAgreeWithSet(t *testing.T) {
	got, flags := Defaults(), pflag.NewFlagSet("", pflag.ContinueOnError)
	got.AddFlags(flags)
	err := flags.Parse(strings.Fields("--timeout 1.5 --tls-server-name a --ssh-legacy --environ A=b --via ssh://u@v@[::1],socks5://p"))
	want, _ := with("timeout=1500ms", "tls.server_name=a", "ssh.legacy=on", "environ.A=b")
	want.Via.Hops = []Hop{{User: "u@v", Host: "::1", Port: 22}, {SOCKS: true, Host: "p", Port: 1080}}
	if err != nil || !reflect.DeepEqual(got, want) || got.Timeout != 1500*time.Millisecond {
		t.Errorf("got %+v, %v", got, err)
	}
	for _, setting := range Settings() {
		if (flags.Lookup(setting.Flag()) == nil) != setting.Secret {
			t.Errorf("%s: only passwords have no flag", setting.Name)
		}
	}
}

func FuzzSet(f *testing.F) {
	f.Add("via", "ssh://a@b:2,socks5://[::1]")
	f.Add("max_output", "12 KiB")
	f.Add("environ", "A=b")
	f.Add("timeout", "1e400")
	f.Fuzz(func(t *testing.T, name, value string) {
		options := Defaults()
		if err := options.Set(name, value); err != nil && !reflect.DeepEqual(options, Defaults()) {
			t.Errorf("%v left %+v", err, options)
		}
		if options.Timeout <= 0 || options.MaxOutput <= 0 || options.Pace < 0 || len(options.Via.Hops) > MaxHops {
			t.Errorf("got %+v", options)
		}
	})
}

func FuzzSplitAddress(f *testing.F) {
	for _, seed := range []string{"sw1", "sw1:23", "::1", "[fe80::1%eth0]:23", "a:b:c"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, address string) {
		host, port, err := SplitAddress(address)
		if err != nil {
			return
		}
		port = max(port, 1)
		if again, samePort, err := SplitAddress(JoinAddress(host, port)); again != host || samePort != port || err != nil {
			t.Errorf("%q, %d came back as %q, %d, %v", host, port, again, samePort, err)
		}
	})
}
