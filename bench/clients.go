//go:build linux

package main

import (
	"log"
	"os/exec"
)

// A client has a shell command for each job that it can do. That is given $PROGRAMS, $PORT, $DEVICES,
// $COMMANDS, an $INVENTORY, a file of $LINES to push, and the folder $OUT for swN.cfg.
type client struct {
	name     string
	commands map[job]string
	probe    string // fails unless it is installed
	packages string // of Debian
}

const (
	// A peer that drives one device is started for each, 250 at a time.
	forEachDevice = `seq 0 $((DEVICES - 1)) | xargs -P 250 -I {} `
	floor         = `exec "$PROGRAMS/floor" $PORT $DEVICES $COMMANDS "$OUT"`
	netmiko       = `exec /usr/bin/python3 bench/peers/with_netmiko.py $PORT $DEVICES $COMMANDS "$OUT"`
)

// The floor comes first, since the others are measured against it.
var clients = []client{
	{name: "floor", commands: map[job]string{oneReading: floor, firstBackup: floor, sameBackup: floor, push: floor + ` "$LINES"`}},
	{name: "teltool", commands: map[job]string{
		oneReading:  teltool("run") + `bench/peers/teltool.lua $COMMANDS "$OUT"`,
		firstBackup: teltool("backup") + `-o "$OUT"`,
		sameBackup:  teltool("backup") + `-o "$OUT"`,
		push:        teltool("push") + `"$LINES" --run-dir "$OUT/journal"`,
	}},
	{
		"Expect", map[job]string{oneReading: forEachDevice + `expect bench/peers/expect.tcl $PORT $COMMANDS "$OUT/sw{}.cfg"`},
		"command -v expect && command -v telnet", "expect inetutils-telnet",
	},
	{
		"Net::Telnet", map[job]string{oneReading: forEachDevice + `perl bench/peers/net-telnet.pl $PORT $COMMANDS "$OUT/sw{}.cfg"`},
		"perl -MNet::Telnet -e 1", "libnet-telnet-perl",
	},
	{"netmiko", map[job]string{oneReading: netmiko, push: netmiko + ` "$LINES"`}, "/usr/bin/python3 -c 'import netmiko'", "python3-netmiko"},
}

func teltool(command string) string {
	return `exec "$PROGRAMS/teltool" ` + command + ` -i "$INVENTORY" -j $DEVICES `
}

func (c client) missing() bool {
	err := exec.Command("sh", "-c", c.probe).Run()
	if err != nil {
		log.Printf("%s is left out; it needs the Debian packages %s", c.name, c.packages)
	}
	return err != nil
}
