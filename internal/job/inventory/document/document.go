// Package document parses YAML and JSON into trees that know their lines, within limits
// that bound the memory.
package document

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/files"
)

// The limits of one file.
const (
	MaxSize = 32 << 20
	// MaxNodes counts keys and values. Each takes some 200 bytes, however short its text.
	MaxNodes = 2_000_000
	// MaxExpansion is how many times aliases may multiply a file.
	MaxExpansion = 100
	// MaxDepth is how deep the settings of a device may be nested.
	MaxDepth = 16

	maxExpandedNodes = 10 * MaxNodes
)

// ErrExpansion reports aliases that turn a small file into a huge one.
var ErrExpansion = errors.New("aliases expand the file more than 100 times, or past 256 MiB")

// Parse returns the root of each document in a file. Valid JSON is read as JSON, since
// YAML parsers lack some of its escapes.
func Parse(file files.Text) (roots []*yaml.Node, err error) {
	const advice = "for YAML or JSON; use CSV, or split it"
	switch {
	case len(file.Text) > MaxSize:
		return nil, fmt.Errorf("%s is larger than the limit of %d MiB %s", file.Name, MaxSize>>20, advice)
	case estimateNodes(file.Text) > MaxNodes:
		return nil, fmt.Errorf("%s has more than the limit of 2,000,000 keys and values %s", file.Name, advice)
	case json.Valid([]byte(file.Text)):
		root, err := parseJSON(file.Text)
		return []*yaml.Node{root}, err
	}
	expansion := expansion{file, min(MaxExpansion*len(file.Text), maxExpandedNodes), map[*yaml.Node]int{}}
	for decoder := yaml.NewDecoder(strings.NewReader(file.Text)); ; {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return roots, nil
		} else if err != nil {
			return nil, syntaxError(file, err)
		}
		size, err := expansion.size(&document)
		if err != nil {
			return nil, err
		}
		expansion.limit -= size
		roots = append(roots, document.Content[0])
	}
}

// estimateNodes counts by punctuation alone, since the parser cannot be stopped half way.
// It errs on the high side, unless brackets in quotes mislead it, and then by a third at most.
func estimateNodes(text string) int {
	nodes := 1
	paid := false // whether the item at hand has had its colon, which counts for it
	inBraces := false
	for at := range len(text) {
		switch c := text[at]; c {
		case ':', '?':
			// Between digits or letters, as in an address, it is only text.
			if c == '?' || at == 0 || at+1 == len(text) || !isWord(text[at-1]) || !isWord(text[at+1]) {
				nodes, paid = nodes+2, true
			}
		case '-', '.':
			if at+1 == len(text) || text[at+1] <= ' ' || text[at+1] >= utf8.RuneSelf { // an item, or a document
				nodes++
			}
		case '[', '{':
			nodes, paid, inBraces = nodes+1, false, c == '{'
		case ',', ']', '}':
			if !paid {
				nodes += 2 // {a,b} is two keys and two empty values.
			} else if !inBraces {
				nodes++ // [a: b] holds a mapping.
			}
			paid, inBraces = false, inBraces && c == ','
		}
	}
	return nodes
}

func isWord(c byte) bool { return '0' <= c && c <= '9' || 'a' <= c|0x20 && c|0x20 <= 'z' }

// expansion measures a tree as if each alias were a copy.
type expansion struct {
	file  files.Text
	limit int
	sizes map[*yaml.Node]int // of the anchors that have ended
}

func (e expansion) size(node *yaml.Node) (int, error) {
	if node.Kind == yaml.AliasNode {
		if size := e.sizes[node.Alias]; size > 0 {
			return size, nil
		}
		return 0, e.file.Errorf(node.Line, "an alias refers to itself, so settings are nested more than %d levels deep", MaxDepth)
	}
	total := 1
	for _, child := range node.Content {
		size, err := e.size(child)
		if err != nil {
			return 0, err
		}
		if total += size; total > e.limit {
			return 0, e.file.Errorf(child.Line, "%w", ErrExpansion)
		}
	}
	if node.Anchor != "" {
		e.sizes[node] = total
	}
	return total, nil
}

func syntaxError(file files.Text, err error) error {
	message := strings.TrimPrefix(err.Error(), "yaml: ")
	if strings.HasPrefix(message, "unknown anchor") { // Its name may be the rest of a password.
		message = "an alias has no anchor; put a value that starts with * in quotes"
	}
	if strings.Contains(message, "cannot start any token") {
		message += "; indent with spaces, not tabs, and put a value that starts with @, % or ` in quotes"
	}
	if located, found := strings.CutPrefix(message, "line "); found {
		return fmt.Errorf("%s:%s", file.Name, located)
	}
	return fmt.Errorf("%s: %s", file.Name, message)
}
