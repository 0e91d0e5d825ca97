package transport

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/crypto/ssh/knownhosts"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

// keyFolder holds keys that an unprivileged sshd can read.
type keyFolder struct {
	t   *testing.T
	dir string
}

func (f keyFolder) keygen(args ...string) {
	cmd := exec.Command(peertest.Need(f.t, "openssh-client", "ssh-keygen"), append([]string{"-q"}, args...)...)
	cmd.Dir, cmd.Env = f.dir, []string{"HOME=" + f.dir}
	peertest.Output(f.t, peertest.Unprivileged(cmd))
}

// create returns the public half of a new key.
func (f keyFolder) create(name string, args ...string) string {
	f.keygen(append(args, "-N", "", "-C", "", "-f", name)...)
	public, err := os.ReadFile(f.path(name + ".pub"))
	peertest.Check(f.t, err)
	return strings.TrimSpace(string(public))
}

func (f keyFolder) path(name string) string { return filepath.Join(f.dir, name) }

// The verdicts.
const (
	trusted  = "trusted"  // always
	isNew    = "new"      // only with accept_new
	rejected = "rejected" // never
)

func TestHostKeysGetTheVerdictOfOpenSSH(t *testing.T) {
	t.Parallel()
	keys := keyFolder{t, peertest.Dir(t)}
	words := []string{"CA", keys.create("ca", "-t", "rsa", "-b", "1024"), "OTHER", keys.create("other", "-t", "ed25519"),
		"DSA", dsaKey, "KEY", keys.create("host", "-t", "ed25519"), "ECDSA", keys.create("ecdsa", "-t", "ecdsa")}
	plain := []string{"HostKey " + keys.path("host"), "HostKey " + keys.path("ecdsa")}
	certified := func(name string, args ...string) *peertest.SSHServer {
		keys.keygen(append(args, "-s", "ca", "-h", "-I", name, "host.pub")...)
		peertest.Check(t, os.Rename(keys.path("host-cert.pub"), keys.path(name)))
		return peertest.OpenSSH(t, plain[0], "HostCertificate "+keys.path(name))
	}
	servers := map[string]*peertest.SSHServer{
		"plain":     peertest.OpenSSH(t, plain...),
		"certified": certified("good", "-n", "localhost"),
		"expired":   certified("old", "-n", "localhost", "-V", "20200101:20200102"),
		"misnamed":  certified("misnamed", "-n", "sw9"),
	}
	for _, c := range []struct{ name, server, host, lines, want string }{
		{"unknown", "plain", "localhost", "", isNew},
		{"known", "plain", "localhost", "NAME KEY", trusted},
		{"known by its second key", "plain", "localhost", "NAME ECDSA", trusted},
		{"changed", "plain", "localhost", "NAME OTHER", rejected},
		{"typed in capitals", "plain", "LOCALHOST", "NAME KEY", trusted},
		{"changed, and typed in capitals", "plain", "LOCALHOST", "NAME OTHER", rejected},
		{"changed, and listed in capitals", "plain", "localhost", "[LocalHost]:PORT OTHER", rejected},
		{"changed, hashed, and typed in capitals", "plain", "LocalHost", "HASH OTHER", rejected},
		{"hashed", "plain", "localhost", "HASH KEY", trusted},
		{"one of two", "plain", "localhost", "NAME OTHER\nsw1,NAME KEY", trusted},
		{"portless", "plain", "localhost", "localhost KEY", trusted},
		{"portless, with another key", "plain", "localhost", "localhost OTHER", isNew},
		{"portless, and changed on the port", "plain", "localhost", "localhost KEY\nNAME OTHER", rejected},
		{"another port", "plain", "localhost", "[localhost]:1 KEY", isNew},
		{"wildcards", "plain", "localhost", "[l?cal*]:* KEY", trusted},
		{"negated", "plain", "localhost", "*,!*local* KEY", isNew},
		{"revoked", "plain", "localhost", "NAME KEY\n@revoked * KEY", rejected},
		{"among bad lines", "plain", "localhost", "sw1 DSA\nnonsense\nNAME ssh-ed25519 AAAA\n# NAME OTHER\nNAME KEY\r", trusted},
		{"known by a DSA key alone", "plain", "localhost", "NAME DSA", rejected},
		{"an authority's line, and no certificate", "plain", "localhost", "@cert-authority NAME CA", isNew},
		{"an authority's line beside the key", "plain", "localhost", "@cert-authority * CA\nNAME KEY", trusted},
		{"an RSA authority", "certified", "localhost", "@cert-authority NAME CA", trusted},
		{"an authority for all", "certified", "LOCALHOST", "@cert-authority * CA", trusted},
		{"a portless authority", "certified", "localhost", "@cert-authority localhost CA", trusted},
		{"an authority for others", "certified", "localhost", "@cert-authority sw* CA", isNew},
		{"an unknown authority", "certified", "localhost", "@cert-authority * OTHER", isNew},
		{"an unknown authority, and a known key", "certified", "localhost", "NAME KEY", trusted},
		{"an unknown authority, and a changed key", "certified", "localhost", "NAME OTHER", rejected},
		{"a revoked authority", "certified", "localhost", "@revoked * CA", rejected},
		{"a revoked authority that is listed too", "certified", "localhost", "@cert-authority * CA\n@revoked * CA\nNAME KEY", rejected},
		{"a revoked key with a certificate", "certified", "localhost", "@cert-authority * CA\n@revoked * KEY", rejected},
		{"an expired certificate", "expired", "localhost", "@cert-authority * CA", isNew},
		{"another host's certificate", "misnamed", "localhost", "@cert-authority * CA", isNew},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			port := servers[c.server].Port
			name := fmt.Sprintf("[localhost]:%d", port)
			lines := strings.NewReplacer(append([]string{"NAME", name, "HASH", knownhosts.HashHostname(name), "PORT", strconv.Itoa(port)}, words...)...).Replace(c.lines)
			for client, trusts := range map[string]func(*testing.T, string, int, string, bool) bool{"ssh(1)": opensshTrusts, "teltool": weTrust} {
				file := filepath.Join(t.TempDir(), "known_hosts")
				peertest.Check(t, os.WriteFile(file, []byte(lines+"\n"), 0o600))
				// A key that is trusted without accept_new is trusted with it, so one run can tell.
				got := trusted
				if !trusts(t, c.host, port, file, false) {
					got = map[bool]string{true: isNew, false: rejected}[trusts(t, c.host, port, file, true)]
				}
				if got != c.want {
					t.Errorf("for %s the key is %s, want %s", client, got, c.want)
				}
			}
		})
	}
}

