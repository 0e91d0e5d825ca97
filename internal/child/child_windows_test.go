package child

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/peertest"
)

// TestMain lets this program be the command: it prints its arguments, and stays if they say so.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && os.Args[1] == "print" {
		fmt.Printf("%q", os.Args[2:])
		if os.Args[2] == "stay" {
			time.Sleep(time.Hour)
		}
		return
	}
	m.Run()
}

func printing(t *testing.T, args string) string {
	self, err := os.Executable()
	peertest.Check(t, err)
	return `"` + self + `" print ` + args
}

func TestQuotesArriveWhole(t *testing.T) {
	line, want := printing(t, `"a  b" "c&d" C:\e\f ""`), `["a  b" "c&d" "C:\\e\\f" ""]`
	var got strings.Builder
	cmd := Shell(t.Context(), line+"\n")
	cmd.Stdout = &got
	if err := Run(Detach(cmd)); err != nil || got.String() != want {
		t.Errorf("Shell: %s (%v), want %s", &got, err, want)
	}
	if got, err := UserShell(os.Getenv, line).Output(); err != nil || string(got) != want {
		t.Errorf("UserShell: %s (%v), want %s", got, err, want)
	}
	if err := Run(Shell(t.Context(), "echo a\necho b")); !errors.Is(err, errManyLines) {
		t.Errorf("two lines: %v", err)
	}
}

func TestAPeersTextStaysText(t *testing.T) {
	t.Setenv("TEXT", Inert("a\" & echo b >c\n(%OS%)"))
	got, err := Shell(t.Context(), printing(t, `"%TEXT%"`)).Output()
	if want := `["a' _ echo b _c [_OS_]"]`; err != nil || string(got) != want {
		t.Errorf("got %s (%v), want %s", got, err, want)
	}
}

func TestAChildEndsWithAllThatItStarted(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	output, input, err := os.Pipe()
	peertest.Check(t, err)
	defer output.Close()
	cmd := Shell(ctx, printing(t, "stay"))
	cmd.Stdout = input
	peertest.Check(t, Start(cmd))
	input.Close()
	_, err = output.Read(make([]byte, 1))
	peertest.Check(t, err)
	cancel()
	_, _ = io.ReadAll(output) // which ends only when the shell's own child has
	if cmd.Wait() == nil {
		t.Error("it was not killed")
	}
}

func TestAVariableIsWithheldInAnyCase(t *testing.T) {
	t.Setenv("teltool_password", "secret")
	if slices.Contains(EnvironWithout("TELTOOL_PASSWORD"), "teltool_password=secret") {
		t.Error("it was passed on")
	}
}
