package main

import (
	"bufio"
	"fmt"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/teltool/teltool/internal/peertest"
)

func TestInteractHandsASessionOverAndBack(t *testing.T) {
	t.Parallel()
	const script = `local s = telnet.open(target)
s:expect("login: ") s:sendline("alice")
s:expect("Password")
print("open", s:interact())
s:sendline("stty size; echo $WORD")
print(s:expect(re [[\n(\d+ \d+\n\w+)\n]])[1])
print("read", io.read())
print("open", s:interact())`
	home := homeWith(t, "job.lua", script)
	address := peertest.Address(peertest.BusyBoxTelnetd(t, peertest.LoginProgram(t)))
	p := sitAt(t, home, "teltool", "run", "job.lua", "-H", address)
	p.sees("Escape character is '^]'.\r\n", ": ")
	p.says(peertest.Password + "\r")
	p.sees("$ ")
	p.says(`WORD=kept; stty size; printf '\033[1m'` + "\r")
	p.sees("30 100\r\n\x1b[1m", "$ ")
	p.says("\x1d")
	p.sees("open\ttrue", "24 80\r\nkept")
	p.says("line\r")
	p.sees("read\tline", "Escape character")
	p.says("exit\r")
	p.sees("open\tfalse")
	p.leaves(0)
}

func TestInteractKeepsATypedPasswordOutOfARecording(t *testing.T) {
	t.Parallel()
	h := newHost(t)
	home := homeWith(t, "job.lua", `telnet.open(target):interact()`)
	p := sitAt(t, home, "teltool", "run", "job.lua", "-H", "127.0.0.1:"+h.port, "--log-dir", ".", "--cast")
	h.accept()
	h.says(characterMode + "Key: ")
	p.sees("Key: ")
	p.says("sesame\r")
	h.sees("sesame\r")
	peertest.Check(t, p.cmd.Process.Signal(syscall.SIGTERM))
	p.leaves(statusInterrupted)
	recording := readIn(t, home, "127.0.0.1_"+h.port+".cast")
	wantContains(t, recording, "Key: ")
	wantLacks(t, recording, "sesame")
}

func TestConnectLogsInAndLeavesThePagerOn(t *testing.T) {
	t.Parallel()
	inventory := fmt.Sprintf("name,host,port,platform\nother,127.0.0.1,1,frr\nr1,127.0.0.1,%d,frr\n", peertest.FRR(t, ""))
	p := sitAt(t, homeWith(t, "lab.csv", inventory), "teltool", "connect", "R1", "-i", "lab.csv")
	wantLacks(t, p.sees("r1# "), peertest.Password, peertest.Enable)
	p.says("list\r")
	p.sees("--More--")
	p.says("q")
	p.sees("r1# ")
	p.says("\x1d")
	p.sees("Connection closed.")
	p.leaves(0)
}

func TestRecordOnFRRThenRunThereAndOnTheReplay(t *testing.T) {
	t.Parallel()
	var config strings.Builder
	for i := 1; i <= 60; i++ {
		fmt.Fprintf(&config, "ip prefix-list P seq %d permit 10.0.%d.0/24\n", i, i)
	}
	port, home := peertest.FRR(t, config.String()), homeWith(t)
	p := sitAt(t, home, "teltool", "record", "127.0.0.1", strconv.Itoa(port), "-o", "r1.lua", "--cast", "r1.cast")
	var screen string
	for _, step := range [][2]string{
		{"Password: ", peertest.Password + "x\x7f\r"}, {"r1> ", "enable\r"}, {"Password: ", peertest.Enable + "\r"},
		{"r1# ", "show ip prefx\x7fix-list P\r"}, {" --More-- ", " "}, {" --More-- ", " "},
		{"r1# ", "conf t\r"}, {"r1(config)# ", "end\r"}, {"r1# ", "exit\r"},
	} {
		screen += p.sees(step[0])
		for _, key := range step[1] {
			p.says(string(key))
		}
	}
	p.sees("Wrote r1.lua.", "TELTOOL_PASSWORD and TELTOOL_ENABLE")
	p.leaves(0)

	script := readIn(t, home, "r1.lua")
	wantLacks(t, script+readIn(t, home, "r1.cast"), peertest.Password, peertest.Enable)
	_, example, _ := strings.Cut(readIn(t, "../../docs/reference", "record.md"), "```lua\n")
	if example, _, _ = strings.Cut(example, "```"); script != strings.ReplaceAll(example, "192.0.2.1:23", peertest.Address(port)) {
		t.Errorf("the script is not the manual's:\n%s", script)
	}

	run := func(flags ...string) string {
		output, err := commandAtHome(home, append([]string{"teltool", "run", "r1.lua"}, flags...)...).CombinedOutput()
		if err != nil {
			t.Fatalf("%v: %s", err, output)
		}
		return string(output)
	}
	replay := commandAtHome(home, "teltool", "serve", "--replay", "r1.cast", "--listen", "127.0.0.1:0")
	stdout, err := replay.StdoutPipe()
	peertest.Check(t, err)
	peertest.Start(t, replay)
	listening, err := bufio.NewReader(stdout).ReadString('\n')
	peertest.Check(t, err)
	onFRR, onReplay := run(), run("-H", strings.Fields(listening)[2])
	if onFRR != onReplay {
		t.Errorf("on FRR:\n%q\non the replay:\n%q", onFRR, onReplay)
	}
	for i := 1; i <= 60; i++ {
		line := fmt.Sprintf("   seq %d permit 10.0.%d.0/24", i, i)
		wantContains(t, screen, line)
		wantContains(t, onFRR, "\n"+line+"\n")
	}
}
