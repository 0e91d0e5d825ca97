package transport

import (
	"crypto/ed25519"
	"crypto/rand"
	"errors"
	"os"
	"testing"

	"golang.org/x/crypto/ssh/agent"
	"golang.org/x/sys/windows"

	"github.com/teltool/teltool/internal/peertest"
)

func TestTheAgentIsFoundOnItsPipe(t *testing.T) {
	own := "teltool-" + rand.Text()
	for name, c := range map[string]struct{ variable, pipe string }{
		"named":   {"//./pipe/" + own, pipePrefix + own},
		"default": {"", openSSHAgent},
	} {
		t.Run(name, func(t *testing.T) {
			t.Setenv("SSH_AUTH_SOCK", c.variable)
			serveAgent(t, c.pipe)
			var found credentials
			defer found.close()
			keys := found.agentKeys(t.Context())
			if len(keys) != 1 {
				t.Fatalf("%d keys, want 1", len(keys))
			}
			signature, err := keys[0].Sign(rand.Reader, []byte("text"))
			peertest.Check(t, err)
			peertest.Check(t, keys[0].PublicKey().Verify([]byte("text"), signature))
		})
	}
}

// serveAgent serves one key to one client.
func serveAgent(t *testing.T, path string) {
	_, key, err := ed25519.GenerateKey(nil)
	keyring := agent.NewKeyring()
	peertest.Check(t, errors.Join(err, keyring.Add(agent.AddedKey{PrivateKey: key})))
	const mode = windows.PIPE_ACCESS_DUPLEX | windows.FILE_FLAG_FIRST_PIPE_INSTANCE
	handle, err := windows.CreateNamedPipe(windows.StringToUTF16Ptr(path), mode, windows.PIPE_TYPE_BYTE, 1, 4096, 4096, 0, nil)
	if err != nil {
		t.Skipf("a real agent has the pipe: %v", err)
	}
	pipe := os.NewFile(uintptr(handle), path)
	go func() {
		defer pipe.Close()
		_ = windows.ConnectNamedPipe(handle, nil) // It fails if the client was first.
		_ = agent.ServeAgent(keyring, pipe)       // until the client leaves
	}()
}
