package transport

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

// home gives the test a home with these files in .ssh, and returns that folder.
func home(t *testing.T, files map[string]string) string {
	t.Setenv("HOME", t.TempDir())
	t.Setenv("USERPROFILE", os.Getenv("HOME"))
	dir := filepath.Join(os.Getenv("HOME"), ".ssh")
	peertest.Check(t, os.Mkdir(dir, 0o700))
	for name, text := range files {
		peertest.Check(t, os.WriteFile(filepath.Join(dir, name), []byte(strings.ReplaceAll(text, "DIR", dir)), 0o600))
	}
	return dir
}

const sampleConfig = `# A comment
IdentityFile /keys/all
Host core? !core9
  HostName %h.example.com
  Port=2201
  Include DIR/more*
Host "edge" Other # another
	hostname = 192.0.2.1
	User 'net ops'
	ProxyJump a@jump:2,inner
Match host 192.0.2.* !user nobody
  Port 2202
Match originalhost lab,other user "net ops"
  IdentityFile "/keys/with space"
Match exec false
  Port 9
Host *
  User anyone
  Port 2200
  ServerAliveInterval 5
`

func TestSSHConfigIsReadAsOpenSSHReadsIt(t *testing.T) {
	dir := home(t, map[string]string{"config": sampleConfig, "more1": "User included\nHost core2\nIdentityFile /keys/two\n"})
	for _, alias := range []string{"core1", "core2", "core9", "core", "edge", "Other", "other", "unlisted"} {
		c, err := lookUpHost(endpoint.SSH{}, alias, "")
		peertest.Check(t, err)
		got := fmt.Sprintf("user %s\nhostname %s\nport %d\n", c.user, c.host(), c.port)
		for _, file := range c.identityFiles {
			got += "identityfile " + file + "\n"
		}
		if c.proxyJump != "" {
			got += "proxyjump " + c.proxyJump + "\n"
		}
		var want string
		for line := range strings.Lines(peertest.Output(t, exec.Command(peertest.Need(t, "openssh-client", "ssh"), "-G", "-F", filepath.Join(dir, "config"), alias))) {
			if keyword, _, _ := strings.Cut(line, " "); slices.Contains([]string{"user", "hostname", "port", "identityfile", "proxyjump"}, keyword) {
				want += line
			}
		}
		if got != want {
			t.Errorf("%s: got\n%swant\n%s", alias, got, want)
		}
	}
}

func TestSSHConfigIsBelowExplicitSettings(t *testing.T) {
	home(t, map[string]string{"config": `
Host sw1
  HostName 192.0.2.1
  User a
  Port 2201
Host jump
  HostName 192.0.2.2
  Port 2202
  ProxyJump b@outer
Host outer
  ProxyJump jump
Host *
  ProxyJump jump`})
	const jumps = "ssh://b@outer:22 ssh://192.0.2.2:2202 "
	for _, c := range []struct {
		port           int
		settings, want string
	}{
		{0, "transport=ssh", jumps + "ssh://a@192.0.2.1:2201"},
		{22, "transport=ssh user=me via=none", "ssh://me@192.0.2.1:22"},
		{0, "transport=ssh via=socks5://jump", "socks5://jump:1080 ssh://a@192.0.2.1:2201"},
		{0, "transport=ssh ssh.config=none", "ssh://sw1:22"},
		{0, "transport=telnet", "ssh://sw1:23"},
		{0, "via=ssh://jump", jumps + "ssh://sw1:23"},
		{0, "via=socks5://p,ssh://jump:22", "socks5://p:1080 ssh://192.0.2.2:22 ssh://sw1:23"},
	} {
		r := request(t, c.port, strings.Fields(c.settings)...)
		r.Host = "sw1"
		way, got := r.route(), ""
		for _, hop := range way.hops {
			got += hop.String() + " "
		}
		if got += way.device.String(); got != c.want || way.ignored != nil {
			t.Errorf("%s: got %s, %v; want %s", c.settings, got, way.ignored, c.want)
		}
	}
}

func TestALoginFromSSHConfig(t *testing.T) {
	sshd := peertest.OpenSSH(t)
	home(t, map[string]string{"config": "Host box\nProxyJump jump\nInclude shared\nHost jump\nInclude shared\n",
		"shared": fmt.Sprintf("HostName 127.0.0.1\nPort %d\nUser alice\nIdentityFile %s\n", sshd.Port, sshd.Key)})
	r := request(t, 0, "transport=ssh", "ssh.known_hosts="+sshd.KnownHosts)
	r.Host = "box"
	if way := r.route(); way.device.Host != "127.0.0.1" || len(way.hops) != 1 || way.hops[0].Host != "127.0.0.1" || DefaultPort("box", r.Options) != sshd.Port {
		t.Fatalf("the route is %v", way)
	}
	exchange(t, dial(t.Context(), t, r), "", "alice@box")
	if logins := sshd.Logged(t, "Accepted publickey"); logins != 2 {
		t.Errorf("%d logins", logins)
	}
}

func TestAnSSHConfigThatCannotBeFollowedBreaksNothing(t *testing.T) {
	sshd := peertest.OpenSSH(t)
	for text, why := range map[string]string{
		"Port many":            "config:2: port",
		"ProxyCommand nc %h 1": "ProxyCommand is not supported",
		"ProxyJump a/b":        "ProxyJump: ",
		"Include config":       "more than 256 files",
	} {
		dir := home(t, map[string]string{"config": "HostName localhost\n" + text})
		dial(t.Context(), t, shell(t, sshd, "ssh.key="+sshd.Key))
		refused(t.Context(), t, shell(t, sshd), fault.Auth, "was ignored", why)
		refused(t.Context(), t, shell(t, sshd, "ssh.config="+filepath.Join(dir, "config")), fault.Script, why)
	}
}

func FuzzSSHConfig(f *testing.F) {
	f.Add(sampleConfig)
	f.Fuzz(func(t *testing.T, text string) {
		c := hostConfig{alias: "core1", includes: maxIncludes} // so that it opens no file
		if err := c.read("config", strings.NewReplacer("*", "", "/", "").Replace(text)); err == nil && (c.host() == "" || c.port > 65535) {
			t.Errorf("accepted %+v", c)
		}
	})
}
