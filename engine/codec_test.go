package engine_test

import (
	"bytes"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/teltool/teltool/engine"
)

var decodings = []struct{ name, input, want string }{
	{"text", "a\r\x00b\r\n", `"a\r\x00b\r\n"`},
	{"doubled IAC", "a\xff\xffb", `"a\xffb"`},
	{"command", "a\xff\xf6b", `"a", IAC AYT, "b"`},
	{"unknown command", "\xff\x01a", `IAC 1, "a"`},
	{"stray SE", "\xff\xf0a", `IAC SE, "a"`},
	{"verbs", "\xff\xfb\x01\xff\xfc\x03\xff\xfd\x18\xff\xfe\xff", "WILL ECHO, WONT SGA, DO TTYPE, DONT 255"},
	{"subnegotiation", "\xff\xfa\x18\x00vt100\xff\xf0a", `SB TTYPE IS "vt100", "a"`},
	{"empty payload", "\xff\xfa\x18\xff\xf0", "SB TTYPE"},
	{"doubled IAC in a payload", "\xff\xfa\x1f\x00\xff\xff\x00\x18\xff\xf0", "SB NAWS 255 24"},
	{"IAC left single in a payload", "\xff\xfa\x1f\x00\xff\x00\x18\xff\xf0", "SB NAWS 255 24"},
	{"SE in a payload", "\xff\xfa\x1f\x00\xf0\x00\x18\xff\xf0", "SB NAWS 240 24"},
	{"cut short by a command", "\xff\xfa\x18\x00vt\xff\xfd\x01a", `SB TTYPE (rejected: too long or cut short), DO ECHO, "a"`},
	{"no option", "\xff\xfa\xff\xf0a", `SB 255 (rejected: too long or cut short), "a"`},
	{"option 255", "\xff\xfa\xff\xfd\x01\xff\xf0a", `SB 255 fd 01, "a"`},
	{"unfinished", "a\xff\xfa\x18\x00vt", `"a"`},
	{"BusyBox's answer to AYT", "\xff\xff\xf1", `"\xff\xf1"`},
}

func TestDecoding(t *testing.T) {
	for _, c := range decodings {
		wantEqual(t, c.name, describe(c.input), c.want)
		wantEqual(t, c.name+", a byte at a time", describe(chunks(c.input, 1)...), c.want)
	}
}

func chunks(stream string, size int) (pieces []string) {
	for piece := range slices.Chunk([]byte(stream), size) {
		pieces = append(pieces, string(piece))
	}
	return pieces
}

func TestALongSubnegotiationIsRejectedWhole(t *testing.T) {
	for _, filler := range []string{"x", "\xff"} {
		longest := strings.Repeat(filler, engine.MaxSubnegotiation)
		stream := sb(engine.Authentication, longest) + sb(engine.Authentication, longest+filler) + sb(engine.NAWS, "next")
		want := []engine.Event{
			{Kind: engine.SubnegotiationEvent, Option: engine.Authentication, Data: []byte(longest)},
			{Kind: engine.RejectedEvent, Option: engine.Authentication},
			{Kind: engine.SubnegotiationEvent, Option: engine.NAWS, Data: []byte("next")},
		}
		if got := decode(chunks(stream, 1001)...); !reflect.DeepEqual(got, want) {
			t.Errorf("with %q: got %.80v", filler, got)
		}
	}
}

// protocolBytes favours the bytes that have a meaning in TELNET.
func protocolBytes() *rapid.Generator[[]byte] {
	meaningful := rapid.SampledFrom([]byte{0xff, 0xff, 0xff, 0xfa, 0xf0, 0xfb, 0xfd, 0xf6, 0, 1, 3, 24, 34, 39})
	return rapid.SliceOfN(rapid.OneOf(meaningful, meaningful, rapid.Byte()), 0, 200)
}

func TestAnySplitDecodesAlike(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		stream := string(protocolBytes().Draw(t, "stream"))
		var pieces []string
		for rest := stream; rest != ""; {
			size := rapid.IntRange(1, len(rest)).Draw(t, "size")
			pieces, rest = append(pieces, rest[:size]), rest[size:]
		}
		if whole, split := decode(stream), decode(pieces...); !reflect.DeepEqual(whole, split) {
			t.Fatalf("whole: %v\nsplit: %v", whole, split)
		}
	})
}

func FuzzDecoder(f *testing.F) {
	for _, c := range decodings {
		f.Add(c.input, uint8(1))
	}
	f.Fuzz(func(t *testing.T, stream string, size uint8) {
		events := decode(stream)
		if split := decode(chunks(stream, int(size)+1)...); !reflect.DeepEqual(events, split) {
			t.Fatalf("whole: %v\nsplit: %v", events, split)
		}
		for _, event := range events {
			if again := decode(encode(event)); event.Kind != engine.RejectedEvent && !reflect.DeepEqual(again, []engine.Event{event}) {
				t.Fatalf("%v comes back as %v", event, again)
			}
			if strings.ContainsFunc(event.String(), func(r rune) bool { return r < ' ' || r == 0x7f }) {
				t.Fatalf("%q is not printable", event)
			}
		}
	})
}

func benchmarkStreams() map[string][]byte {
	binary := make([]byte, 256)
	for i := range binary {
		binary[i] = byte(i)
	}
	return map[string][]byte{
		"text":   bytes.Repeat([]byte(" description uplink to the core\r\n"), 2000),
		"binary": bytes.Repeat(binary, 256),
	}
}

func BenchmarkDecode(b *testing.B) {
	for name, data := range benchmarkStreams() {
		wire := engine.Event{Kind: engine.DataEvent, Data: data}.Append(nil)
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(wire)))
			b.ReportAllocs()
			var decoder engine.Decoder
			for b.Loop() {
				for rest := wire; len(rest) > 0; {
					_, rest = decoder.Next(rest)
				}
			}
		})
	}
}

func BenchmarkEncode(b *testing.B) {
	for name, data := range benchmarkStreams() {
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(data)))
			b.ReportAllocs()
			var wire []byte
			for b.Loop() {
				wire = engine.Event{Kind: engine.DataEvent, Data: data}.Append(wire[:0])
			}
		})
	}
}
