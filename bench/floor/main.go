// Command floor runs the benchmark's dialogue on bare sockets, with no TELNET, no terminal
// and no checks. No real client can be faster.
//
//	floor PORT DEVICES COMMANDS FOLDER [LINES]
//
// With a file of LINES, it types those in configuration mode, and takes no backup.
package main

import (
	"bytes"
	"fmt"
	"io"
	"log"
	"net"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
)

// A turn is a line to send, and how its answer ends.
type turn struct{ line, end string }

func main() {
	devices, _ := strconv.Atoi(os.Args[2])
	commands, _ := strconv.Atoi(os.Args[3])
	turns := slices.Concat(
		[]turn{{"", "name: "}, {"admin\r\n", "word: "}, {"first\r\n", "sw>"}, {"enable\r\n", "word: "}, {"second\r\n", "sw#"}},
		[]turn{{"terminal length 0\r\n", "sw#"}, {"terminal width 511\r\n", "sw#"}},
	)
	pushes := len(os.Args) > 5
	if pushes {
		turns = append(turns, change(os.Args[5])...)
	} else {
		turns = append(turns, slices.Repeat([]turn{{"show clock\r\n", "sw#"}}, commands)...)
	}
	var sessions sync.WaitGroup
	for device := range devices {
		sessions.Go(func() {
			path := fmt.Sprintf("%s/sw%d.cfg", os.Args[4], device)
			if pushes {
				path = ""
			}
			if err := visit("127.0.0.1:"+os.Args[1], turns, path); err != nil {
				log.Fatal(err)
			}
		})
	}
	sessions.Wait()
}

func change(path string) []turn {
	text, err := os.ReadFile(path)
	if err != nil {
		log.Fatal(err)
	}
	turns := []turn{{"configure terminal\r\n", ")#"}}
	for line := range strings.Lines(string(text)) {
		turns = append(turns, turn{strings.TrimSpace(line) + "\r\n", ")#"})
	}
	return append(turns, turn{"end\r\n", "sw#"})
}

// visit takes the turns, and then a backup unless path is empty.
func visit(address string, turns []turn, path string) error {
	conn, err := net.Dial("tcp", address)
	if err != nil {
		return err
	}
	defer conn.Close()
	buffer := make([]byte, 32<<10)
	for _, t := range turns {
		if err := t.take(conn, buffer, io.Discard); err != nil {
			return err
		}
	}
	if path == "" {
		return nil
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	defer file.Close()
	return turn{"show running-config\r\n", "sw#"}.take(conn, buffer, file)
}

func (t turn) take(conn net.Conn, buffer []byte, answer io.Writer) error {
	_, err := io.WriteString(conn, t.line)
	// The last bytes of each read stay in front of the next, in case the end is split.
	for kept := 0; err == nil && !bytes.HasSuffix(buffer[:kept], []byte(t.end)); {
		var n int
		if n, err = conn.Read(buffer[kept:]); err == nil {
			_, err = answer.Write(buffer[kept : kept+n])
		}
		kept = copy(buffer, buffer[max(0, kept+n-len(t.end)):kept+n])
	}
	return err
}
