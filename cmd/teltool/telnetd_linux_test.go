package main

import (
	"crypto/tls"
	"crypto/x509"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"golang.org/x/sys/unix"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/peertest"
)

func TestTelnetdFromInetdKeepsItsLogFromTheClient(t *testing.T) {
	s := newTelnetdSite(t)
	daemon := s.telnetd("--log-file", "log", "--gettytab", s.write("gettytab", `default:hn=gate:im=%h\n:`), "-u0", "-p", "echo")
	s.wantScreen(s.handOver(daemon), "gate\n-p -h 127.0.0.1 -- ada\n")
	s.wantExit(daemon, 0)
	s.wantIn(s.read(s.path("log")), `msg="session started"`, "user=ada", `status="exit status 0"`)
	if info, err := os.Stat(s.path("log")); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("the log is %v, %v", info, err)
	}

	daemon = s.telnetd("--log-file", "log", "-D", "exercise")
	s.wantScreen(s.handOver(daemon), "telnetd: cannot start; its log says why\n")
	s.wantExit(daemon, statusNothingRan)
	s.wantIn(s.read(s.path("log")), "exercise")
}

func TestTelnetdDebugsToTheClientAndToNoFile(t *testing.T) {
	s := newTelnetdSite(t)
	topics := map[string]string{"options": "SENT DO TTYPE", "report": "starting [", "netdata": "ff fb 18", "ptydata": "68 69 0d"}
	for asked := range topics {
		session := s.talk(s.dial(s.listen(s.telnetd("-debug", "0", "-h", "-D", asked, "-E", `sh -c 'printf ready\%s :; read x'`))))
		shown := s.converse(session, "ready:", "hi") + s.rest(session)
		for topic, line := range topics {
			want := topic == asked || topic == "options" && asked == "report"
			if strings.Contains(shown, "td: "+topic+": "+line) != want {
				t.Errorf("with -D %s, %s is wrong in %q", asked, topic, shown)
			}
		}
	}
	if files, _ := os.ReadDir(s.dir); len(files) != 1 {
		t.Errorf("the daemon's folder for temporary files holds %v", files)
	}
}

func TestTelnetdShutsDownOnSIGTERM(t *testing.T) {
	s := newTelnetdSite(t)
	daemon := s.telnetd("--listen", "0", "-h", "--max-conns", "2", "-E", `sh -c 'trap "" HUP; echo "<$$>"; exec sleep 600'`)
	address := s.listen(daemon)
	session := s.talk(s.dial(address))
	pid := strings.Trim(s.converse(session, ">"), "<>")
	if _, err := s.dial(address).Read(make([]byte, 1)); err != nil { // one that is still negotiating
		t.Fatal(err)
	}
	s.wantScreen(s.dial(address), "Refused: too many connections.\n")

	peertest.Check(t, daemon.Process.Signal(syscall.SIGTERM))
	s.rest(session)
	s.wantExit(daemon, 0)
	if _, err := os.Stat("/proc/" + pid); err == nil {
		t.Error("the program is still there")
	}
}

func TestTelnetdPassesOnNoDescriptorOrIgnoredSignal(t *testing.T) {
	s := newTelnetdSite(t)
	report := s.write("report", "grep SigIgn /proc/self/status; ls /proc/self/fd | xargs")
	script := `trap '' HUP INT; exec 7</dev/null; exec "$0" telnetd --listen 0 -h -E "sh $1"`
	shown := s.rest(s.talk(s.dial(s.listen(peertest.Unprivileged(s.command("sh", "-c", script, s.teltool, report))))))
	s.wantIn(shown, "0\n0 1 2 3\n") // the mask's last digit, and ls's own descriptor
}

