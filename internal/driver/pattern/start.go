package pattern

import (
	"regexp/syntax"
	"sync/atomic"
	"unicode/utf8"
)

const (
	// startLength is how many bytes at the start of a line can rule it out.
	startLength = 4
	// usesBeforeStart is how many lines a pattern sees before its start is worth working out.
	usesBeforeStart = 500
)

// A lateStart is the start of a pattern that is used often.
type lateStart struct {
	uses  atomic.Int32
	known atomic.Pointer[start]
}

func (p *Pattern) startAllows(line []byte) bool {
	if p.start.uses.Load() < usesBeforeStart && p.start.uses.Add(1) == usesBeforeStart {
		p.start.known.Store(startOf(p.source))
	}
	return p.start.known.Load().allows(line)
}

// A start says which ASCII bytes a matching line may begin with: bit i of an entry allows
// that byte at offset i. For an expression that begins with ^, it rules out most
// lines several times faster than a search for the needles.
type start [utf8.RuneSelf]uint8

// startOf returns nil if a match may begin anywhere.
func startOf(source string) *start {
	tree, err := syntax.Parse(source, syntax.Perl)
	if err != nil {
		return nil
	}
	program, err := syntax.Compile(tree.Simplify())
	if err != nil || program.StartCond()&syntax.EmptyBeginText == 0 {
		return nil
	}
	s := &start{}
	s.follow(program, uint32(program.Start), 0, make([]uint8, len(program.Inst)))
	return s
}

// follow allows what the program can read from instruction pc on, after offset bytes. It takes every assertion to hold.
func (s *start) follow(program *syntax.Prog, pc uint32, offset int, visited []uint8) {
	bit := uint8(1) << offset
	if offset == startLength || visited[pc]&bit != 0 {
		return
	}
	visited[pc] |= bit
	switch inst := &program.Inst[pc]; inst.Op {
	case syntax.InstFail:
	case syntax.InstMatch:
		for b := range s {
			s[b] |= ^(bit - 1) // Anything may follow.
		}
	case syntax.InstAlt, syntax.InstAltMatch:
		s.follow(program, inst.Arg, offset, visited)
		s.follow(program, inst.Out, offset, visited)
	case syntax.InstCapture, syntax.InstEmptyWidth, syntax.InstNop:
		s.follow(program, inst.Out, offset, visited)
	default:
		for b := range s {
			if inst.MatchRune(rune(b)) {
				s[b] |= bit
			}
		}
		s.follow(program, inst.Out, offset+1, visited)
	}
}

func (s *start) allows(line []byte) bool {
	if s == nil {
		return true
	}
	for offset, b := range line[:min(len(line), startLength)] {
		if b >= utf8.RuneSelf { // From here on, bytes and characters are out of step.
			break
		} else if s[b]&(1<<offset) == 0 {
			return false
		}
	}
	return true
}
