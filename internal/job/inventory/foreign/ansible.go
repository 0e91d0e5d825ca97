package foreign

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/job/inventory/document"
)

// A member is a host or a group.
type member struct {
	name    string
	place   Place
	vars    variables // from the inventory itself
	parents []*member

	depth    int // of a group: the longest way from "all"; 0 if not yet known
	fileVars *fileVars
}

// ansible is an inventory, whatever its syntax.
type ansible struct {
	*Reader
	file          string
	hosts, groups map[string]*member
	order         []*member // of the hosts
	memberships   int
	// isListing says that ansible-inventory has applied group_vars and host_vars already.
	isListing bool
}

func (r *Reader) newAnsible(file string) *ansible {
	return &ansible{Reader: r, file: file, hosts: map[string]*member{}, groups: map[string]*member{}}
}

func (a *ansible) group(name string, line int) *member {
	if a.groups[name] == nil {
		a.groups[name] = &member{name: name, place: Place{a.file, line}, vars: variables{}}
	}
	return a.groups[name]
}

// addHosts puts the hosts of a pattern, such as sw[1:4]:2001, into a group.
func (a *ansible) addHosts(group *member, pattern string, line int, vars variables) error {
	place := Place{a.file, line}
	names, port, err := expandHostPattern(pattern)
	if err != nil {
		return place.errorf("%w", err)
	}
	if a.memberships += len(names) * (1 + len(vars)); a.memberships > 10*MaxDevices || len(a.order) > MaxDevices {
		return place.errorf("%w", errTooManyHosts)
	}
	for _, name := range names {
		host := a.hosts[name]
		if host == nil {
			host = &member{name: name, place: place, vars: variables{}}
			a.hosts[name], a.order = host, append(a.order, host)
			if port != "" {
				host.vars["ansible_port"] = Values{{Column: "ansible_port", Text: port, Place: place}}
			}
		}
		host.parents = append(host.parents, group)
		maps.Copy(host.vars, vars)
	}
	return nil
}

func isAnsible(root *yaml.Node) bool {
	for name, group := range document.Pairs(root) {
		if name.Value == "_meta" {
			return true
		}
		// An anchored list of hosts may be for the aliases of teltool's own format.
		if cmp.Or(document.Get(group, "hosts"), document.Get(group, "children")) != nil && name.Value != "groups" && name.Value != "defaults" &&
			(group.Anchor == "" || document.Get(root, "groups") == nil) {
			return true
		}
	}
	return false
}

// readAnsibleDocument reads a YAML inventory, or the JSON of ansible-inventory --list.
func (r *Reader) readAnsibleDocument(file string, root *yaml.Node) error {
	a := r.newAnsible(file)
	a.isListing = document.Get(root, "_meta") != nil
	for name, body := range document.Entries(root) {
		if name.Value != "_meta" {
			if err := a.readGroup(a.group(name.Value, name.Line), body); err != nil {
				return err
			}
		}
	}
	for name, vars := range document.Entries(document.Get(root, "_meta", "hostvars")) {
		if host := a.hosts[name.Value]; host != nil {
			maps.Copy(host.vars, a.variablesOf(file, vars))
		}
	}
	return a.emitHosts()
}

