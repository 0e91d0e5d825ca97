package engine_test

import (
	"context"
	"fmt"
	"log"
	"net"

	"github.com/teltool/teltool/engine"
)

func ExampleDecoder() {
	var decoder engine.Decoder
	for input := []byte("\xff\xfb\x01login: \xff\xfa\x18\x01\xff\xf0"); len(input) > 0; {
		var event engine.Event
		event, input = decoder.Next(input)
		fmt.Println(event)
	}
	// Output:
	// WILL ECHO
	// "login: "
	// SB TTYPE SEND
}

func ExampleConn_AwaitTerminal() {
	near, far := net.Pipe()
	client := engine.Client(near, engine.Config{Terminal: engine.Terminal{Type: "vt220"}})
	defer client.Close()
	server := engine.Server(far, engine.Config{})
	defer server.Close()

	// The client answers although nobody reads from it.
	if err := server.Request(engine.Remote, engine.TerminalType, true); err != nil {
		log.Print(err)
	}
	if err := server.AwaitTerminal(context.Background()); err != nil {
		log.Print(err)
	}
	fmt.Println(server.Terminal().Type)
	// Output: vt220
}

// A Handler adds an option, here SEND-LOCATION (RFC 779).
func ExampleHandler() {
	const sendLocation engine.Option = 23
	location := make(chan string, 1)
	near, far := net.Pipe()
	server := engine.Server(far, engine.Config{Handlers: []engine.Handler{{
		Option: sendLocation,
		Accept: func(_ *engine.Conn, side engine.Side) bool { return side == engine.Remote },
		Receive: func(_ *engine.Conn, payload []byte) error {
			location <- string(payload)
			return nil
		},
	}}})
	defer server.Close()

	client := engine.Client(near, engine.Config{})
	defer client.Close()
	if agreed, _ := client.Negotiate(context.Background(), engine.Local, sendLocation, true); agreed {
		if err := client.Subnegotiate(sendLocation, []byte("rack 12")); err == nil {
			fmt.Println(<-location)
		}
	}
	// Output: rack 12
}
