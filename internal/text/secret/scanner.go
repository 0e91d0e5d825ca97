package secret

import (
	"bytes"
	"slices"
	"strconv"
	"unicode"

	"github.com/teltool/teltool/internal/text/vt"
)

// Redacted stands for a secret that was recognised by its place in a configuration.
const Redacted = "<redacted>"

const (
	// maxContext is how much of the earlier lines a search sees. A private key of 8,192 bits takes 6 KiB.
	maxContext = 16 << 10
	// A line longer than maxLine is searched in pieces, which overlap by maxContext.
	maxLine = 4 * maxContext
	// maxEditedLine bounds a line that is searched again before each erasure, or tested for a pager.
	maxEditedLine = 1 << 10
	maxSequence   = 16
	// closing ends a key or a quotation whose real end has not come yet, and perhaps never will.
	closing = "\n-----END\"\n-\n"
)

// Rules recognise secrets that nobody has named, such as the word after "snmp-server community".
type Rules interface {
	// FindSecrets returns the start and end of each secret in some lines. It may leave
	// out those before from, which is the start of a line.
	FindSecrets(lines []byte, from int) [][2]int
	// PagerStart returns where a pager such as --More-- starts in a line that ends with one, or -1.
	PagerStart(line []byte) int
}

// A Span is a part of a stream that is a secret. Pagers and escape sequences are never in one.
type Span struct {
	Start, End int
	// With replaces it. It is empty for the later parts of a secret that was split.
	With string
}

// A Scanner finds secrets in what a device sends. It applies Rules to the lines as a terminal
// would show them, so that neither a pager nor the end of a packet hides one.
type Scanner struct {
	rules Rules
	found []Span // in order, and not yet taken

	filter   vt.Filter
	sequence []byte // the escape sequence so far
	received int
	returned bool // a CR has come, and nothing since

	text     []byte // earlier lines, and then the current one
	offsets  []int  // in the stream, of each byte of text
	line     int    // where the current line starts in text
	floor    int    // and how far back a CR takes it
	erasing  bool
	pager    []byte // the one that was answered, until it is gone
	pagerAt  int
	wasPaged bool // the current line has held one

	typing []byte
	typed  Set // the secrets in commands, whose echo follows a prompt and so may fit no rule
}

// NewScanner returns a Scanner for one connection.
func NewScanner(rules Rules) *Scanner { return &Scanner{rules: rules} }

// Typed returns the secrets that were found in commands.
func (s *Scanner) Typed() *Set { return &s.typed }

// Sent tells s of keys that go to the device.
func (s *Scanner) Sent(keys []byte) {
	if s.notePager() {
		return
	}
	for _, key := range keys {
		if key >= ' ' { // Any control key ends a command, since Enter may be CR NUL and Ctrl-U erases.
			s.typing = append(s.typing[max(0, len(s.typing)-maxLine):], key)
			continue
		}
		for _, at := range s.rules.FindSecrets(s.typing, 0) {
			s.typed.Add(string(s.typing[at[0]:at[1]]))
		}
		s.typing = s.typing[:0]
	}
}

func (s *Scanner) notePager() bool {
	line := s.text[s.line:]
	if s.pager == nil && len(line) <= maxLine {
		from := max(0, len(line)-maxEditedLine)
		from = len(line) - len(bytes.TrimLeftFunc(line[from:], unicode.IsSpace))
		if start := s.rules.PagerStart(bytes.TrimSpace(line[from:])); start >= 0 {
			if s.pagerAt = s.line + from + start; isBlank(line[:from+start]) {
				s.pagerAt = s.line
			}
			s.pager, s.wasPaged = slices.Clone(s.text[s.pagerAt:]), true
		}
	}
	return s.pager != nil
}

// Received tells s of the next part of the stream.
func (s *Scanner) Received(data []byte) {
	var shown [1]byte
	for i, b := range data {
		switch {
		case b == '\n':
			s.endLine()
		case b == '\r':
			s.returned = true
		case b == '\b':
			s.erase(1)
		case len(s.filter.Append(shown[:0], data[i:i+1])) == 0:
			s.noteSequence(b)
		default:
			s.show(b)
		}
		s.received++
	}
}

// noteSequence obeys ESC [ N D, with which Huawei's VRP goes back over its pager.
func (s *Scanner) noteSequence(b byte) {
	if b == '\x1b' || len(s.sequence) == maxSequence {
		s.sequence = s.sequence[:0]
	}
	if count, isControl := bytes.CutPrefix(s.sequence, []byte("\x1b[")); isControl && b == 'D' {
		n, _ := strconv.Atoi(string(count)) // None means 1.
		s.erase(max(1, n))
	}
	s.sequence = append(s.sequence, b)
}

