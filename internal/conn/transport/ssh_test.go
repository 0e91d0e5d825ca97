package transport

import (
	"bufio"
	"context"
	"crypto/ed25519"
	"errors"
	"net"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/crypto/ssh"
	"golang.org/x/crypto/ssh/agent"

	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

func shell(t *testing.T, sshd *peertest.SSHServer, settings ...string) Request {
	t.Helper()
	return request(t, sshd.Port, append([]string{"transport=ssh", "user=alice", "ssh.known_hosts=" + sshd.KnownHosts}, settings...)...)
}

func TestShell(t *testing.T) {
	t.Parallel()
	sshd := peertest.OpenSSH(t)
	request := shell(t, sshd, "term=xterm", "cols=132", "rows=50", "environ.LAB_SITE=oslo")
	request.Password = peertest.Password
	conn := dial(t.Context(), t, request)
	exchange(t, conn, "echo $TERM $LAB_SITE $(stty size)\r", "xterm oslo 50 132")
	peertest.Check(t, conn.(interface{ Resize(cols, rows int) error }).Resize(100, 40))
	exchange(t, conn, "stty size\r", "40 100")

	refused(t.Context(), t, shell(t, sshd), fault.Auth, "accepted no key of alice", "ssh.key")
}

func TestLockedKeysAndTheAgent(t *testing.T) {
	sshd := peertest.OpenSSH(t)
	socket := filepath.Join(peertest.Dir(t), "agent")
	agent := exec.Command(peertest.Need(t, "openssh-client", "ssh-agent"), "-D", "-a", socket)
	announcement, err := agent.StdoutPipe()
	peertest.Check(t, err)
	peertest.Start(t, agent)
	_, err = bufio.NewReader(announcement).ReadString('\n')
	peertest.Check(t, err)
	t.Setenv("SSH_AUTH_SOCK", socket)
	peertest.Output(t, exec.Command("ssh-add", sshd.Key))
	dial(t.Context(), t, shell(t, sshd))

	peertest.Output(t, exec.Command("ssh-keygen", "-p", "-a", "1", "-N", "open sesame", "-f", sshd.Key))
	refused(t.Context(), t, shell(t, sshd, "ssh.key="+sshd.Key), fault.Auth, "has a pass phrase", "TELTOOL_SSH_PASSPHRASE")
	dial(t.Context(), t, shell(t, sshd, "ssh.key="+sshd.Key, "ssh.passphrase=open sesame"))
}

func TestOldAlgorithmsOnlyByChoice(t *testing.T) {
	t.Parallel()
	sshd := peertest.OpenSSH(t, "KexAlgorithms diffie-hellman-group14-sha1", "Ciphers aes128-cbc", "MACs hmac-sha1")
	refused(t.Context(), t, shell(t, sshd, "ssh.key="+sshd.Key), fault.Connect, "diffie-hellman-group14-sha1", "ssh.legacy")
	exchange(t, dial(t.Context(), t, shell(t, sshd, "ssh.key="+sshd.Key, "ssh.legacy=true")), "", "alice@box")
}

// questioner is a server that asks one question, which OpenSSH does only as root.
// It counts the answers that it gets, and leaves requests unanswered.
func questioner(t *testing.T, question string, answered *atomic.Int32) Request {
	t.Helper()
	config := &ssh.ServerConfig{KeyboardInteractiveCallback: func(_ ssh.ConnMetadata, ask ssh.KeyboardInteractiveChallenge) (*ssh.Permissions, error) {
		answers, err := ask("", "", []string{question}, []bool{false})
		if answered.Add(int32(len(answers))); !slices.Equal(answers, []string{peertest.Password}) {
			return nil, errors.Join(err, errors.New("wrong"))
		}
		return nil, nil
	}}
	key, err := ssh.NewSignerFromKey(ed25519.NewKeyFromSeed(make([]byte, ed25519.SeedSize)))
	peertest.Check(t, err)
	config.AddHostKey(key)
	port := listen(t, func(conn net.Conn) {
		if server, _, _, err := ssh.NewServerConn(conn, config); err == nil {
			_ = server.Wait()
		}
	})
	return request(t, port, "ssh.accept_new=true", "ssh.known_hosts="+filepath.Join(t.TempDir(), "known"))
}

func login(t *testing.T, r Request, password string) (*sshClient, error) {
	client, err := r.login(t.Context(), nil, peertest.Address(r.Port), account{user: "alice", password: password})
	if err == nil {
		t.Cleanup(func() { client.Close() })
	}
	return client, err
}

func TestKeyboardInteractive(t *testing.T) {
	t.Parallel()
	var answered atomic.Int32
	request := questioner(t, "Password: ", &answered)
	_, err := login(t, request, peertest.Password)
	peertest.Check(t, err)
	_, err = login(t, request, "wrong")
	wantFault(t, err, fault.Auth, "password of alice was refused")

	request = questioner(t, "Token code: ", &answered)
	_, err = login(t, request, peertest.Password)
	wantFault(t, err, fault.Auth, `"Token code: "`)
	if answered.Load() != 2 {
		t.Errorf("%d answers; the password may go once, and only to a question for it", answered.Load())
	}
	request.Ask = func(string, bool) (string, error) { return peertest.Password, nil }
	_, err = login(t, request, "")
	peertest.Check(t, err)
}

func TestASilentPeerIsGivenUp(t *testing.T) {
	t.Parallel()
	client, err := login(t, questioner(t, "Password: ", new(atomic.Int32)), peertest.Password)
	peertest.Check(t, err)
	keepAlive(client, time.Millisecond)
	if ping(client) == nil {
		t.Error("the connection is still open")
	}
}

func TestManyKeysLeaveAnAttemptForThePassword(t *testing.T) {
	sshd, keyring := peertest.OpenSSH(t), agent.NewKeyring()
	for range 7 {
		_, key, err := ed25519.GenerateKey(nil)
		peertest.Check(t, errors.Join(err, keyring.Add(agent.AddedKey{PrivateKey: key})))
	}
	socket, err := net.Listen("unix", filepath.Join(peertest.Dir(t), "agent"))
	peertest.Check(t, err)
	defer socket.Close()
	go func() {
		for conn, err := socket.Accept(); err == nil; conn, err = socket.Accept() {
			_ = agent.ServeAgent(keyring, conn)
			conn.Close()
		}
	}()
	t.Setenv("SSH_AUTH_SOCK", socket.Addr().String())

	request := shell(t, sshd)
	refused(t.Context(), t, request, fault.Auth, "hung up while keys were being offered", "has 7", "ssh.key")
	request.Password = peertest.Password
	dial(t.Context(), t, request)
	request.Password = "wrong"
	refused(t.Context(), t, request, fault.Auth, "password of alice was refused")
	if failures := sshd.Logged(t, "Failed password"); failures != 1 {
		t.Errorf("%d attempts", failures)
	}
}

// fixedCode is the one-time code for any question that mentions one.
type fixedCode string

func (fixedCode) AskedBy(question string) bool { return strings.Contains(question, "One-time") }

func (c fixedCode) Next(context.Context) (string, error) { return string(c), nil }

func TestAOneTimeCodeIsNoPassword(t *testing.T) {
	t.Parallel()
	r := questioner(t, "One-time password: ", new(atomic.Int32))
	client, err := r.login(t.Context(), nil, peertest.Address(r.Port), account{user: "alice", password: "other", codes: fixedCode(peertest.Password)})
	peertest.Check(t, err)
	client.Close()
	_, err = r.login(t.Context(), nil, peertest.Address(r.Port), account{user: "alice", codes: fixedCode("123456")})
	wantFault(t, err, fault.Auth, "refused after the one-time code")
}
