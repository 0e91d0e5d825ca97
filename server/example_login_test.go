//go:build linux || darwin || freebsd

package server_test

import (
	"fmt"
	"io"
	"log"
	"log/slog"
	"net"
	"os/exec"
	"strings"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/server"
)

func ExampleLogin() {
	srv := &server.Server{Logger: slog.New(slog.DiscardHandler), Handler: &server.Login{
		Anonymous: true,
		Command: func(caller server.Caller) *exec.Cmd {
			return exec.Command("echo", "welcome, on your", caller.Term)
		},
	}}
	near, far := net.Pipe()
	go func() {
		if err := srv.ServeConn(far); err != nil {
			log.Print(err)
		}
	}()

	client := engine.Client(near, engine.Config{Terminal: engine.Terminal{Type: "VT100"}})
	defer client.Close()
	screen, _ := io.ReadAll(client)
	fmt.Println(strings.TrimSpace(string(screen)))
	// Output: welcome, on your vt100
}