func TestTelnetdOverTLS(t *testing.T) {
	s, certs := newTelnetdSite(t), peertest.NewCertificates(t)
	own, err := tls.LoadX509KeyPair(certs.ClientCert, certs.ClientKey)
	peertest.Check(t, err)
	config := &tls.Config{ServerName: "localhost", RootCAs: x509.NewCertPool(), Certificates: []tls.Certificate{own}}
	config.RootCAs.AppendCertsFromPEM([]byte(s.read(certs.CA)))
	flags := []string{"--log-file", "log", "--tls-cert", certs.ServerCert, "--tls-key", certs.ServerKey, "--tls-client-ca", certs.CA, "-hE", "echo %T"}

	s.wantScreen(tls.Client(s.handOver(s.telnetd(flags...)), config), "vt100\n")
	address := s.listen(s.telnetd(append(flags, "--listen", "0")...))
	s.wantScreen(tls.Client(s.dial(address), config), "vt100\n")
	stranger := &tls.Config{ServerName: config.ServerName, RootCAs: config.RootCAs}
	s.wantScreen(tls.Client(s.dial(address), stranger), "")
}

func TestTelnetdManualsInetdLines(t *testing.T) {
	_, example, _ := strings.Cut(telnetdManual(t), "```inetd\n")
	example, _, _ = strings.Cut(example, "```")
	s, inetd := newTelnetdSite(t), peertest.Need(t, "inetutils-inetd", "inetutils-inetd")
	account := strings.TrimSpace(peertest.Output(t, peertest.Unprivileged(s.command("id", "-un"))))
	for line := range strings.Lines(example) {
		port := peertest.FreePort(t)
		line = strings.NewReplacer("telnet ", peertest.Address(port)+" ", "root", account, "/usr/bin/teltool", s.teltool).Replace(line)
		config := s.write("inetd.conf", strings.TrimSpace(line)+" -u0 -p /bin/echo --log-file "+s.path("log")+"\n")
		supervisor := peertest.Unprivileged(s.command(inetd, "--debug", "--pidfile="+s.path("pid"), config))
		peertest.Start(t, supervisor)
		peertest.AwaitPort(t, port)
		for range 2 {
			s.wantScreen(s.dial(peertest.Address(port)), "-p -h 127.0.0.1 -- ada\n")
		}
		s.endChildrenOf(supervisor) // inetd gives each a session of its own.
	}
}

func (s telnetdSite) endChildrenOf(parent *exec.Cmd) {
	for child := range strings.FieldsSeq(s.read(fmt.Sprintf("/proc/%d/task/%[1]d/children", parent.Process.Pid))) {
		pid, err := strconv.Atoi(child)
		peertest.Check(s, err)
		_ = syscall.Kill(pid, syscall.SIGTERM) // It may be ending by itself.
	}
}

func TestTelnetdSystemdUnits(t *testing.T) {
	s := newTelnetdSite(t)
	activate, analyze := peertest.Need(t, "systemd", "systemd-socket-activate"), peertest.Need(t, "systemd", "systemd-analyze")
	var units []string
	for _, name := range []string{"teltool-telnetd.service", "teltool-telnetd.socket"} {
		text := s.read(filepath.Join("../../packaging/systemd", name))
		units = append(units, s.write(name, strings.ReplaceAll(text, "/usr/bin/teltool", s.teltool)))
	}
	if said, err := s.command(analyze, append([]string{"verify"}, units...)...).CombinedOutput(); err != nil || strings.Contains(string(said), "teltool") {
		t.Errorf("%v: %s", err, said)
	}

	start := regexp.MustCompile(`ExecStart=(.*)`).FindStringSubmatch(s.read(units[0]))[1]
	command := strings.Fields(strings.Replace(start, "$TELNETD_FLAGS", "-h -u0 -p /bin/echo", 1))
	for _, way := range [][]string{{}, {"--accept"}, {"--accept", "--inetd"}} {
		port := peertest.FreePort(t)
		args := append(append(way, "--listen", peertest.Address(port)), command...)
		peertest.Start(t, peertest.Unprivileged(s.command(activate, args...)))
		peertest.AwaitPort(t, port)
		s.wantScreen(s.dial(peertest.Address(port)), "-p -h 127.0.0.1 -- ada\n")
	}
}

// privateAccounts gives a mount namespace its own users and login records.
const privateAccounts = `mount --bind passwd /etc/passwd; mount --bind shadow /etc/shadow
mount -t tmpfs none /run; mount -t tmpfs none /var/log; touch /run/utmp /var/log/wtmp
exec "$@"`

