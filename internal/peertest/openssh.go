package peertest

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// SSHServer is an OpenSSH server with one account, Username, which Password
// and Key both open. Its shell's prompt is "alice@box:~$ ".
type SSHServer struct {
	Port       int
	Key        string // a private key file
	KnownHosts string // a file that holds the server's key
	log        string
}

// OpenSSH starts an unprivileged sshd, which forwards to loopback alone. Each
// of settings is a line of sshd_config that overrides the recipe's.
func OpenSSH(t testing.TB, settings ...string) *SSHServer {
	t.Helper()
	sshd, keygen, dir := Need(t, "openssh-server", "/usr/sbin/sshd"), Need(t, "openssh-client", "ssh-keygen"), Dir(t)
	in := func(name string) string { return filepath.Join(dir, name) }
	s := &SSHServer{Port: FreePort(t), Key: in("id"), KnownHosts: in("known_hosts"), log: in("log")}

	Output(t, exec.Command(keygen, "-q", "-t", "ed25519", "-N", "", "-f", s.Key))
	Output(t, Unprivileged(exec.Command(keygen, "-q", "-t", "ed25519", "-N", "", "-f", in("host"))))
	hostKey, err := os.ReadFile(in("host.pub"))
	Check(t, err)
	writeFile(t, s.KnownHosts, fmt.Sprintf("[127.0.0.1]:%d %s", s.Port, hostKey))
	writeFile(t, in(".profile"), "PS1='alice@box:~$ '\n")
	writeFile(t, in("config"), strings.Join(append(settings,
		"ListenAddress "+Address(s.Port), "HostKey "+in("host"), "AuthorizedKeysFile "+in("id.pub"),
		"PermitOpen 127.0.0.1:* localhost:*", "PidFile none", "StrictModes no", "PrintLastLog no", "PrintMotd no",
		"MaxStartups 200", "AcceptEnv LAB_*", "",
	), "\n"))

	cmd := exec.Command(sshd, "-D", "-f", in("config"), "-E", s.log)
	cmd.Dir, cmd.Env = "/", privateAccount(t, dir)
	Start(t, Unprivileged(cmd))
	AwaitPort(t, s.Port)
	return s
}

// privateAccount returns an environment in which a program sees Username, with
// Password and the given home, as the account that it runs under.
func privateAccount(t testing.TB, home string) []string {
	t.Helper()
	libraries, _ := filepath.Glob("/usr/lib/*/libnss_wrapper.so")
	if len(libraries) == 0 {
		Missing(t, "libnss-wrapper")
	}
	uid, gid := os.Geteuid(), os.Getegid()
	if uid == 0 {
		uid, gid = nobody, nobody
	}
	hash := strings.TrimSpace(Output(t, exec.Command(Need(t, "openssl", "openssl"), "passwd", "-6", Password)))
	passwd, group := filepath.Join(home, "passwd"), filepath.Join(home, "group")
	writeFile(t, passwd, fmt.Sprintf("%s:%s:%d:%d::%s:/bin/sh\n", Username, hash, uid, gid, home))
	writeFile(t, group, fmt.Sprintf("%s:x:%d:\n", Username, gid))
	return []string{"LD_PRELOAD=" + libraries[0], "NSS_WRAPPER_PASSWD=" + passwd, "NSS_WRAPPER_GROUP=" + group}
}

// URL returns the server as a value of the option via.
func (s *SSHServer) URL() string { return "ssh://" + Username + "@" + Address(s.Port) }

// Logged counts the times that the server has logged text, such as "Accepted".
func (s *SSHServer) Logged(t testing.TB, text string) int {
	t.Helper()
	log, err := os.ReadFile(s.log)
	Check(t, err)
	return strings.Count(string(log), text)
}

// SOCKS starts ssh(1) as a SOCKS proxy through the server, and returns its port.
func (s *SSHServer) SOCKS(t testing.TB) int {
	t.Helper()
	port := FreePort(t)
	Start(t, exec.Command(Need(t, "openssh-client", "ssh"), "-F", "none", "-N", "-D", Address(port), "-i", s.Key,
		"-o", "BatchMode=yes", "-o", "IdentityAgent=none", "-o", "UserKnownHostsFile="+s.KnownHosts,
		"-p", strconv.Itoa(s.Port), Username+"@127.0.0.1"))
	AwaitPort(t, port)
	return port
}

// Output runs cmd, which must succeed, and returns what it printed.
func Output(t testing.TB, cmd *exec.Cmd) string {
	t.Helper()
	var stderr strings.Builder
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", cmd, err, &stderr)
	}
	return string(output)
}

func writeFile(t testing.TB, path, text string) {
	t.Helper()
	Check(t, os.WriteFile(path, []byte(text), 0o644))
}
