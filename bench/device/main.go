// Command device is the switch that the benchmark talks to. It does as little
// as it can, so that the clients' costs show. It prints its port and the SHA-256
// of its configuration, and admits anyone. After each change it prints how many lines it took.
package main

import (
	"bytes"
	"crypto/sha256"
	"flag"
	"fmt"
	"log"
	"net"
	"strings"
	"time"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/text/enter"
)

func main() {
	size := flag.Int("size", 100<<10, "the configuration's size in bytes")
	latency := flag.Duration("latency", 0, "the pause before each answer")
	flag.Parse()

	config := []byte("version 15.0\n")
	for port := 1; len(config) < *size; port++ {
		config = fmt.Appendf(config, "interface Ethernet%d\n description desk #%d -> patch panel\n switchport access vlan %d\n!\n", port, port, port%4094+1)
	}
	config = append(config, "end\n"...)

	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d %x\n", listener.Addr().(*net.TCPAddr).Port, sha256.Sum256(config))
	config = bytes.ReplaceAll(config, []byte("\n"), []byte("\r\n"))
	for {
		conn, err := listener.Accept()
		if err != nil {
			log.Fatal(err)
		}
		go (&session{conn: conn, latency: *latency, config: config}).serve()
	}
}

const (
	askName     = "Username: "
	askPassword = "Password: "
	configuring = "sw(config)#"
)

type session struct {
	conn    net.Conn
	latency time.Duration
	config  []byte

	prompt   string
	loggedIn bool
	taken    int // lines of the change so far
	line     []byte
	output   net.Buffers
}

func (v *session) serve() {
	defer v.conn.Close()
	const iac, will, do = byte(engine.IAC), byte(engine.WILL), byte(engine.DO)
	v.prompt = askName
	v.output = net.Buffers{{iac, will, byte(engine.Echo), iac, will, byte(engine.SGA), iac, do, byte(engine.NAWS)}, []byte(v.prompt)}
	time.Sleep(v.latency)

	var decoder engine.Decoder
	var enters enter.Folder
	for buffer := make([]byte, 512); ; {
		if _, err := v.output.WriteTo(v.conn); err != nil {
			return
		}
		n, err := v.conn.Read(buffer)
		if err != nil {
			return
		}
		for input := buffer[:n]; len(input) > 0; {
			var event engine.Event
			if event, input = decoder.Next(input); event.Kind == engine.DataEvent && !v.handleInput(enters.Fold(event.Data, '\n')) {
				return
			}
		}
	}
}

// handleInput echoes and runs what was typed, and reports whether the session continues.
func (v *session) handleInput(typed []byte) bool {
	for part := range bytes.Lines(typed) {
		text, entered := bytes.CutSuffix(part, []byte("\n"))
		if v.line = append(v.line, text...); v.prompt != askPassword {
			v.output = append(v.output, text)
		}
		if !entered {
			break
		}
		if string(v.line) == "exit" {
			return false
		}
		time.Sleep(v.latency)
		answer := v.answer(string(v.line))
		v.output, v.line = append(v.output, []byte("\r\n"), answer, []byte(v.prompt)), v.line[:0]
	}
	return true
}

func (v *session) answer(line string) []byte {
	switch {
	case v.prompt == askName, line == "enable":
		v.prompt = askPassword
	case v.prompt == askPassword && v.loggedIn:
		v.prompt = "sw#"
	case v.prompt == askPassword:
		v.prompt, v.loggedIn = "sw>", true
	case strings.HasPrefix(line, "conf"):
		v.prompt, v.taken = configuring, 0
	case v.prompt == configuring && line == "end":
		v.prompt = "sw#"
		fmt.Println(v.taken)
	case v.prompt == configuring && line != "":
		v.taken++
	case line == "show clock":
		return []byte("12:00:00.000 UTC Thu Jan 1 2026\r\n")
	case strings.HasPrefix(line, "show run"):
		return v.config
	}
	return nil
}
