package driver

import (
	"errors"
	"fmt"
	"strings"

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

// BackupTree is Tree for a text that must pass for a whole configuration of this platform,
// since all that it lacks would be removed.
func (p *Platform) BackupTree(text string) (*config.Tree, error) {
	if _, err := p.Tree(""); err != nil {
		return nil, err
	}
	if at := strings.Index(text, config.Redacted); at >= 0 {
		return nil, fmt.Errorf("line %d: %s stands for a secret that was removed", strings.Count(text[:at], "\n")+1, config.Redacted)
	}
	if _, err := p.Syntax.Read(strings.ReplaceAll(text, "\r\n", "\n"), config.Terminal{}); err != nil {
		return nil, fmt.Errorf("it is not a whole configuration of platform %s: %w", p.Name, err)
	}
	return p.Tree(text)
}
