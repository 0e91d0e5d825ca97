//go:build linux

package main

import (
	"log"
	"os/exec"
)

// A client is a shell command that does a workload. It is given $PROGRAMS, $PORT,
// $DEVICES, $COMMANDS, an $INVENTORY, and the folder $OUT for swN.cfg.
type client struct {
	name, command string
	probe         string // fails unless it is installed
	packages      string // of Debian
}

// A peer that drives one device is started for each, 250 at a time.
const forEachDevice = `seq 0 $((DEVICES - 1)) | xargs -P 250 -I {} `

// The floor comes first, since the others are measured against it.
var clients = []client{
	{name: "floor", command: `exec "$PROGRAMS/floor" $PORT $DEVICES $COMMANDS "$OUT"`},
	{name: "teltool", command: `exec "$PROGRAMS/teltool" run bench/peers/teltool.lua $COMMANDS "$OUT" -i "$INVENTORY" -j $DEVICES`},
	{"Expect", forEachDevice + `expect bench/peers/expect.tcl $PORT $COMMANDS "$OUT/sw{}.cfg"`, "command -v expect && command -v telnet", "expect inetutils-telnet"},
	{"Net::Telnet", forEachDevice + `perl bench/peers/net-telnet.pl $PORT $COMMANDS "$OUT/sw{}.cfg"`, "perl -MNet::Telnet -e 1", "libnet-telnet-perl"},
	{"netmiko", `exec /usr/bin/python3 bench/peers/with_netmiko.py $PORT $DEVICES $COMMANDS "$OUT"`, "/usr/bin/python3 -c 'import netmiko'", "python3-netmiko"},
}

func (c client) missing() bool {
	err := exec.Command("sh", "-c", c.probe).Run()
	if err != nil {
		log.Printf("%s is left out; it needs the Debian packages %s", c.name, c.packages)
	}
	return err != nil
}