// Neither client has a way to log in, so one that trusts the host is refused by it.
func weTrust(t *testing.T, host string, port int, file string, acceptNew bool) bool {
	r := request(t, port, "transport=ssh", "user=alice", "ssh.key=none", "ssh.known_hosts="+file, fmt.Sprint("ssh.accept_new=", acceptNew))
	r.Host, r.Network = host, "tcp4"
	_, err := Dial(t.Context(), r)
	if kind := fault.KindOf(err); kind != fault.Auth && kind != fault.Trust {
		t.Fatal(err)
	}
	return fault.KindOf(err) == fault.Auth
}

func opensshTrusts(t *testing.T, host string, port int, file string, acceptNew bool) bool {
	args := []string{"-4", "-F", "none", "-p", strconv.Itoa(port), "-l", "alice"}
	for _, option := range []string{
		"BatchMode=yes", "IdentityAgent=none", "IdentityFile=none", "PreferredAuthentications=none", "KexAlgorithms=curve25519-sha256",
		"GlobalKnownHostsFile=none", "UserKnownHostsFile=" + file, "StrictHostKeyChecking=" + map[bool]string{true: "accept-new", false: "yes"}[acceptNew],
	} {
		args = append(args, "-o", option)
	}
	said, _ := exec.Command(peertest.Need(t, "openssh-client", "ssh"), append(args, host)...).CombinedOutput()
	denied := strings.Contains(string(said), "Permission denied")
	if denied == strings.Contains(string(said), "Host key verification failed") {
		t.Fatalf("ssh(1) said: %s", said)
	}
	return denied
}

func FuzzKnownHosts(f *testing.F) {
	f.Add("@revoked * " + dsaKey + "\n|1|c2FsdA==|AAAA ssh-rsa AAAA\n[sw?]:*,!a " + dsaKey)
	f.Fuzz(func(t *testing.T, text string) {
		k := knownHosts{host: "sw1", name: "[sw1]:2222"}
		k.read("file", text)
		if kept := len(k.listed) + len(k.portless) + len(k.revoked); kept > strings.Count(text, "\n")+1 {
			t.Errorf("%d keys from %q", kept, text)
		}
	})
}

// dsaKey is a public key of a type that new releases of ssh-keygen cannot make.
const dsaKey = "ssh-dss AAAAB3NzaC1kc3MAAACBAOnYO/RcMik/iOGoQ+m2LGy6dfolVYyKjRr/ETvnVeTz+PbyfUkNIMbjvf43rgF4+FzG42jDF6QPMDyGsGESq9CO2mC8dy/xbLFPzkAQu9BXOZGJdHDfVBwTYIzOalSdnD0ZrdSKgP3HdEVZprmPzaZAOAeV0JGAv2jpbRnFJWYNAAAAFQDrCxPy1Wujn8HhPz/87BPb9RJlbwAAAIEAvOvFETeUJuWGgCyxuAK6Z1dm6J/jrSFmPu91cZrOE5WzrDELeBurwTH8Q0lCIrZeanYcPF4XF9JgrkHLgfIZlmqeOG1ZWASTk+wMpl50XArB7O8YPlXswSmZEi3zdVjvpwY8y74uHRg1O1IccScKegqT85F+1xjYBdB8SvpE4fIAAACBANuwvFGCtb0mYqRKG8rv8dpV0MGeaqzKmmfzPBywIFjPAE/xvPZq5qSw1D2WU3BRDd0WBp7eEVwUSN0zSNUvbpT/D+PXxsxjDyyRGAI4t29mqdeDZGxjwcRsJz8d1nZZfEPu2cexSpqIEgDgriMzDKn0TI4L0PFiwbwgjlQxfV/Z"
