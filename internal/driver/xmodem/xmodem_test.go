package xmodem

import (
	"bytes"
	"context"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/teltool/teltool/expect"
	"github.com/teltool/teltool/internal/fault"
)

// A cable is one end of a link, which may damage what is sent.
type cable struct {
	in, out chan []byte
	damage  func(data []byte) []byte
	unread  []byte
}

func (c *cable) Send(_ context.Context, data string) error {
	c.out <- c.damage([]byte(data))
	return nil
}

func (c *cable) Receive(_ context.Context, timeout time.Duration, use func([]byte)) error {
	select {
	case data := <-c.in:
		use(data)
		return nil
	case <-time.After(timeout):
		return expect.ErrTimeout
	}
}

func (c *cable) Unread(data []byte) { c.unread = data }

func intact(data []byte) []byte { return data }

func connect(forth, back func([]byte) []byte) (near, far Transfer) {
	a, b := make(chan []byte, 1000), make(chan []byte, 1000)
	return Transfer{Port: &cable{in: a, out: b, damage: forth}, Timeout: time.Minute}, Transfer{Port: &cable{in: b, out: a, damage: back}, Timeout: time.Minute}
}

func source(data []byte) Source { return Source{"file", int64(len(data)), bytes.NewReader(data)} }

// exchange sends data by YMODEM over a link with the given faults.
func exchange(t *testing.T, data []byte, limit int64, forth, back func([]byte) []byte) (got []File, sendErr, receiveErr error) {
	synctest.Test(t, func(t *testing.T) {
		sender, receiver := connect(forth, back)
		sent := make(chan error)
		go func() { sent <- sender.SendYMODEM(t.Context(), source(data)) }()
		got, receiveErr = receiver.ReceiveYMODEM(t.Context(), limit)
		sendErr = <-sent
	})
	return got, sendErr, receiveErr
}

func TestNoisyLinks(t *testing.T) {
	failures := 0
	for seed := range uint64(100) {
		noise := func(stream uint64) func([]byte) []byte {
			random := rand.New(rand.NewPCG(seed, stream))
			return func(data []byte) []byte {
				switch at := random.IntN(len(data)); random.IntN(30) {
				case 0:
					data[at] ^= 1 << random.IntN(8)
				case 1:
					data = slices.Delete(data, at, at+1)
				case 2:
					data = data[1:]
				}
				return data
			}
		}
		data := make([]byte, seed*131)
		_, _ = rand.NewChaCha8([32]byte{byte(seed)}).Read(data)
		if got, sendErr, err := exchange(t, data, 1<<20, noise(1), noise(2)); err != nil {
			failures++
			t.Logf("seed %d: %v; the sender says %v", seed, err, sendErr)
		} else if len(got) != 1 || !bytes.Equal(got[0].Data, data) {
			t.Errorf("seed %d: a wrong file arrived", seed)
		}
	}
	if failures > 0 {
		t.Errorf("%d transfers failed", failures)
	}
}

func TestFailuresAreErrorsAtBothEnds(t *testing.T) {
	fromBlock := func(number byte, damage func([]byte) []byte) func([]byte) []byte {
		return func(data []byte) []byte {
			if len(data) > SmallBlock && data[1] >= number {
				return damage(data)
			}
			return data
		}
	}
	for name, c := range map[string]struct {
		limit int64
		forth func([]byte) []byte
		kind  fault.Kind
		says  string
	}{
		"always damaged": {1 << 20, fromBlock(2, func(data []byte) []byte { data[9]++; return data }), fault.Incomplete, "after 1024 bytes"},
		"cut":            {1 << 20, fromBlock(2, func([]byte) []byte { return nil }), fault.Incomplete, "cancelled"},
		"ended early":    {1 << 20, fromBlock(2, func([]byte) []byte { return []byte{eot} }), fault.Incomplete, "ended after 1024 of 5000"},
		"too large":      {4999, intact, fault.Limit, "over the limit of 4999"},
	} {
		_, sendErr, err := exchange(t, make([]byte, 5000), c.limit, c.forth, intact)
		if sendErr == nil || err == nil || fault.KindOf(err) != c.kind || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%s: the receiver says %v, and the sender %v", name, err, sendErr)
		}
	}
}

func TestNothingIsSentToAPrompt(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sender, shell := connect(intact, intact)
		_ = shell.Port.Send(t.Context(), "rx: Command not found\r\n$ ")
		err := sender.SendXMODEM(t.Context(), source([]byte("data\r")), SmallBlock)
		if fault.KindOf(err) != fault.Timeout || !strings.Contains(err.Error(), "Command not found") || len(shell.Port.(*cable).in) > 0 {
			t.Errorf("%v, after %d sends", err, len(shell.Port.(*cable).in))
		}
	})
}

func TestSenderWithOnlyChecksums(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sender, receiver := connect(intact, func(data []byte) []byte { return bytes.Trim(data, "C") })
		go sender.SendXMODEM(t.Context(), source([]byte("old")), LargeBlock) //nolint:errcheck // the data shows it
		if got, err := receiver.ReceiveXMODEM(t.Context(), 1<<10); err != nil || string(got) != "old"+strings.Repeat("\x1a", 125) {
			t.Errorf("got %q, %v", got, err)
		}
	})
}

// A script is a port that plays one packet for each that is sent.
type script struct {
	packets [][]byte
	due     bool
}

func (s *script) Send(context.Context, string) error { s.due = true; return nil }
func (s *script) Unread([]byte)                      {}

func (s *script) Receive(_ context.Context, _ time.Duration, use func([]byte)) error {
	switch {
	case len(s.packets) == 0:
		return expect.ErrClosed
	case !s.due:
		return expect.ErrTimeout
	}
	use(s.packets[0])
	s.packets, s.due = s.packets[1:], false
	return nil
}

func FuzzReceive(f *testing.F) {
	f.Add([]byte("name\x003 0 644"), []byte("\x04"))
	f.Add([]byte("name\x0099999999999999999999"), []byte("\x02\x01"))
	f.Fuzz(func(t *testing.T, header, packet []byte) {
		const limit = 200
		l := line{crc: true}
		port := &script{packets: [][]byte{
			l.block(0, header[:min(len(header), LargeBlock)], 0), l.block(1, []byte("abc"), padding), packet, {eot}, l.block(0, nil, 0),
		}}
		files, _ := Transfer{Port: port, Timeout: time.Minute}.ReceiveYMODEM(t.Context(), limit)
		if len(files) > 0 && len(files[0].Data) > limit {
			t.Errorf("%d bytes were taken", len(files[0].Data))
		}
	})
}