func (a *ansible) readGroup(group *member, body *yaml.Node) error {
	if !document.IsMapping(body) {
		if document.IsNull(body) || a.isListing && document.IsList(body) {
			return a.readHosts(group, body)
		}
		return group.place.errorf("the Ansible group %.128q must be a mapping of hosts, vars and children", group.name)
	}
	for key, value := range document.Entries(body) {
		var err error
		switch key.Value {
		case "hosts":
			err = a.readHosts(group, value)
		case "vars":
			if !document.IsNull(value) && !document.IsMapping(value) {
				return Place{a.file, key.Line}.errorf("vars must be a mapping")
			}
			maps.Copy(group.vars, a.variablesOf(a.file, value))
		case "children":
			err = a.eachNamed(value, func(name, body *yaml.Node) error {
				child := a.group(name.Value, name.Line)
				child.parents = append(child.parents, group)
				return a.readGroup(child, body)
			})
		default:
			a.warnf("%s:%d: %.64q is skipped, as by Ansible: a group has only hosts, vars and children", a.file, key.Line, key.Value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (a *ansible) readHosts(group *member, hosts *yaml.Node) error {
	return a.eachNamed(hosts, func(pattern, vars *yaml.Node) error {
		if !document.IsNull(vars) && !document.IsMapping(vars) {
			return Place{a.file, pattern.Line}.errorf("the variables of %.128q must be a mapping", pattern.Value)
		}
		return a.addHosts(group, pattern.Value, pattern.Line, a.variablesOf(a.file, vars))
	})
}

// eachNamed calls use with the entries of a mapping, or with the names of a list.
func (a *ansible) eachNamed(node *yaml.Node, use func(name, body *yaml.Node) error) error {
	for name, body := range document.Entries(node) {
		if err := use(name, body); err != nil {
			return err
		}
	}
	if document.IsMapping(node) {
		return nil
	}
	for _, name := range document.Items(node) {
		if name.Kind != yaml.ScalarNode {
			return Place{a.file, name.Line}.errorf("expected a name; Ansible takes hosts and children as a mapping, not as a list")
		}
		if err := use(name, nil); err != nil {
			return err
		}
	}
	return nil
}

func (a *ansible) variablesOf(file string, mapping *yaml.Node) variables {
	vars := variables{}
	for name, node := range document.Entries(mapping) {
		vars[name.Value] = a.flatten(file, name.Value, node)
		if node.Tag != "!unsafe" && document.Get(node, "__ansible_unsafe") == nil {
			markTemplates(vars[name.Value])
		}
	}
	return vars
}

func markTemplates(values Values) {
	for _, v := range values {
		if strings.Contains(v.Text, "{{") || strings.Contains(v.Text, "{%") {
			v.Text, v.Unreadable = "", "a Jinja template"
		}
	}
}

// measure finds a group's depth, and any loop above it.
func measure(group *member) error {
	const measuring = -1
	switch {
	case group.depth == measuring:
		return group.place.errorf("the group %.128q is its own child", group.name)
	case group.depth > 0 || group.name == "all":
		return nil
	}
	group.depth = measuring
	depth := 1
	for _, parent := range group.parents {
		if err := measure(parent); err != nil {
			return err
		}
		depth = max(depth, parent.depth+1)
	}
	group.depth = depth
	return nil
}

// groupsOf returns a host's groups, the weakest first: by depth, priority and name.
func (a *ansible) groupsOf(host *member) ([]*member, error) {
	all, ungrouped := a.group("all", 0), a.group("ungrouped", 0)
	found := map[*member]bool{all: true}
	for queue := slices.Clone(host.parents); len(queue) > 0; queue = queue[1:] {
		if group := queue[0]; !found[group] && group != ungrouped {
			found[group], queue = true, append(queue, group.parents...)
		}
	}
	if len(found) == 1 {
		found[ungrouped] = true
	}
	for group := range found {
		if err := measure(group); err != nil {
			return nil, err
		}
	}
	priority := func(group *member) int {
		priority, _ := strconv.Atoi(cmp.Or(group.vars["ansible_group_priority"].Get("ansible_group_priority").text(), "1"))
		return priority
	}
	return slices.SortedFunc(maps.Keys(found), func(x, y *member) int {
		return cmp.Or(x.depth-y.depth, cmp.Compare(priority(x), priority(y)), strings.Compare(x.name, y.name))
	}), nil
}

func (a *ansible) emitHosts() error {
	a.warnOfPlaybookVars()
	for _, host := range a.order {
		groups, err := a.groupsOf(host)
		if err != nil {
			return err
		}
		record := newRecord("Ansible", host.name, host.place)
		vars := variables{}
		applyFiles := func(folder string, m *member) {
			files := a.fileVarsOf(folder, m)
			maps.Copy(vars, files.vars)
			switch {
			case !errors.Is(files.err, errVault):
				record.Problem = cmp.Or(record.Problem, files.err)
			case a.OwnPassword:
				a.warnf("%v, so its variables are left out", files.err)
			default:
				record.Problem = fmt.Errorf("%w; use --ask-pass or --password-command to do without it", files.err)
			}
		}
		var names []string
		for _, group := range groups {
			maps.Copy(vars, group.vars)
			names = append(names, group.name)
		}
		for _, group := range groups {
			applyFiles("group_vars", group)
		}
		maps.Copy(vars, host.vars)
		applyFiles("host_vars", host)

		slices.Reverse(names)
		record.Set(Group, record.Get(Name).with(strings.Join(names, ",")))
		a.describe(&record, vars)
		if err := a.emitUsuallySSH(record); err != nil {
			return err
		}
	}
	return nil
}
