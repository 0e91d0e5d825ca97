package foreign

import (
	"cmp"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/job/inventory/document"
)

const napalm = "connection_options.napalm."

// isNornir tells Nornir's hosts from teltool's own mapping of names, which they resemble.
func isNornir(file string, root *yaml.Node) bool {
	usesItsKeys, usesOthers, certain := false, false, nornirFile(file, "groups") != "" || nornirFile(file, "defaults") != ""
	for name, host := range document.Pairs(root) {
		if slices.Contains([]string{"defaults", "groups", "devices", "hosts"}, strings.ToLower(name.Value)) || !document.IsMapping(host) && !document.IsNull(host) {
			return false
		}
		for key := range document.Entries(host) {
			switch key.Value {
			case "host", "ip", "name":
				return false
			case "connection_options":
				usesItsKeys, certain = true, true
			case "hostname", "groups", "data":
				usesItsKeys = true
			case "port", "username", "password", "platform":
			default:
				usesOthers = true
			}
		}
	}
	return usesItsKeys && (certain || !usesOthers)
}

// nornirFile finds the groups or the defaults of a file such as hosts.yaml or lab_hosts.yml.
func nornirFile(hosts, kind string) string {
	names := []string{kind + ".yaml", kind + ".yml"}
	if before, after, found := strings.Cut(filepath.Base(hosts), "hosts"); found {
		names = slices.Insert(names, 0, before+kind+after)
	}
	return beside(hosts, names...)
}

func (r *Reader) readNornirBeside(file string, hosts *yaml.Node) error {
	groups := nornirFile(file, "groups")
	if groups == filepath.Clean(file) {
		if beside(file, "hosts.yaml", "hosts.yml") != "" {
			return fmt.Errorf("%s holds Nornir's groups; name the file of hosts, and the groups are read with it", file)
		}
		groups = ""
	}
	return r.readNornir(file, hosts, groups, nornirFile(file, "defaults"))
}

// readNornirConfig reads the three files that a config.yaml names.
func (r *Reader) readNornirConfig(file string, inventory *yaml.Node) error {
	if plugin := document.Text(inventory, "plugin"); plugin != "" && !strings.HasSuffix(plugin, "SimpleInventory") {
		return fmt.Errorf("%s sets up the Nornir plugin %.64s, and teltool reads only SimpleInventory", file, plugin)
	}
	path := func(option, usual string) string {
		path := r.expandHome(cmp.Or(document.Text(inventory, "options", option), usual))
		if filepath.IsAbs(path) {
			return path
		}
		return cmp.Or(beside(file, path), path)
	}
	optional := func(path string) string {
		if !exists(path) {
			return ""
		}
		return path
	}
	hostsFile := path("host_file", "hosts.yaml")
	hosts, err := r.readMapping(hostsFile)
	if err != nil {
		return err
	}
	return r.readNornir(hostsFile, hosts, optional(path("group_file", "groups.yaml")), optional(path("defaults_file", "defaults.yaml")))
}

// nornirLayer is a host, a group or the defaults.
type nornirLayer struct {
	attributes Values // also connection_options.PLUGIN.NAME
	data       variables
	groups     []string
}

func (r *Reader) newNornirLayer(file string, node *yaml.Node) *nornirLayer {
	layer := &nornirLayer{data: variables{}}
	for key, value := range document.Entries(node) {
		if key.Value != "data" {
			layer.attributes = append(layer.attributes, r.flatten(file, key.Value, value)...)
		}
	}
	for key, value := range document.Entries(document.Get(node, "data")) {
		layer.data[key.Value] = r.flatten(file, key.Value, value)
	}
	for _, group := range document.Items(document.Get(node, "groups")) {
		layer.groups = append(layer.groups, group.Value)
	}
	return layer
}

func (r *Reader) readNornir(file string, hosts *yaml.Node, groupsFile, defaultsFile string) error {
	var nodes [2]*yaml.Node
	for at, path := range []string{groupsFile, defaultsFile} {
		if path != "" {
			var err error
			if nodes[at], err = r.readMapping(path); err != nil {
				return err
			}
		}
	}
	groups, defaults := map[string]*nornirLayer{}, r.newNornirLayer(defaultsFile, nodes[1])
	for name, group := range document.Entries(nodes[0]) {
		groups[name.Value] = r.newNornirLayer(groupsFile, group)
	}
	for name, host := range document.Pairs(hosts) {
		record := newRecord("Nornir", name.Value, Place{file, name.Line})
		layers := []*nornirLayer{r.newNornirLayer(file, host)}
		var names []string
		var inherit func(*nornirLayer) // depth first, and the first to say something wins
		inherit = func(layer *nornirLayer) {
			for _, name := range layer.groups {
				if slices.Contains(names, name) {
					continue
				}
				switch names = append(names, name); {
				case groups[name] != nil:
					layers = append(layers, groups[name])
					inherit(groups[name])
				case groupsFile == "":
					r.warnf("%s names groups, but there is no groups.yaml for it, so they set nothing", file)
				default:
					record.Problem = fmt.Errorf("the group %.128q is not in %s", name, groupsFile)
				}
			}
		}
		inherit(layers[0])
		record.Set(Group, record.Get(Name).with(strings.Join(names, ",")))
		r.describeNornir(&record, append(layers, defaults))
		if err := r.emitUsuallySSH(record); err != nil {
			return err
		}
	}
	return nil
}

