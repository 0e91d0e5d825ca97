package driver

import (
	"errors"
	"fmt"

	"github.com/teltool/teltool/internal/config"
)

// Tree reads a configuration of this platform as a tree.
func (p *Platform) Tree(text string) (*config.Tree, error) { return p.named(p.Syntax.Parse(text)) }

// ChangeTree reads a change file for this platform as a tree.
func (p *Platform) ChangeTree(text string) (*config.Tree, error) {
	return p.named(p.Syntax.ParseChange(text))
}

func (p *Platform) named(tree *config.Tree, err error) (*config.Tree, error) {
	if errors.Is(err, config.ErrNoTree) {
		return nil, fmt.Errorf("platform %s: %w, since its file has no tree.style", p.Name, err)
	}
	return tree, err
}
