// Package diff compares texts line by line, with about 16 bytes of memory for each line.
//
// It anchors on lines that occur once in each text ("patience"), so it stays exact
// and quick when every port of a switch has changed.
package diff

import (
	"hash/crc32"
	"slices"
	"strings"
	"unsafe"
)

// maxDepth bounds how often the lines between two anchors are searched for anchors of their own.
const maxDepth = 8

// lines is a text in pieces that end at line ends, and where each line starts in its piece.
type lines struct {
	pieces []string
	ends   []int // for each piece, the number of the line after it
	starts []uint32
}

func split(pieces ...string) lines {
	l, count := lines{pieces: pieces}, 1
	for _, piece := range pieces {
		count += strings.Count(piece, "\n")
	}
	l.starts = make([]uint32, 0, count)
	for _, piece := range pieces {
		start := 0
		for line := range strings.Lines(piece) {
			l.starts, start = append(l.starts, uint32(start)), start+len(line)
		}
		l.ends = append(l.ends, len(l.starts))
	}
	return l
}

func (l *lines) count() int { return len(l.starts) }

func (l *lines) at(n int) string {
	piece, _ := slices.BinarySearch(l.ends, n+1)
	if n+1 == l.ends[piece] {
		return l.pieces[piece][l.starts[n]:]
	}
	return l.pieces[piece][l.starts[n]:l.starts[n+1]]
}

// A span is a range of line numbers.
type span struct{ start, end int }

func (s span) size() int { return s.end - s.start }

// An edit replaces some lines of the old text by some of the new.
type edit struct{ before, after span }

// A Diff is what turns one text into another. Neither may reach 4 GiB.
type Diff struct {
	before, after lines
	edits         []edit
}

// Compare returns the difference between two texts.
func Compare(before, after string) *Diff { return ComparePieces([]string{before}, []string{after}) }

// ComparePieces is Compare for texts that are cut at line ends.
func ComparePieces(before, after []string) *Diff {
	d := &Diff{before: split(before...), after: split(after...)}
	d.compare(edit{span{0, d.before.count()}, span{0, d.after.count()}}, 0)
	return d
}

// Masked returns the difference between two texts as mask shows them. A line
// that differs only in what is masked still counts, unless mask joins lines.
func Masked(before, after string, mask func(string) string) *Diff {
	d := Compare(before, after)
	shownBefore, shownAfter := split(mask(before)), split(mask(after))
	if shownBefore.count() != d.before.count() || shownAfter.count() != d.after.count() {
		return ComparePieces(shownBefore.pieces, shownAfter.pieces)
	}
	d.before, d.after = shownBefore, shownAfter
	return d
}

// Count returns how many lines were added and removed.
func (d *Diff) Count() (added, removed int) {
	for _, e := range d.edits {
		added, removed = added+e.after.size(), removed+e.before.size()
	}
	return added, removed
}

// compare finds the edits within e.
func (d *Diff) compare(e edit, depth int) {
	a, b := &e.before, &e.after
	for a.size() > 0 && b.size() > 0 && d.before.at(a.start) == d.after.at(b.start) {
		a.start, b.start = a.start+1, b.start+1
	}
	for a.size() > 0 && b.size() > 0 && d.before.at(a.end-1) == d.after.at(b.end-1) {
		a.end, b.end = a.end-1, b.end-1
	}
	var anchors []pair
	if a.size() > 0 && b.size() > 0 && a.size()+b.size() > 2 && depth < maxDepth {
		anchors = d.anchors(e)
	}
	for _, next := range anchors {
		d.compare(edit{span{a.start, int(next.first())}, span{b.start, int(next.second())}}, depth+1)
		a.start, b.start = int(next.first())+1, int(next.second())+1
	}
	if len(anchors) > 0 {
		d.compare(e, depth+1)
	} else if a.size()+b.size() > 0 {
		if len(d.edits) == cap(d.edits) { // append alone would leave four times the list as garbage.
			d.edits = slices.Grow(d.edits, 3*len(d.edits))
		}
		d.edits = append(d.edits, e)
	}
}

// A pair is two numbers in one word, which sorts by the first.
type pair uint64

func pairOf(first, second uint32) pair { return pair(first)<<32 | pair(second) }
func (p pair) first() uint32           { return uint32(p >> 32) }
func (p pair) second() uint32          { return uint32(p) }

// anchors returns the longest chain of lines that are unique on both sides of e, and
// in the same order. Each is its number in the old text, and in the new.
func (d *Diff) anchors(e edit) []pair {
	a, b := d.before.unique(e.before), d.after.unique(e.after)
	common := a[:0]
	for len(a) > 0 && len(b) > 0 {
		switch {
		case a[0].first() < b[0].first():
			a = a[1:]
		case a[0].first() > b[0].first():
			b = b[1:]
		default:
			if d.before.at(int(a[0].second())) == d.after.at(int(b[0].second())) {
				common = append(common, pairOf(a[0].second(), b[0].second()))
			}
			a, b = a[1:], b[1:]
		}
	}
	slices.Sort(common)
	return longestAscending(common)
}

// unique returns the hash and the number of each line whose hash occurs once, sorted.
func (l *lines) unique(within span) []pair {
	keys := make([]pair, within.size())
	for i := range keys {
		line := l.at(within.start + i)
		keys[i] = pairOf(crc32.ChecksumIEEE(unsafe.Slice(unsafe.StringData(line), len(line))), uint32(within.start+i))
	}
	slices.Sort(keys)
	kept := keys[:0]
	for first, next := 0, 0; first < len(keys); first = next {
		for next < len(keys) && keys[next].first() == keys[first].first() {
			next++
		}
		if next == first+1 {
			kept = append(kept, keys[first])
		}
	}
	return kept
}

// longestAscending keeps the longest chain of pairs in which the second numbers ascend.
func longestAscending(pairs []pair) []pair {
	lowestEnds := make([]uint32, 0, len(pairs)) // of a chain of each length
	lengths := make([]uint32, len(pairs))
	for i, p := range pairs {
		at, _ := slices.BinarySearch(lowestEnds, p.second())
		lowestEnds = lowestEnds[:max(at+1, len(lowestEnds))]
		lowestEnds[at], lengths[i] = p.second(), uint32(at+1)
	}
	first := len(pairs)
	for i, wanted := len(pairs)-1, uint32(len(lowestEnds)); wanted > 0; i-- {
		if lengths[i] == wanted {
			first, wanted = first-1, wanted-1
			pairs[first] = pairs[i]
		}
	}
	return pairs[first:]
}
