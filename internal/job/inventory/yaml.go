package inventory

import (
	"errors"
	"maps"
	"runtime/debug"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory/document"
	"github.com/teltool/teltool/internal/job/inventory/foreign"
	"github.com/teltool/teltool/internal/text/suggest"
)

var sections = []string{"defaults", "groups", "devices", "hosts"}

func looksLikeYAML(text string) bool {
	line := firstEntry(text)
	key, value, isKey := strings.Cut(line, ":")
	startsMapping := isKey && !strings.ContainsAny(key, " \t,;[") && (value == "" && strings.Contains(text, "\n ") || key == "plugin")
	return line == "---" || line == "[" || strings.HasPrefix(line, "- ") || strings.HasPrefix(line, "{") ||
		strings.HasPrefix(line, "[{") || isKey && slices.Contains(sections, key) || startsMapping || strings.Contains(text, "\nsource:\n ")
}

// yamlFile turns a document into rows. A device's values override its groups', which
// override the defaults.
type yamlFile struct {
	files.Text
	*reading
	defaults layer
	groups   map[string]layer
	budget   int // bytes of keys and lists left to read; aliases can multiply them
}

// readDocuments reads YAML or JSON, in teltool's own format unless it is another tool's.
func (in *reading) readDocuments(file files.Text) error {
	// The tree is alive until the end, so by default the heap would grow to twice its size.
	const largeFile, gcPercent = 1 << 20, 25
	if len(file.Text) > largeFile {
		defer debug.SetGCPercent(debug.SetGCPercent(gcPercent))
	}
	roots, err := document.Parse(file)
	if err != nil {
		return err
	}
	y := yamlFile{Text: file, reading: in, budget: min(document.MaxExpansion*len(file.Text), files.MaxTextSize)}
	for _, root := range roots {
		if err = in.foreign.ReadDocument(file.Name, root); errors.Is(err, foreign.ErrUnknown) {
			in.format, y.defaults, y.groups = "teltool's YAML or JSON", nil, map[string]layer{}
			err = y.document(root)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (y *yamlFile) document(root *yaml.Node) error {
	found := map[string]*yaml.Node{}
	var unknownSection *yaml.Node
	for key, value := range document.Pairs(root) {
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
		if err := y.checkShape(root); err != nil {
			return err
		}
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

// checkShape looks at a file without sections, since almost any mapping would pass for
// one of names to devices.
func (y *yamlFile) checkShape(root *yaml.Node) error {
	for name, entry := range document.Pairs(root) {
		var columns []string
		nested := false
		for key, value := range document.Entries(entry) {
			column := normalise(key.Value)
			columns = append(columns, column)
			nested = nested || document.IsMapping(value) && !slices.Contains([]string{"telnet", "vars", "data", "console", "fallback", "otp"}, column)
		}
		places := locate(columns)
		unknown := len(columns) > 0 && !slices.ContainsFunc(places[:], func(at int) bool { return at != absent })
		switch {
		case strings.HasPrefix(name.Value, "ansible_"):
			return y.Errorf(name.Line, "these are Ansible's variables; name the inventory, and its group_vars and host_vars are read with it")
		case unknown && nested:
			return y.Errorf(name.Line, "%.128q is not a device, and the file has the shape of no inventory that teltool knows", name.Value)
		case unknown:
			y.inv.warnf("%s: where an entry has no host, its name is taken for the host", y.Name)
		}
	}
	return nil
}

// readGroups learns all the groups, and then reads the devices listed inside them.
func (y *yamlFile) readGroups(groups *yaml.Node) (err error) {
	if !document.IsNull(groups) && groups.Kind != yaml.MappingNode {
		return y.Errorf(groups.Line, "groups must be a mapping of names to settings")
	}
	for name, group := range document.Pairs(groups) {
		if _, twice := y.groups[name.Value]; twice {
			return y.Errorf(name.Line, "the group %.128q is there twice", name.Value)
		}
		if y.groups[name.Value] = nil; group.Kind != yaml.SequenceNode {
			if y.groups[name.Value], err = y.layer(group, true); err != nil {
				return err
			}
		}
	}
	for name, group := range document.Pairs(groups) {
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
	for key, list := range document.Pairs(parent) {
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
	case document.IsNull(list):
	case list.Kind == yaml.SequenceNode:
		for _, entry := range list.Content {
			if err := y.device(entry.Line, "", document.Resolve(entry), group); err != nil {
				return err
			}
		}
	case list.Kind == yaml.MappingNode:
		for name, entry := range document.Pairs(list) {
			if !document.IsNull(entry) && entry.Kind != yaml.MappingNode && slices.Contains(standardNames[:], normalise(name.Value)) {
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
	if entry.Kind == yaml.ScalarNode && !document.IsNull(entry) {
		own = layer{{"host", trim(entry.Value), line}}
	} else if own, err = y.layer(entry, false); err != nil {
		return err
	}
	if name != "" && own.get("name") == "" {
		own.set(field{"name", name, line})
	}
	merged, err := y.inherit(own, group, line)
	if name != "" && merged.get("host") == "" {
		merged.set(field{"host", name, line})
	}
	values := make(foreign.Values, len(merged))
	for at, f := range merged {
		values[at] = &foreign.Value{Column: f.column, Text: f.value, Place: foreign.Place{File: y.Name, Line: f.line}}
	}
	r := row{line: line}
	if err == nil {
		r, err = y.inv.newRow(line, values, true)
	}
	return y.emit(r, err)
}

// inherit merges a device with its groups and the defaults. The first group wins over
// later ones.
func (y *yamlFile) inherit(own layer, parent string, line int) (layer, error) {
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
		merged.set(field{"group", strings.Join(names, ","), line})
	}
	return merged, nil
}
