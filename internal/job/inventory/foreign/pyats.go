package foreign

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/job/inventory/document"
)

func isPyATS(root *yaml.Node) bool {
	for _, device := range document.Pairs(document.Get(root, "devices")) {
		if document.IsMapping(document.Get(device, "connections")) {
			return true
		}
	}
	testbed := document.Get(root, "testbed")
	return testbed != nil && testbed.Anchor == "" && document.Get(root, "devices") != nil
}

// testbed is a pyATS testbed file.
type testbed struct {
	*Reader
	file string
	root *yaml.Node
}

func (r *Reader) readPyATS(file string, root *yaml.Node) error {
	if extends := document.Get(root, "extends"); extends != nil {
		return Place{file, extends.Line}.errorf("this pyATS testbed extends another, which teltool does not follow; join the two")
	}
	t := testbed{r, file, root}
	shared := t.values(document.Get(root, "testbed"))
	for name, device := range document.Entries(document.Get(root, "devices")) {
		record := newRecord("pyATS", name.Value, Place{file, name.Line})
		t.describe(&record, device, shared)
		record.setHost(record.Get(Host))
		if err := r.emitUsuallySSH(record); err != nil {
			return err
		}
	}
	return nil
}

func (t testbed) describe(record *Record, device *yaml.Node, shared Values) {
	own := t.values(device)
	for _, column := range []string{"alias", "type", "role", "os"} {
		record.Set(column, own.Get(column))
	}
	record.addVariables("custom.", t.values(document.Get(device, "custom")))
	record.Set(Platform, own.Get("os"))

	var connection Values
	if connection, record.Problem = t.chooseConnection(record, document.Get(device, "connections")); record.Problem != nil {
		return
	}
	record.Set(Host, connection.Get("ip", "host"))
	record.Set(Port, connection.Get(Port))
	if protocol := connection.Get("protocol"); protocol != nil {
		record.setTransport(protocolOf(connection), protocol)
		if strings.Contains(protocol.Text, " ") {
			t.warnf("%v: the options after the protocol are not used", protocol.Place)
		}
	}
	credential, others, _ := strings.Cut(cmp.Or(connection.Get("login_creds").text(), "default"), ",")
	switch {
	case slices.ContainsFunc(connection, func(v *Value) bool {
		return v.Column == "command" || v.Column == "proxy" || strings.HasPrefix(v.Column, "proxy.") || strings.HasPrefix(v.Column, "sshtunnel.")
	}):
		record.Problem = errors.New("its connection has a proxy, a tunnel or a command, which teltool does not follow")
	case record.Get(Host) == nil:
		record.Problem = errors.New("its connection has no ip or host")
	case others != "":
		record.Problem = errors.New("its connection has several login_creds, and teltool follows only one")
	}

	// Each credential comes from the connection, or else the device, or else the testbed.
	logins := slices.Concat(shared, own, connection)
	prefix := "credentials." + credential + "."
	record.Set(Username, logins.Get(prefix+Username, "credentials.default.username", "tacacs.username"), connection.Get(Username), own.Get(Username))
	record.Set(Password, logins.Get(prefix+Password, "credentials.default.password"), connection.Get(Password), own.Get(Password))
	if record.Get(Password) == nil && record.Get(Username) != nil {
		record.Set(Password, logins.Get("passwords.tacacs", "passwords.linux", "passwords.line"))
	} else if record.Get(Password) == nil {
		record.Set(Password, logins.Get("passwords.line", "passwords.tacacs"))
	}
	record.Set(Enable, logins.Get(prefix+"enable_password", "credentials.enable.password", "passwords.enable"))
}

func protocolOf(connection Values) string {
	protocol, _, _ := strings.Cut(strings.ToLower(connection.Get("protocol").text()), " ")
	return cmp.Or(protocol, SSH)
}

// chooseConnection returns the one that defaults.via names, or else a command line.
func (t testbed) chooseConnection(record *Record, connections *yaml.Node) (Values, error) {
	via := document.Text(connections, "defaults", "via")
	var names, protocols []string
	var candidates []Values
	for name, node := range document.Entries(connections) {
		if name.Value == "defaults" || via != "" && name.Value != via || slices.Contains([]string{"netconf", "yang", "rest", "gnmi"}, name.Value) {
			continue
		}
		values := t.values(node)
		if protocol := protocolOf(values); protocol == SSH || protocol == Telnet {
			at := len(names)
			if name.Value == "cli" || name.Value == "default" || name.Value == "a" && !slices.Contains(names, "cli") {
				at = 0
			}
			names, protocols, candidates = slices.Insert(names, at, name.Value), slices.Insert(protocols, at, protocol), slices.Insert(candidates, at, values)
		}
	}
	at := t.chooseTransport(protocols)
	if at < 0 {
		return nil, fmt.Errorf("it has no connection %sby telnet or SSH", strings.TrimLeft(via+" ", " "))
	}
	if len(names) > 1 {
		t.warnf("%s: where a device has several connections and no defaults.via, teltool takes %.64q", record.File, names[at])
	}
	return candidates[at], nil
}

// values flattens a node, and fills in the markup.
func (t testbed) values(node *yaml.Node) Values {
	values := t.flatten(t.file, "", node)
	for _, v := range values {
		if text, unreadable := t.expand(v.Text); unreadable != "" {
			v.Text, v.Unreadable = "", unreadable
		} else {
			v.Text = text
		}
	}
	return values
}

// expand replaces %ENV{NAME} and %{path.in.the.file}, or says what stops it.
func (t testbed) expand(text string) (expanded, unreadable string) {
	const maxMarkup, maxSize = 16, 64 << 10
	for range maxMarkup {
		at := strings.IndexByte(text, '%')
		if at < 0 {
			return expanded + text, ""
		}
		kind, rest, opened := strings.Cut(text[at+1:], "{")
		name, after, closed := strings.Cut(rest, "}")
		name = strings.TrimSpace(name)
		switch expanded += text[:at]; {
		case !opened || !closed || !slices.Contains([]string{"", "ENV", "ASK", "ENC", "CALLABLE", "INCLUDE", "CLI", "EXTEND_LIST"}, kind):
			expanded, text = expanded+"%", text[at+1:]
		case kind == "ENV":
			if t.Getenv(name) == "" {
				return "", fmt.Sprintf("%%ENV{%.64s}, and that variable is not set", name)
			}
			expanded, text = expanded+t.Getenv(name), after
		default:
			target := document.Text(t.root, strings.Split(name, ".")...)
			if kind != "" || target == "" || len(target) > maxSize {
				return "", "pyATS's markup %" + kind + "{…}"
			}
			text = target + after
		}
	}
	return "", "a value with more than 16 % signs or references"
}
