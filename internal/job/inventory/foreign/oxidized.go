package foreign

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory/document"
)

func isOxidizedConfig(root *yaml.Node) bool {
	return cmp.Or(document.Get(root, "source", "default"), document.Get(root, "source", "csv")) != nil
}

// readOxidizedConfig reads the router.db that a config names.
func (r *Reader) readOxidizedConfig(file string, config *yaml.Node) error {
	path := r.expandHome(document.Text(config, "source", "csv", "file"))
	if source := cmp.Or(document.Text(config, "source", "default"), "csv"); source != "csv" || path == "" {
		return fmt.Errorf("%s is Oxidized's config, with the source %.64s; teltool reads only the file of a csv source", file, source)
	}
	if !filepath.IsAbs(path) || !exists(path) { // as in a container's volume
		path = cmp.Or(beside(file, path, filepath.Base(path)), path)
	}
	list, err := r.readText(path)
	if err = cmp.Or(err, Refuse(list)); err != nil {
		return err
	}
	return r.readOxidized(list, file, config)
}

// ReadOxidized reads a router.db by the config beside it, or returns ErrUnknown if no
// config names it.
func (r *Reader) ReadOxidized(list files.Text) error {
	file := beside(list.Name, "config")
	if info, err := os.Stat(file); err != nil || !info.Mode().IsRegular() {
		return ErrUnknown
	}
	config, err := r.readMapping(file)
	if err != nil && filepath.Ext(list.Name) == ".db" {
		r.warnf("%s is not used for %s: %v", file, list.Name, err)
	}
	named := cmp.Or(document.Text(config, "source", "csv", "file"), "router.db")
	if document.Get(config, "source", "csv", "map") == nil || filepath.Base(named) != filepath.Base(list.Name) {
		return ErrUnknown
	}
	return r.readOxidized(list, file, config)
}

// oxidized is Oxidized's config.
type oxidized struct {
	*Reader
	file               string
	config             *yaml.Node
	modelMap, groupMap []renaming
}

type renaming struct {
	from *regexp.Regexp
	to   string
}

func (r *Reader) readOxidized(list files.Text, file string, config *yaml.Node) (err error) {
	o, source := oxidized{Reader: r, file: file, config: config}, document.Get(config, "source", "csv")
	delimiter, err := o.pattern(cmp.Or(document.Get(source, "delimiter"), &yaml.Node{Value: ":"}), "%s")
	if err == nil {
		o.modelMap, err = o.renamings("model_map")
	}
	if err == nil {
		o.groupMap, err = o.renamings("group_map")
	}
	if err != nil {
		return err
	}
	var columns []string
	var positions []int
	for _, section := range [][2]string{{"map", ""}, {"vars_map", "vars."}} {
		for key, node := range document.Entries(document.Get(source, section[0])) {
			position, err := strconv.Atoi(node.Value)
			if err != nil || position < 0 {
				return Place{file, key.Line}.errorf("the column of %.64s must be a number from 0 up", key.Value)
			}
			columns, positions = append(columns, section[1]+key.Value), append(positions, position)
		}
	}
	place := Place{File: list.Name}
	for line := range strings.Lines(list.Text) {
		place.Line++
		if trimmed := strings.TrimSpace(line); trimmed == "" || trimmed[0] == '#' {
			continue
		}
		fields := delimiter.Split(strings.TrimSuffix(line, "\n"), -1)
		var node Values
		for at, position := range positions {
			if position < len(fields) && fields[position] != "nil" {
				node = append(node, &Value{Column: columns[at], Text: fields[position], Place: place})
			}
		}
		if node.Get(Name) == nil {
			return place.errorf("there is no name where the map in %s expects it", file)
		}
		if err := o.emitNode(place, node); err != nil {
			return err
		}
	}
	return nil
}

// pattern compiles a Ruby /regexp/, or a plain string within a format such as ^%s$.
func (o oxidized) pattern(node *yaml.Node, format string) (*regexp.Regexp, error) {
	source := fmt.Sprintf(format, regexp.QuoteMeta(node.Value))
	if end := strings.LastIndexByte(node.Value, '/'); node.Tag == "!ruby/regexp" && end > 0 {
		if source = node.Value[1:end]; strings.Contains(node.Value[end:], "i") {
			source = "(?i)" + source
		}
	}
	pattern, err := regexp.Compile(source)
	if err != nil {
		return nil, Place{o.file, node.Line}.errorf("%w", err)
	}
	return pattern, nil
}

func (o oxidized) renamings(section string) (renamings []renaming, err error) {
	for from, to := range document.Entries(document.Get(o.config, section)) {
		pattern, err := o.pattern(from, "^%s$")
		if err != nil {
			return nil, err
		}
		renamings = append(renamings, renaming{pattern, to.Value})
	}
	return renamings, nil
}

func rename(v *Value, renamings []renaming) *Value {
	for _, renaming := range renamings {
		if v != nil && renaming.from.MatchString(v.Text) {
			return v.with(renaming.to)
		}
	}
	return v
}

// setting looks in the node, its model within its group, its group, its model, and the top level.
func (o oxidized) setting(node Values, group, model, key string) *Value {
	if v := node.Get(key); v != nil {
		return v
	}
	for _, scope := range [][]string{{"groups", group, "models", model}, {"groups", group}, {"models", model}, nil} {
		found := document.Get(o.config, append(scope, strings.Split(key, ".")...)...)
		if v := o.flatten(o.file, key, found).Get(key, key+".default"); v != nil {
			return v
		}
	}
	return nil
}

func (o oxidized) emitNode(place Place, node Values) error {
	record := newRecord("Oxidized", strings.TrimSpace(node.Get(Name).Text), place)
	group := rename(node.Get(Group), o.groupMap)
	model := cmp.Or(rename(node.Get("model"), o.modelMap), o.setting(nil, group.text(), "", "model"))
	setting := func(key string) *Value { return o.setting(node, group.text(), strings.ToLower(model.text()), key) }
	for _, v := range node {
		if name := strings.TrimPrefix(v.Column, "vars."); name != Name && name != Enable {
			record.Set(name, v)
		}
	}
	record.setHost(node.Get("ip"))
	record.Set(Group, group)
	record.Set(Platform, model)
	record.Set(Username, setting(Username))
	record.Set(Password, setting(Password))
	if enable := setting("vars.enable"); enable.text() != "true" && enable.text() != "false" { // true: enable without a secret
		record.Set(Enable, enable)
	}
	transport := cmp.Or(o.Transport, Telnet)
	if input := setting("input"); input != nil {
		methods := strings.Split(strings.ReplaceAll(input.Text, " ", ""), ",")
		if at := o.chooseTransport(methods); at >= 0 {
			transport = methods[at]
			record.setTransport(transport, input)
		} else {
			record.Problem = fmt.Errorf("its input is %.64s, and teltool has only telnet and SSH", input.Text)
		}
	}
	record.Set(Port, setting("vars."+transport+"_port"))
	if proxy := setting("vars.ssh_proxy"); proxy != nil && transport == SSH {
		o.warnf("%s: ssh_proxy is not used; name the jump host with --via", proxy.File)
	}
	return o.emitUsuallySSH(record)
}
