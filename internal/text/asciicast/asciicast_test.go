package asciicast

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"testing"
	"time"
	"unicode/utf8"

	"go.uber.org/goleak"

	"github.com/teltool/teltool/engine"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/peertest"
	"github.com/teltool/teltool/internal/text/secret"
	"github.com/teltool/teltool/server"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

const password = "s3cret pw"

// record records a dialogue whose events start with < for output or > for input.
// The password becomes a secret only at the end.
func record(t testing.TB, events ...string) string {
	t.Helper()
	var file strings.Builder
	var secrets secret.Set
	w := NewWriter(&file, Header{Title: "r1"}, &secrets)
	track := w.Track()
	for _, e := range events {
		if e[0] == '>' {
			track.Input([]byte(e[1:]))
		} else {
			track.Output([]byte(e[1:]))
		}
	}
	secrets.Add(password)
	peertest.Check(t, w.Close())
	return file.String()
}

// keyByKey returns the events of typing text, each key echoed with something after it.
func keyByKey(text, after string) (events []string) {
	for i := range len(text) {
		events = append(events, ">"+text[i:i+1], "<"+text[i:i+1]+after)
	}
	return events
}

func parse(t testing.TB, text string) *Recording {
	t.Helper()
	r, err := Parse(files.Text{Name: "r1.cast", Text: text})
	peertest.Check(t, err)
	return r
}

// A typist is a client whose transcript shows when each of its writes was taken, as [write].
type typist struct {
	writes []string
	strings.Builder
}

func (c *typist) Read(p []byte) (int, error) {
	if len(c.writes) == 0 {
		return 0, io.EOF
	}
	n := copy(p, c.writes[0])
	fmt.Fprintf(c, "[%s]", p[:n])
	if c.writes[0] = c.writes[0][n:]; c.writes[0] == "" {
		c.writes = c.writes[1:]
	}
	return n, nil
}

func (*typist) SetReadDeadline(time.Time) error { return nil }

func TestReplay(t *testing.T) {
	login := []string{"<Password: ", ">" + password + "\r\x00", "<\r\n#"}
	for _, c := range []struct {
		name             string
		events           []string
		writes           string // separated by |
		want, wantReport string
	}{
		{"a line for keys", append(keyByKey("ls", ""), ">\r", "<\r\na"), "ls\n", "[ls\n]ls\r\na", ""},
		{"keys for a line", []string{">ls\r\n", "<l", "<s\r\na"}, "l|s|\n", "[l]l[s]s[\n]\r\na", ""},
		{"no echo", []string{">hi\n", "<hello"}, "h|i|\n", "[h][i][\n]hello", ""},
		{"Enter in two events", []string{">a\r", "<A", ">\n", ">b\r", "<B"}, "a\n|b\n", "[a\n]A[b\n]B", ""},
		{"a pager", []string{"<More", "> ", "<1", "> ", "<2#", ">q\r", "<q\r\n"}, " | |q\n", "More[ ]1[ ]2#[q\n]q\r\n", ""},
		{"pasted lines", []string{">aa\rbb\r", "<aa\r\n#bb\r\n#"}, "aa\n|bb\n", "[aa\n]aa\r\n#[bb\n]bb\r\n#", ""},
		{"a slip repeated", append(keyByKey("lx\bs", ""), ">\r", "<!"), "lx\bs\n", "[lx\bs\n]lx\bs!", ""},
		{"a slip left out", append(keyByKey("lx\bs", ""), ">\r", "<!"), "l|s|\n", "[l]l[s]s[\n]!", ""},
		{"words erased", append(keyByKey("no\x15ls x \x17a", ""), ">\r", "<!"), "ls a\n", "[ls a\n]ls a!", ""},
		{"any secret", append(login, "<key "+password), "ot|her\n", "Password: [ot][her\n]\r\n#key other", ""},
		{"an empty secret", login, "\n", "Password: [\n]\r\n#", ""},
		{"a secret never typed", []string{"<***" + password + "********"}, "", strings.Repeat("*", 19), ""},
		{"an echoed secret", append(keyByKey(password, ""), ">\r", "<!"), "a|b|\n", "[a]a[b]b[\n]!", ""},
		{"a secret within a line", []string{">key " + password + " 7\r", "<key " + password + " 7!"}, "key a b 7\n", "[key a b 7\n]key a b 7!", ""},
		{"another command", append(login, ">show run\r"), "pw\n|show |ver pw\n", "Password: [pw\n]\r\n#[show ][ver pw\n]",
			`:5: the client typed "show ver ********\n" where the recording has "show run\n"`},
		{"too soon an Enter", []string{">ls\r"}, "l\n", "[l\n]", `:2: the client typed "l\n" where the recording has "ls\n"`},
		{"a hang-up", login, "", "Password: ", `:3: the client hung up where the recording has "********\n"`},
		{"past the end", login, "\n|ls\n", "Password: [\n]\r\n#[ls\n]", `:4: the client typed "ls\n" after the end of the recording`},
	} {
		t.Run(c.name, func(t *testing.T) {
			client, report := &typist{writes: strings.FieldsFunc(c.writes, func(r rune) bool { return r == '|' })}, ""
			if d := parse(t, record(t, c.events...)).connections[0].play(client); d != nil {
				report = d.String()
			}
			if client.String() != c.want || report != c.wantReport {
				t.Errorf("got  %q, %s\nwant %q, %s", client.String(), report, c.want, c.wantReport)
			}
		})
	}
}

func TestNoPartOfASecretIsWritten(t *testing.T) {
	for _, between := range []string{"", "\x00", "\x1b[K"} {
		_, events, _ := strings.Cut(record(t, keyByKey(password, between)...), "\n")
		if strings.ContainsAny(events, "scretpw") || strings.Count(events, secret.Mask) != 2 {
			t.Errorf("with %q after each key:\n%s", between, events)
		}
	}
}

