package config

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// paths is the style of RouterOS: a menu such as "/ip address", and under it items that are added or set.
type paths struct{ *Syntax }

var menuVerb = pattern.Lazy(`[ /](add|set|remove|unset|enable|disable|move|comment|print)(?: |$)`)

// An item is a line in a menu, taken apart.
type item struct {
	*Node
	verb       string
	target     string            // what "set" or "remove" acts on, such as "telnet" or "[ find name=a ]"
	properties map[string]string // "!comment" has the key "comment" and no value
}

func (s paths) parse(lines []string, _ bool) (*Node, error) {
	root, menus := &Node{}, map[string]*Node{}
	var menu *Node
	for i := 0; i < len(lines); i++ {
		number, parts := i+1, []string{strings.TrimSpace(lines[i])}
		if parts[0] == "" || parts[0][0] == '#' {
			continue
		}
		for last := &parts[0]; strings.HasSuffix(*last, `\`); last = &parts[len(parts)-1] {
			if i++; i == len(lines) {
				return nil, lineError(number, "the command runs on, and no later line finishes it", "")
			}
			*last = strings.TrimSuffix(*last, `\`)
			parts = append(parts, strings.TrimSpace(lines[i]))
		}
		name, command := cutMenu(strings.TrimSpace(strings.Join(parts, "")))
		if name != "" && menus[name] == nil {
			menus[name] = &Node{Text: name, Line: number, Parent: root, plain: name, opens: true}
			root.Children = append(root.Children, menus[name])
		}
		if name != "" {
			menu = menus[name]
		}
		switch {
		case menu == nil:
			return nil, lineError(number, "this stands before any menu", command)
		case command != "":
			n := &Node{Text: command, Line: number, Parent: menu}
			n.plain = itemOf(n).String()
			menu.Children = append(menu.Children, n)
		}
	}
	return root, nil
}

// cutMenu splits a line into the menu that it names, if any, and the command.
func cutMenu(line string) (menu, command string) {
	if !strings.HasPrefix(line, "/") {
		return "", line
	}
	if span, _, matched := menuVerb.FirstGroup(line); matched {
		line, command = line[:span.Start], line[span.Start:]
	}
	return "/" + strings.Join(strings.Fields(strings.ReplaceAll(line, "/", " ")), " "), command
}

func itemOf(n *Node) item {
	it := item{Node: n, properties: map[string]string{}}
	for i, word := range quotedWords(n.Text) {
		key, value, isProperty := strings.Cut(word, "=")
		switch {
		case i == 0:
			it.verb = word
		case word[0] == '!':
			it.properties[word[1:]] = ""
		case isProperty && word[0] != '[' && word[0] != '"':
			it.properties[key] = unquoted(value)
		default:
			it.target = strings.TrimSpace(it.target + " " + word)
		}
	}
	return it
}

// conditions returns the properties that a target such as "[ find name=a ]" asks for. It is nil for any other target.
func (it item) conditions() map[string]string {
	inner, isSearch := strings.CutPrefix(strings.TrimSpace(strings.Trim(it.target, "[]")), "find")
	search := itemOf(&Node{Text: "find " + inner})
	isPlain := !slices.ContainsFunc(strings.Fields(search.target), func(word string) bool { return word != "where" && word != "and" })
	if !isSearch || !isPlain {
		return nil
	}
	return search.properties
}

// identity names the thing that an item is about, as far as that outlasts a change of its properties.
func (it item) identity() string {
	switch conditions := it.conditions(); {
	case it.verb == "add" && it.properties["name"] != "":
		return "add name=" + it.properties["name"]
	case it.verb == "add":
		return it.plain
	case conditions != nil:
		return it.verb + " [" + strings.Join(propertyWords(conditions), " ") + "]"
	}
	return strings.TrimSpace(it.verb + " " + it.target)
}

func (it item) String() string {
	start := it.verb
	if it.verb != "add" {
		start = it.identity()
	}
	return strings.Join(append([]string{start}, propertyWords(it.properties)...), " ")
}

// lacks returns the wanted properties that an item does not have. An export leaves out those that are off or empty.
func (it item) lacks(wanted map[string]string) map[string]string {
	lacking := maps.Clone(wanted)
	maps.DeleteFunc(lacking, func(key, value string) bool {
		own, has := it.properties[key]
		return own == value || !has && (value == `""` || key == "disabled" && value == "no" || key == "place-before")
	})
	return lacking
}

func propertyWords(properties map[string]string) (words []string) {
	for _, key := range slices.Sorted(maps.Keys(properties)) {
		if properties[key] == "" {
			words = append(words, "!"+key)
		} else {
			words = append(words, key+"="+properties[key])
		}
	}
	return words
}

// A menu is the items under one path, which it can find by their properties.
type menu struct {
	items      []item
	byIdentity func() map[string][]item
	byProperty func() map[[2]string][]int // the indexes of items
}

func itemsOf(lines []*Node) []item {
	items := make([]item, len(lines))
	for i, n := range lines {
		items[i] = itemOf(n)
	}
	return items
}

func menuOf(items []item) menu {
	byIdentity := func() map[string][]item {
		index := make(map[string][]item, len(items))
		for _, it := range items {
			identity := it.identity()
			index[identity] = append(index[identity], it)
		}
		return index
	}
	byProperty := func() map[[2]string][]int {
		index := map[[2]string][]int{}
		for i, it := range items {
			for key, value := range it.properties {
				index[[2]string{key, value}] = append(index[[2]string{key, value}], i)
			}
		}
		return index
	}
	return menu{items, sync.OnceValue(byIdentity), sync.OnceValue(byProperty)}
}

// having returns the items that have all the properties.
func (m menu) having(properties map[string]string) (found []item) {
	required := item{}.lacks(properties)
	if len(required) == 0 {
		return slices.DeleteFunc(slices.Clone(m.items), func(it item) bool { return len(it.lacks(properties)) > 0 })
	}
	var fewest []int
	for key, value := range required {
		indexes := m.byProperty()[[2]string{key, value}]
		if len(indexes) == 0 {
			return nil
		}
		if fewest == nil || len(indexes) < len(fewest) {
			fewest = indexes
		}
	}
	for _, i := range fewest {
		if len(m.items[i].lacks(properties)) == 0 {
			found = append(found, m.items[i])
		}
	}
	return found
}

// search returns the expression that finds an item, and no other in the menu that merely has more properties.
func (m menu) search(it item) string {
	conditions := map[string]string{"name": it.properties["name"]}
	if conditions["name"] == "" {
		conditions = maps.Clone(it.properties)
		for _, other := range m.having(it.properties) {
			for key := range other.properties {
				conditions[key] = it.properties[key]
			}
		}
	}
	for key, value := range conditions {
		if value != "" && value != "yes" && value != "no" && value[0] != '"' { // Unquoted, an address is not found.
			conditions[key] = `"` + value + `"`
		}
	}
	return "[find where " + strings.Join(propertyWords(conditions), " and ") + "]"
}
