package platform

import "github.com/teltool/teltool/internal/driver"

// Of returns the definition that holds a platform which Load or All returned, or nil.
func Of(p *driver.Platform) *Definition {
	c := standard()
	c.mu.Lock()
	defer c.mu.Unlock()
	for _, definition := range c.byFile {
		if &definition.Platform == p {
			return definition
		}
	}
	return nil
}

// Names returns the name and aliases of d, and then of each platform that it extends. d may be nil.
func (d *Definition) Names() (names []string) {
	for ; d != nil && d.parent != nil; d = d.parent {
		names = append(append(names, d.Name), d.Aliases...)
	}
	return names
}
