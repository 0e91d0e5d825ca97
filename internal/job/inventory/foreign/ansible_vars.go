package foreign

import (
	"cmp"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// fileVars are the variables of a host or group in host_vars or group_vars.
type fileVars struct {
	vars variables
	err  error // the first
}

// fileVarsOf reads FOLDER/NAME, with or without an extension. That may be a folder of files.
func (a *ansible) fileVarsOf(folder string, m *member) *fileVars {
	if m.fileVars != nil {
		return m.fileVars
	}
	m.fileVars = &fileVars{vars: variables{}}
	if a.isListing || !filepath.IsLocal(m.name) || beside(a.file, folder) == "" {
		return m.fileVars
	}
	name := filepath.Join(folder, m.name)
	if path := beside(a.file, name, name+".yml", name+".yaml", name+".json"); path != "" {
		a.readVars(m.fileVars, path, 0)
	}
	return m.fileVars
}

func (a *ansible) readVars(into *fileVars, path string, depth int) {
	const maxFolderDepth = 8 // Symbolic links may form a loop.
	if info, err := os.Stat(path); err != nil || !info.IsDir() || depth == maxFolderDepth {
		mapping, err := a.readMapping(path)
		into.err = cmp.Or(into.err, err)
		maps.Copy(into.vars, a.variablesOf(path, mapping))
		return
	}
	entries, err := os.ReadDir(path)
	into.err = cmp.Or(into.err, err)
	for _, entry := range entries {
		if isVarsFile(entry) {
			a.readVars(into, filepath.Join(path, entry.Name()), depth+1)
		}
	}
}

func isVarsFile(entry fs.DirEntry) bool {
	name, extension := entry.Name(), filepath.Ext(entry.Name())
	return name[0] != '.' && !strings.HasSuffix(name, "~") &&
		(extension == "" || !entry.IsDir() && slices.Contains([]string{".yml", ".yaml", ".json"}, extension))
}

// warnOfPlaybookVars points out variables that a playbook in the folder above would get.
func (a *ansible) warnOfPlaybookVars() {
	for _, folder := range []string{"group_vars", "host_vars"} {
		if path := beside(a.file, filepath.Join("..", folder)); path != "" && !a.isListing {
			a.warnf("%s is not read, since it is not beside %s; to include it, give teltool the output of ansible-inventory --list --playbook-dir", path, a.file)
		}
	}
}

// describe turns a host's variables into columns. Where a setting has two names, the older
// one wins, as in Ansible.
func (a *ansible) describe(record *Record, vars variables) {
	delete(vars, "ansible_group_priority")
	all := vars.sorted()
	record.addVariables("vars.", all)
	record.setHost(all.Get("ansible_ssh_host", "ansible_host"))
	record.Set(Platform, all.Get("ansible_network_os"))
	record.Set(Username, all.Get("ansible_ssh_user", "ansible_user"))
	if record.Get("password_env") == nil {
		record.Set(Password, all.Get("ansible_ssh_password", "ansible_ssh_pass", "ansible_password"))
	}
	if record.Get("enable_env") == nil {
		record.Set(Enable, all.Get("ansible_become_password", "ansible_become_pass"))
	}
	a.setKey(record, all.Get("ansible_ssh_private_key_file", "ansible_private_key_file"))
	if args := all.Get("ansible_ssh_common_args", "ansible_ssh_extra_args", "ansible_ssh_args"); strings.Contains(args.text(), "Proxy") || strings.Contains(args.text(), "-J") {
		a.warnf("%v: the jump host in %s is not used; name it with --via", args.Place, args.Column)
	}
	if portApplies := a.setConnection(record, all); portApplies {
		record.Set(Port, all.Get("ansible_ssh_port", "ansible_port"))
	}
}

// setConnection sets the transport, and reports whether the host's port is that transport's.
func (a *ansible) setConnection(record *Record, all Values) (portApplies bool) {
	connection := all.Get("ansible_connection")
	plugin, said := connection.text()[strings.LastIndexByte(connection.text(), '.')+1:], SSH
	switch plugin {
	case "ssh", "smart", "network_cli", "paramiko", "paramiko_ssh", "libssh":
		portApplies = true
	case "telnet":
		said, portApplies = Telnet, true
	case "netconf", "httpapi", "napalm", "grpc":
		if record.Get(Transport) == nil {
			a.warnf("%v: teltool uses SSH on its usual port in place of %s", connection.Place, plugin)
		}
	case "", "local": // Old network modules ran locally, and made their own connection.
		if connection != nil && connection.Unreadable != "" {
			record.setTransport(SSH, connection)
			a.warnf("%v: teltool uses SSH, since ansible_connection is %s", connection.Place, connection.Unreadable)
		}
		at := slices.IndexFunc(all, func(v *Value) bool {
			return strings.HasPrefix(v.Column, "ansible_ssh_") || v.Column == "ansible_private_key_file"
		})
		if at >= 0 && all.Get("ansible_ssh_port", "ansible_port").text() != "23" {
			record.setTransport(SSH, all[at])
		}
		return true
	default:
		if record.Get(Transport) == nil {
			record.Problem = fmt.Errorf("ansible_connection is %.64s, and teltool has only telnet and SSH", plugin)
		}
		return false
	}
	record.setTransport(said, connection)
	return portApplies && record.Get(Transport).Text == said
}
