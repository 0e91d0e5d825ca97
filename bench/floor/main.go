// Command floor runs the benchmark's dialogue on bare sockets, with no TELNET, no terminal
// and no checks. No real client can be faster.
//
//	floor PORT DEVICES COMMANDS FOLDER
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
		slices.Repeat([]turn{{"show clock\r\n", "sw#"}}, commands),
	)
	var sessions sync.WaitGroup
	for device := range devices {
		sessions.Go(func() {
			if err := backUp("127.0.0.1:"+os.Args[1], turns, fmt.Sprintf("%s/sw%d.cfg", os.Args[4], device)); err != nil {
				log.Fatal(err)
			}
		})
	}
	sessions.Wait()
}

func backUp(address string, turns []turn, path string) error {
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
