package main

import (
	"bufio"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/serve/simulator"
)

const netmikoBackup = `
import sys, netmiko
port, username, password, secret = sys.argv[1:]
with netmiko.ConnectHandler(device_type="cisco_ios_telnet", host="127.0.0.1", port=int(port),
                            username=username, password=password, secret=secret, fast_cli=True) as switch:
    switch.enable()
    switch.send_config_set(["interface GigabitEthernet0/2", "description spare"])
    switch.save_config()
    print(switch.send_command("show running-config"))
`

const netTelnetBackup = `
use Net::Telnet;
my ($port, $username, $password, $secret) = @ARGV;
my $switch = Net::Telnet->new(Host => "127.0.0.1", Port => $port, Timeout => 60, Prompt => '/sw1\S*[>#]$/');
$switch->login($username, $password);
$switch->cmd(String => "enable", Prompt => '/Password: $/');
$switch->cmd($_) for $secret, "terminal length 0", "conf t", "int GigabitEthernet0/2", "description spare", "end";
print $switch->cmd("show running-config");
`

func TestOtherToolsBackUpTheSimulator(t *testing.T) {
	t.Parallel()
	for debianPackage, commands := range map[string]struct{ probe, backup []string }{
		"python3-netmiko":    {[]string{"/usr/bin/python3", "-c", "import netmiko"}, []string{"/usr/bin/python3", "-c", netmikoBackup}},
		"libnet-telnet-perl": {[]string{"perl", "-e", "use Net::Telnet"}, []string{"perl", "-e", netTelnetBackup}},
	} {
		t.Run(debianPackage, func(t *testing.T) {
			t.Parallel()
			if exec.Command(commands.probe[0], commands.probe[1:]...).Run() != nil {
				peertest.Missing(t, debianPackage)
			}
			_, port, _ := net.SplitHostPort(simulatedFleet(t, t.TempDir(), 1)[0])
			backup := exec.Command(commands.backup[0], append(commands.backup[1:], port, simulator.Username, simulator.Password, simulator.Enable)...)
			output, err := backup.CombinedOutput()
			for _, want := range []string{"\nhostname sw1\n", "GigabitEthernet0/2\n shutdown\n description spare\n", "\nend\n"} {
				if err != nil || !strings.Contains(string(output), want) {
					t.Fatalf("%v; wanted %q in:\n%s", err, want, output)
				}
			}
		})
	}
}

func TestServeHoldsIdleClients(t *testing.T) {
	const maxMiB = 500
	clients := 5000
	if underRaceDetector() { // which multiplies memory
		clients = 200
	}
	serve := jobIn(t, t.TempDir(), nil, "serve", "--device", "cisco_ios")
	stdout, err := serve.StdoutPipe()
	peertest.Check(t, err)
	peertest.Start(t, serve)
	var address string
	_, err = fmt.Fscanf(stdout, "listening on %s", &address)
	peertest.Check(t, err)

	for range clients {
		conn, err := net.Dial("tcp", address)
		if err != nil && strings.Contains(err.Error(), "too many open files") {
			t.Skipf("needs a limit of more than %d open files", clients)
		}
		peertest.Check(t, err)
		defer conn.Close()
		_, err = bufio.NewReader(conn).ReadString(':') // of "Username:"
		peertest.Check(t, err)
	}

	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", serve.Process.Pid))
	peertest.Check(t, err)
	var peakKiB int
	_, after, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(after, &peakKiB)
	if t.Logf("%d MiB for %d clients", peakKiB>>10, clients); err != nil || peakKiB>>10 >= maxMiB {
		t.Errorf("that is not under %d MiB: %v", maxMiB, err)
	}
}
