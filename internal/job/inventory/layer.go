package inventory

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/job/inventory/document"
)

// maxFields limits the settings of one device, group or the defaults.
const maxFields = 1000

// layer is what one YAML mapping says about a device. It is always text as
// written: 007, no and 1e3 are not retyped.
type layer []field

type field struct {
	column, value string
	line          int
}

func (l layer) find(column string) int {
	return slices.IndexFunc(l, func(f field) bool { return f.column == column })
}

func (l layer) get(column string) string {
	if at := l.find(column); at != absent {
		return l[at].value
	}
	return ""
}

func (l *layer) set(f field) {
	if at := l.find(f.column); at != absent {
		(*l)[at] = f
	} else {
		*l = append(*l, f)
	}
}

// override copies upper's values into l. A password_env in upper clears an inherited
// password, and likewise for every other secret.
func (l *layer) override(upper layer) {
	for _, f := range upper {
		if password, ok := strings.CutSuffix(f.column, "_env"); ok && f.value != "" && isPasswordName(password) && l.get(password) != "" {
			l.set(field{password, "", f.line})
		}
	}
	for _, field := range upper {
		l.set(field)
	}
}

// layer reads a mapping. Column aliases are resolved here, so that a device's "user"
// overrides a "username" in the defaults.
func (y *yamlFile) layer(mapping *yaml.Node, isGroup bool) (layer, error) {
	if document.IsNull(mapping) {
		return nil, nil
	}
	var l layer
	if err := y.flatten(&l, "", mapping, isGroup, 0); err != nil {
		return nil, err
	}
	columns := make([]string, len(l))
	for at, field := range l {
		columns[at] = field.column
	}
	for column, at := range locate(columns) {
		if at != absent {
			l.set(field{standardNames[column], l[at].value, l[at].line})
		}
	}
	return l, nil
}

// flatten adds a mapping's values to l, with dotted names for nested ones.
func (y *yamlFile) flatten(l *layer, prefix string, mapping *yaml.Node, isGroup bool, depth int) error {
	if mapping.Kind != yaml.MappingNode {
		return y.Errorf(mapping.Line, "expected settings such as host: 192.0.2.1; a list of devices belongs under devices:")
	}
	var merges []*yaml.Node
	for key, value := range document.Pairs(mapping) {
		column := normalise(prefix + key.Value)
		err := y.useBudget(key, 1+len(column)+len(value.Content))
		switch {
		case err != nil:
		case depth > document.MaxDepth:
			err = y.Errorf(key.Line, "settings are nested more than %d levels deep", document.MaxDepth)
		case len(*l) >= maxFields:
			err = y.Errorf(key.Line, "more than the limit of %d settings in one mapping", maxFields)
		case key.Tag == "!!merge" && value.Kind == yaml.SequenceNode:
			merges = append(merges, value.Content...)
		case key.Tag == "!!merge":
			merges = append(merges, value)
		case isGroup && isMemberList(column):
		case value.Kind == yaml.MappingNode && isPasswordName(column):
			err = y.Errorf(key.Line, "put the value of %s in quotes", column)
		case value.Kind == yaml.MappingNode && (column == "vars" || column == "data"):
			err = y.flatten(l, "", value, false, depth+1)
		case value.Kind == yaml.MappingNode:
			err = y.flatten(l, column+".", value, false, depth+1)
		case l.find(column) != absent:
			err = y.Errorf(key.Line, "%.128q is there twice", column)
		default:
			var text string
			text, err = y.text(column, value)
			*l = append(*l, field{column, text, key.Line})
		}
		if err != nil {
			return err
		}
	}
	for _, merge := range merges {
		var merged layer
		if err := y.flatten(&merged, prefix, document.Resolve(merge), isGroup, depth+1); err != nil {
			return err
		}
		merged.override(*l)
		*l = merged
	}
	return nil
}

// useBudget subtracts size from the bytes left to read, and fails when none are left.
func (y *yamlFile) useBudget(node *yaml.Node, size int) error {
	if y.budget -= size; y.budget < 0 {
		return y.Errorf(node.Line, "%w", document.ErrExpansion)
	}
	return nil
}

// text returns a value as it was written, and a list joined by commas.
func (y *yamlFile) text(column string, value *yaml.Node) (string, error) {
	// An unquoted !word or &word is a tag or an anchor, and leaves no value.
	valueLost := value.Value == "" && value.Kind == yaml.ScalarNode && (value.Anchor != "" || value.Style&yaml.TaggedStyle != 0)
	customTag := !strings.HasPrefix(value.ShortTag(), "!!")
	switch {
	case valueLost, customTag, isPasswordName(column) && value.Kind != yaml.ScalarNode:
		return "", y.Errorf(value.Line, "put the value of %.128s in quotes", column)
	case isPasswordName(column):
		return value.Value, nil
	case document.IsNull(value):
		return "", nil
	case value.Kind == yaml.ScalarNode:
		return trim(value.Value), nil
	}
	items := make([]string, len(value.Content))
	for at, item := range value.Content {
		if item = document.Resolve(item); item.Kind != yaml.ScalarNode {
			return "", y.Errorf(item.Line, "%.128s may list only plain values", column)
		}
		if err := y.useBudget(value, len(item.Value)); err != nil {
			return "", err
		}
		items[at] = item.Value
	}
	return strings.Join(items, ","), nil
}
