package encrypt

import (
	"slices"

	"github.com/teltool/teltool/engine"
)

// Direction is the data that this end receives, or the data that it sends.
type Direction int

// The directions.
const (
	Input Direction = iota
	Output
)

// Both returns the two directions. Input is first, so that a request to stop
// it is still sent under the cipher.
func Both() []Direction { return []Direction{Input, Output} }

func (d Direction) String() string { return [...]string{"input", "output"}[d] }

// side is the side of the option that enciphers in this direction.
func (d Direction) side() engine.Side { return [...]engine.Side{engine.Remote, engine.Local}[d] }

// Policy says which types may be used. The zero value allows them all.
type Policy struct {
	disabled  [2][TripleDESOFB + 1]bool
	preferred [2]Type
}

// Allow enables or disables a type.
func (p *Policy) Allow(direction Direction, t Type, allowed bool) {
	p.disabled[direction][t] = !allowed
}

// Prefer enables a type, and puts it before the others.
func (p *Policy) Prefer(direction Direction, t Type) {
	p.Allow(direction, t, true)
	p.preferred[direction] = t
}

// Allowed returns the types that are enabled, in order of preference.
func (p *Policy) Allowed(direction Direction) []Type {
	allowed := slices.DeleteFunc(Types(), func(t Type) bool { return p.disabled[direction][t] })
	if at := slices.Index(allowed, p.preferred[direction]); at > 0 {
		allowed = slices.Insert(slices.Delete(allowed, at, at+1), 0, p.preferred[direction])
	}
	return allowed
}