func (s *Scanner) show(b byte) {
	if s.returned && !s.removePager() && !isBlank(s.text[s.floor:]) {
		s.search() // The line is about to be drawn over.
		s.floor = s.line
	}
	if s.returned {
		s.cut(s.floor)
	} else if b != ' ' {
		s.removePager()
	}
	s.returned, s.erasing = false, false
	s.text, s.offsets = append(s.text, b), append(s.offsets, s.received)
	if len(s.text)-s.line > maxLine {
		s.removePager()
		s.search()
		s.startLine(len(s.text) - maxContext)
	}
}

func (s *Scanner) erase(n int) {
	if !s.erasing && s.pager == nil && len(s.text)-s.line <= maxEditedLine && !s.wasPaged {
		s.search()
	}
	s.erasing = true
	s.cut(max(s.line, len(s.text)-n))
	if s.pager == nil {
		return
	}
	if s.pager = s.pager[:max(0, min(len(s.pager), len(s.text)-s.pagerAt))]; isBlank(s.pager) {
		s.pager = nil
		s.cut(min(len(s.text), s.pagerAt)) // IOS may leave the space before its pager.
	}
}

// removePager takes out a pager that the device has not erased. Spaces after it may be indentation, and stay.
func (s *Scanner) removePager() bool {
	if s.pager == nil {
		return false
	}
	end := min(len(s.text), s.pagerAt+len(s.pager))
	s.text, s.offsets = slices.Delete(s.text, s.pagerAt, end), slices.Delete(s.offsets, s.pagerAt, end)
	s.pager, s.floor = nil, s.pagerAt
	return true
}

func (s *Scanner) cut(length int) {
	s.text, s.offsets, s.floor = s.text[:length], s.offsets[:length], min(s.floor, length)
}

func (s *Scanner) endLine() {
	s.removePager()
	if s.wasPaged && isBlank(s.text[s.line:]) {
		s.cut(s.line) // A pager's own line is no part of the configuration.
	} else {
		s.search()
		s.text, s.offsets = append(s.text, '\n'), append(s.offsets, s.received)
	}
	s.returned, s.wasPaged = false, false
	s.startLine(len(s.text))
}

func (s *Scanner) startLine(at int) {
	if dropped := at - maxContext; dropped > maxContext {
		s.text, s.offsets, at = slices.Delete(s.text, 0, dropped), slices.Delete(s.offsets, 0, dropped), maxContext
	}
	s.line, s.floor = at, at
}

// Close searches a last line that has no end.
func (s *Scanner) Close() {
	s.notePager()
	s.endLine()
}

// search notes the secrets in the current line.
func (s *Scanner) search() {
	end := len(s.text)
	if isBlank(s.text[s.line:]) {
		return
	}
	s.text = append(s.text, closing...)
	for _, at := range s.rules.FindSecrets(s.text, bytes.LastIndexByte(s.text[:s.line], '\n')+1) {
		s.note(max(at[0], s.line), min(at[1], end))
	}
	s.text = s.text[:end]
	for _, at := range s.typed.Find(s.text[s.line:]) {
		s.note(s.line+at[0], s.line+at[1])
	}
}

// note records text[start:end] as a Span for each piece that came unbroken.
func (s *Scanner) note(start, end int) {
	for with := Redacted; start < end; with = "" {
		piece := Span{s.offsets[start], s.offsets[start], with}
		for ; start < end && s.offsets[start] == piece.End; start++ {
			piece.End++
		}
		s.insert(piece)
	}
}

// insert joins span with those that it overlaps.
func (s *Scanner) insert(span Span) {
	first, _ := slices.BinarySearchFunc(s.found, span.Start+1, func(other Span, offset int) int { return other.End - offset })
	last := first
	for ; last < len(s.found) && s.found[last].Start < span.End; last++ {
		other := s.found[last]
		span = Span{min(span.Start, other.Start), max(span.End, other.End), max(span.With, other.With)}
	}
	s.found = slices.Replace(s.found, first, last, span)
}

// Take returns the offset up to which the stream is decided, and the secrets before it
// that no earlier call has returned.
func (s *Scanner) Take() (decided int, spans []Span) {
	if decided = s.received; s.line < len(s.offsets) {
		decided = s.offsets[s.line]
	}
	n := 0
	for ; n < len(s.found) && s.found[n].Start < decided; n++ {
		decided = max(decided, s.found[n].End)
	}
	spans, s.found = s.found[:n:n], s.found[n:]
	return decided, spans
}

func isBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }
