package inventory

import (
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/text/suggest"
)

// maxYAML is lower than the limit for other files, since the parser's tree takes
// some 40 times the size of the text.
const maxYAML = 32 << 20

var sections = []string{"defaults", "groups", "devices", "hosts"}

func looksLikeYAML(text string) bool {
	line := firstEntry(text)
	key, _, isKey := strings.Cut(line, ":")
	return line == "---" || line == "[" || strings.HasPrefix(line, "- ") || strings.HasPrefix(line, "{") ||
		strings.HasPrefix(line, "[{") || isKey && slices.Contains(sections, key)
}

// yamlFile turns a document into rows. A device's values override its groups', which
// override the defaults.
type yamlFile struct {
	files.Text
	emit     sink
	defaults layer
	groups   map[string]layer
	headers  map[string]*header // by their columns, since most devices have the same
	budget   int                // bytes of keys and lists left to read; aliases can multiply them
}

// errStopped unwinds the walk when the sink wants no more.
var errStopped = errors.New("stopped")

func parseYAML(file files.Text, emit sink) error {
	if len(file.Text) > maxYAML {
		return fmt.Errorf("%s is larger than the limit of %d MiB for YAML or JSON; use CSV, or split it", file.Name, maxYAML>>20)
	}
	decoder := yaml.NewDecoder(strings.NewReader(file.Text))
	y := yamlFile{Text: file, emit: emit, headers: map[string]*header{}, budget: min(maxExpansion*len(file.Text), files.MaxTextSize)}
	for {
		var document yaml.Node
		if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return syntaxError(file, err)
		}
		y.defaults, y.groups = nil, map[string]layer{}
		if err := y.document(document.Content[0]); errors.Is(err, errStopped) {
			return nil
		} else if err != nil {
			return err
		}
	}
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

func (y *yamlFile) document(root *yaml.Node) error {
	found := map[string]*yaml.Node{}
	var unknownSection *yaml.Node
	for key, value := range pairs(root) {
		switch name := normalise(key.Value); {
		case found[name] != nil:
			return y.Errorf(key.Line, "the section %q is there twice", name)
		case slices.Contains(sections, name):
			found[name] = value
		case value.Anchor == "": // An unknown section with an anchor is allowed, for aliases.
			unknownSection = key
		}
	}
	if len(found) == 0 {
		return y.devices(root, "")
	}
	if unknownSection != nil {
		return y.Errorf(unknownSection.Line, "%w", suggest.Unknown("section", unknownSection.Value, sections))
	}
	var err error
	if y.defaults, err = y.layer(found["defaults"], false); err != nil {
		return err
	}
	if err := y.readGroups(found["groups"]); err != nil {
		return err
	}
	return y.members(root, "")
}

// readGroups learns all the groups, and then reads the devices listed inside them.
func (y *yamlFile) readGroups(groups *yaml.Node) (err error) {
	if !isNull(groups) && groups.Kind != yaml.MappingNode {
		return y.Errorf(groups.Line, "groups must be a mapping of names to settings")
	}
	for name, group := range pairs(groups) {
		if _, twice := y.groups[name.Value]; twice {
			return y.Errorf(name.Line, "the group %.128q is there twice", name.Value)
		}
		if y.groups[name.Value] = nil; group.Kind != yaml.SequenceNode {
			if y.groups[name.Value], err = y.layer(group, true); err != nil {
				return err
			}
		}
	}
	for name, group := range pairs(groups) {
		if group.Kind == yaml.SequenceNode {
			err = y.devices(group, name.Value)
		} else {
			err = y.members(group, name.Value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func isMemberList(key string) bool { return key == "devices" || key == "hosts" }

func (y *yamlFile) members(parent *yaml.Node, group string) error {
	for key, list := range pairs(parent) {
		if isMemberList(normalise(key.Value)) {
			if err := y.devices(list, group); err != nil {
				return err
			}
		}
	}
	return nil
}

// devices reads a list of devices, or a mapping from their names.
func (y *yamlFile) devices(list *yaml.Node, group string) error {
	switch {
	case isNull(list):
	case list.Kind == yaml.SequenceNode:
		for _, entry := range list.Content {
			if err := y.device(entry.Line, "", resolve(entry), group); err != nil {
				return err
			}
		}
	case list.Kind == yaml.MappingNode:
		for name, entry := range pairs(list) {
			if !isNull(entry) && entry.Kind != yaml.MappingNode && slices.Contains(standardNames[:], normalise(name.Value)) {
				return y.Errorf(name.Line, `expected a list of devices; start each with "- "`)
			}
			if err := y.device(name.Line, name.Value, entry, group); err != nil {
				return err
			}
		}
	default:
		return y.Errorf(list.Line, "expected a list of devices")
	}
	return nil
}

func (y *yamlFile) device(line int, name string, entry *yaml.Node, group string) (err error) {
	var own layer
	if entry.Kind == yaml.ScalarNode && !isNull(entry) {
		own = layer{{"host", trim(entry.Value)}}
	} else if own, err = y.layer(entry, false); err != nil {
		return err
	}
	if name != "" && own.get("name") == "" {
		own.set("name", name)
	}
	merged, err := y.inherit(own, group)
	if name != "" && merged.get("host") == "" {
		merged.set("host", name)
	}
	r := row{line: line}
	if err == nil {
		r.header, r.cells, err = y.toRow(merged)
	}
	if !y.emit(r, err) {
		return errStopped
	}
	return nil
}

// inherit merges a device with its groups and the defaults. The first group wins over
// later ones.
func (y *yamlFile) inherit(own layer, parent string) (layer, error) {
	names := strings.FieldsFunc(own.get("group")+","+own.get("groups")+","+parent, func(r rune) bool { return r == ',' })
	merged := slices.Clone(y.defaults)
	for _, name := range slices.Backward(names) {
		group, known := y.groups[trim(name)]
		if !known && len(y.groups) > 0 {
			return nil, suggest.Unknown("group", name, slices.Sorted(maps.Keys(y.groups)))
		}
		merged.override(group)
	}
	merged.override(own)
	if len(names) > 0 {
		merged.set("group", strings.Join(names, ","))
	}
	return merged, nil
}

func (y *yamlFile) toRow(l layer) (h *header, cells []string, err error) {
	columns := make([]string, len(l))
	cells = make([]string, len(l))
	for at, field := range l {
		columns[at], cells[at] = field.column, field.value
	}
	key := strings.Join(columns, "\x00")
	if h = y.headers[key]; h == nil {
		h, err = newHeader(columns)
		y.headers[key] = h
	}
	return h, cells, err
}