func TestLongRecordingsAreWrittenAsTheyGo(t *testing.T) {
	var file bytes.Buffer
	var secrets secret.Set
	secrets.Add(password)
	w, text := NewWriter(&file, Header{}, &secrets), strings.Repeat("é"+password+"\xff", 100_000)
	track := w.Track()
	for part := range slices.Chunk([]byte(text), 101) {
		track.Output(part)
	}
	if file.Len() == 0 {
		t.Error("all of it was held")
	}
	peertest.Check(t, w.Close())
	if got := decode(parse(t, file.String()).connections[0].greeting, nil); string(got) != secrets.Mask(text) {
		t.Error("the text changed")
	}
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestCloseReportsAFailedWrite(t *testing.T) {
	if err := NewWriter(fullDisk{}, Header{}, nil).Close(); !errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %v", err)
	}
}

const header = `{"version": 2, "width": 80, "height": 24}` + "\n"

func TestDamage(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "r1.cast:1: not an asciicast recording",
		`[0, "o", "x"]`:               "r1.cast:1: not an asciicast recording",
		`{"version": 3}`:              "r1.cast:1: this is version 3",
		header:                        "r1.cast:1: the recording has neither",
		header + "\n" + `[0, "o", "x`: "r1.cast:3: the event is damaged at column 11",
		header + `[0, "o"]`:           "r1.cast:2: an event should be",
		header + `["0", "o", "x"]`:    "r1.cast:2: an event should be",
		header + `[0, "i", null]`:     "r1.cast:2: an event should be",
		`{"version": 2.0}`:            "r1.cast:1: the recording has neither",
		header + `[0, "i", "` + strings.Repeat("a", maxKeys+1) + `"]`: "r1.cast:2: more than 4 MiB was typed",
		header + header: "r1.cast:2: an event should be",
	} {
		if _, err := Parse(files.Text{Name: "r1.cast", Text: text}); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%.100q: got %v, want %s", text, err, want)
		}
	}
}

// testdata/first.cast must play in every later release: add files, and never change it.
func TestServingTheFirstFormat(t *testing.T) {
	file, err := files.ReadText("testdata/first.cast", nil)
	peertest.Check(t, err)
	recording, err := Parse(file)
	peertest.Check(t, err)
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	peertest.Check(t, err)
	srv := &server.Server{Handler: recording.Handler(func(*Departure) {})}
	go func() { _ = srv.Serve(listener) }()
	defer srv.Close()

	const first = "Password: \r\nr1#show\r\ncaf\xe9 \xff key pw\r\n"
	for _, c := range [][2]string{
		{"pw\r\nshow\r\x00", first},
		{"x\n", "busy\r\n\r\n% replay: testdata/first.cast:8: the client typed \"x\\n\" after the end of the recording\r\n"},
		{"pw\rshow\n", first},
	} {
		socket, err := net.Dial("tcp", listener.Addr().String())
		peertest.Check(t, err)
		conn := engine.Client(socket, engine.Config{})
		_, err = io.WriteString(conn, c[0])
		peertest.Check(t, err)
		if got, err := io.ReadAll(conn); string(got) != c[1] {
			t.Errorf("for %q got %q, %v; want %q", c[0], got, err, c[1])
		}
		_ = conn.Close()
	}
}

func TestConnectionsAreKeptApart(t *testing.T) {
	var file strings.Builder
	w := NewWriter(&file, Header{}, nil)
	a, b := w.Track(), w.Track()
	a.Output([]byte("a"))
	b.Output([]byte("b"))
	a.Output([]byte("a"))
	b.Hangup()
	peertest.Check(t, w.Close())
	if got := parse(t, file.String()).connections; len(got) != 2 || got[0].greeting != "aa" || got[0].hangup || got[1].greeting != "b" || !got[1].hangup {
		t.Errorf("from\n%s", &file)
	}
}

func FuzzBytesSurvive(f *testing.F) {
	f.Add([]byte("caf\xe9 é\xff\x00\"\\\u0085\uef80********\U000e0100\xe2\x82"), uint8(0))
	f.Add([]byte("日本語\r\n*********"), uint8(1))
	f.Fuzz(func(t *testing.T, data []byte, size uint8) {
		if bytes.Contains(data, []byte("s3")) {
			t.Skip()
		}
		events := []string{"<>"}
		for part := range slices.Chunk(data, int(size)+1) {
			events = append(events, "<"+string(part))
		}
		file := record(t, events...)
		for line := range strings.Lines(file) {
			if !json.Valid([]byte(line)) || !utf8.ValidString(line) {
				t.Fatalf("not JSON: %q", line)
			}
		}
		if got := decode(parse(t, file).connections[0].greeting, nil); string(got) != ">"+string(data) {
			t.Errorf("got %q", got)
		}
	})
}

func FuzzReplay(f *testing.F) {
	f.Add(record(f, "<#", ">a\bb\r"+password+" c\r", "<a\bb\r\n"+password), "b\npw c\n")
	f.Add(header+`[1, "m", "connection 2"]`+"\n"+`[2, "i", "********\u0015\n"]`, "\n\n")
	f.Fuzz(func(t *testing.T, text, typed string) {
		recording, err := Parse(files.Text{Name: "r1.cast", Text: text})
		if err != nil {
			if !strings.HasPrefix(err.Error(), "r1.cast:") {
				t.Errorf("no place in %q", err)
			}
			return
		}
		for _, c := range recording.connections {
			c.play(&typist{writes: []string{typed + "\n"}})
		}
	})
}
