package main

import (
	"os"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/teltool/teltool/internal/peertest"
)

// testKey finds a script's own test among its values.
type testKey struct{}

func testOf(ts *testscript.TestScript) testing.TB { return ts.Value(testKey{}).(testing.TB) }

// need skips the rest of the script if a program is missing, or fails it in CI:
//
//	need DEBIAN-PACKAGE PROGRAM
func need(ts *testscript.TestScript, _ bool, args []string) {
	peertest.Need(testOf(ts), args[0], args[1])
}

// frr starts a real router for the rest of the script, and sets $NAME to its address:
//
//	frr NAME [FLAG...]
func frr(ts *testscript.TestScript, _ bool, args []string) {
	ts.Setenv(args[0], peertest.Address(peertest.FRR(testOf(ts), "", args[1:]...)))
}

// expand fills in the variables in a file, such as the addresses in an inventory:
//
//	expand FILE
func expand(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(os.Expand(ts.ReadFile(args[0]), ts.Getenv)), 0o600))
}