func TestTelnetdWithTheRealLogin(t *testing.T) {
	s := newTelnetdSite(t)
	if os.Geteuid() != 0 || exec.Command("unshare", "--mount", "true").Run() != nil {
		t.Skip("needs root, and a mount namespace")
	}
	peertest.Need(t, "login", "/bin/login")
	telnet, busybox := peertest.Need(t, "inetutils-telnet", "inetutils-telnet"), peertest.Need(t, "busybox-static", "busybox")
	hash := peertest.Output(t, exec.Command(peertest.Need(t, "openssl", "openssl"), "passwd", "-6", peertest.Password))
	s.write("passwd", "root:x:0:0::/root:/usr/sbin/nologin\nalice:x:4242:65534::"+s.dir+":/bin/sh\n")
	s.write("shadow", "root:*:19000::::::\nalice:"+strings.TrimSpace(hash)+":19000:0:99999:7:::\n")
	daemon := s.command("unshare", "--mount", "--propagation", "private", "sh", "-ec", privateAccounts, "sh",
		s.teltool, "telnetd", "--listen", "0", "-l", "-u0", "--login-timeout", "6s")
	address := s.listen(daemon)
	host, port, _ := strings.Cut(address, ":")

	var sessions []*expect.Session
	for lineMode, client := range map[string][]string{"real": {telnet, "-c", "-l", "alice", host, port}, "": {busybox, "telnet", host, port}} {
		cmd := peertest.Unprivileged(s.command(client[0], client[1:]...))
		cmd.Env = append(cmd.Env, "TERM=xterm")
		process, err := expect.Spawn(cmd, 80, 24, expect.Options{})
		peertest.Check(t, err)
		t.Cleanup(func() { process.Close() })
		if lineMode == "" {
			s.converse(process.Session, "login: ", "alice")
		}
		shown := s.converse(process.Session, "Password: ", peertest.Password, "$ ", "echo $(id -u) $TERM [$LINEMODE]", "4242 xterm ["+lineMode+"]")
		if strings.Contains(shown, peertest.Password) {
			t.Errorf("the password was shown: %q", shown)
		}
		sessions = append(sessions, process.Session)
	}

	// Logged-in clients stay, while a later one that has not logged in times out.
	s.wantIn(s.rest(s.talk(s.dial(address))), "Password: ", "no login within 6s")
	for _, session := range sessions {
		s.converse(session, "$ ", "echo users=$(who | grep -c 'alice.*127.0.0.1')", "users=2")
	}

	records, err := os.Open(fmt.Sprintf("/proc/%d/root/run/utmp", daemon.Process.Pid))
	peertest.Check(t, err)
	defer records.Close()
	sessions[0].Close()
	peertest.Check(t, daemon.Process.Signal(syscall.SIGTERM))
	s.wantExit(daemon, 0)
	dump := exec.Command(peertest.Need(t, "util-linux", "utmpdump"))
	dump.Stdin = records
	if table := peertest.Output(t, dump); strings.Contains(table, "alice") || strings.Count(table, "[8] ") != 2 {
		t.Errorf("utmp holds\n%s", table)
	}
}

func TestTelnetdOutlivesAStalledReaderOfItsLog(t *testing.T) {
	s := newTelnetdSite(t)
	daemon, log := s.telnetd("--listen", "0", "-h", "-E", "echo ready"), stalledPipe(t)
	size, err := unix.FcntlInt(log.Fd(), unix.F_GETPIPE_SZ, 0)
	peertest.Check(t, err)
	_, err = log.Write(make([]byte, size))
	peertest.Check(t, err)
	daemon.Stderr = log
	stdout, err := daemon.StdoutPipe()
	peertest.Check(t, err)
	peertest.Start(t, daemon)
	var address string
	_, err = fmt.Fscanf(stdout, "listening on %s\n", &address)
	peertest.Check(t, err)
	s.wantScreen(s.dial(address), "ready\n")
	peertest.Check(t, daemon.Process.Signal(syscall.SIGTERM))
	s.wantExit(daemon, 0)
}