// describeNornir fills in a record from its layers, the strongest first.
func (r *Reader) describeNornir(record *Record, layers []*nornirLayer) {
	var attributes Values
	data := variables{}
	for _, layer := range slices.Backward(layers) {
		maps.Copy(data, layer.data)
		attributes = layer.override(attributes)
	}
	own := data.sorted()
	record.addVariables("data.", own)
	for _, v := range attributes {
		if !strings.HasPrefix(v.Column, "connection_options.") && v.Column != Group {
			record.Values = append(record.Values, v)
		}
	}

	plugin, transport, evidence := r.chooseNornirPlugin(attributes)
	option := func(names ...string) *Value {
		for at := range names {
			names[at] = plugin + names[at]
		}
		return attributes.Get(names...)
	}
	record.setHost(option("hostname"), attributes.Get("hostname"))
	record.Set(Platform, option("extras.device_type", "platform"), attributes.Get(Platform))
	if plugin == napalm && slices.Contains([]string{"eos", "nxos", "junos", "iosxr_netconf"}, record.Get(Platform).text()) {
		r.warnf("%s: teltool uses SSH where NAPALM uses HTTP or NETCONF, and so not NAPALM's own port", record.File)
	} else {
		record.Set(Port, option("extras.port", "extras.optional_args.port", "port"))
	}
	record.Set(Username, option("username"))
	record.Set(Password, option("password"))
	for _, column := range []string{Port, Platform, Username, Password} {
		if v := own.Get(column); v != nil && record.Get(column) == nil {
			r.warnf("%s: as in Nornir, a %s under data is only a variable", v.File, column)
		}
	}
	record.Set(Enable, option("extras.secret", "extras.auth_secondary", "extras.optional_args.secret", "extras.optional_args.enable_password"),
		record.Get(Enable), own.Get(Enable, "secret", "enable_password", "enable_secret"))
	r.setKey(record, option("extras.key_file", "extras.auth_private_key", "extras.optional_args.key_file"))
	if platform := record.Get(Platform); strings.HasSuffix(platform.text(), "_telnet") {
		record.setTransport(Telnet, platform)
	} else if evidence != nil {
		record.setTransport(transport, evidence)
	}
}

// override adds the layer's attributes to weaker ones. A plugin's extras are replaced whole.
func (layer *nornirLayer) override(weaker Values) Values {
	for _, v := range layer.attributes {
		if plugin, _, found := strings.Cut(v.Column, ".extras."); found {
			weaker = slices.DeleteFunc(weaker, func(old *Value) bool { return strings.HasPrefix(old.Column, plugin+".extras.") })
		}
	}
	for _, v := range layer.attributes {
		if v.isSet() {
			weaker = append(weaker, v)
		}
	}
	return weaker
}

// chooseNornirPlugin returns the prefix of the connection_options to use, the transport that
// they stand for, and a value that shows it. A file need not have any.
func (r *Reader) chooseNornirPlugin(attributes Values) (prefix, transport string, evidence *Value) {
	var prefixes, transports []string
	var found Values
	for _, plugin := range []string{"netmiko", "scrapli", "napalm", "paramiko"} {
		prefix := "connection_options." + plugin + "."
		at := slices.IndexFunc(attributes, func(v *Value) bool { return strings.HasPrefix(v.Column, prefix) })
		if at < 0 {
			continue
		}
		transport := SSH
		for _, name := range []string{"platform", "extras.device_type", "extras.transport", "extras.optional_args.transport"} {
			if strings.HasSuffix(attributes.Get(prefix+name).text(), Telnet) {
				transport = Telnet
			}
		}
		prefixes, transports, found = append(prefixes, prefix), append(transports, transport), append(found, attributes[at])
	}
	if at := r.chooseTransport(transports); at >= 0 {
		return prefixes[at], transports[at], found[at]
	}
	return "connection_options.netmiko.", "", nil
}
