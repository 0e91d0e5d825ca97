package server_test

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"log"
	"net"
	"strings"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/server"
)

func Example() {
	srv := &server.Server{Handler: server.HandlerFunc(func(s *server.Session) {
		fmt.Fprint(s, "name? ")
		name, err := bufio.NewReader(s).ReadString('\n')
		if err != nil {
			return
		}
		fmt.Fprintf(s, "hello %s, on your %s", strings.TrimSpace(name), s.Terminal().Type)
	})}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		log.Fatal(err)
	}
	go func() { _ = srv.Serve(listener) }()
	defer func() { _ = srv.Shutdown(context.Background()) }()

	socket, err := net.Dial("tcp", listener.Addr().String())
	if err != nil {
		panic(err)
	}
	client := engine.Client(socket, engine.Config{Terminal: engine.Terminal{Type: "vt100"}})
	defer client.Close()
	fmt.Fprint(client, "Ada\r\n")
	screen, _ := io.ReadAll(client)
	fmt.Println(string(screen))
	// Output: name? hello Ada, on your vt100
}
