// Package foreign reads the inventories of other tools, each by that tool's own rules of
// inheritance, and describes their devices in teltool's columns.
package foreign

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/inventory/document"
)

// MaxDevices is the most devices that an inventory may hold.
const MaxDevices = 1_000_000

// ErrUnknown says that a file is not another tool's.
var ErrUnknown = errors.New("not the inventory of another tool")

// A Reader reads one inventory, with the files that belong to it.
type Reader struct {
	// Emit takes each device. Its error ends the reading.
	Emit func(Record) error
	// Warn takes what may not have been understood. It must ignore repeats.
	Warn   func(warning string)
	Getenv func(name string) string
	// Transport is the one that the user asked for, or "".
	Transport string
	// OwnPassword says that the user supplies the password that a vault would.
	OwnPassword bool

	flattened int // values so far
}

func (r *Reader) warnf(format string, args ...any) { r.Warn(fmt.Sprintf(format, args...)) }

// ReadDocument reads a YAML or JSON document, or returns ErrUnknown.
func (r *Reader) ReadDocument(file string, root *yaml.Node) error {
	switch {
	case isOxidizedConfig(root):
		return r.readOxidizedConfig(file, root)
	case document.IsMapping(document.Get(root, "inventory", "options")), document.Text(root, "inventory", "plugin") != "":
		return r.readNornirConfig(file, document.Get(root, "inventory"))
	case document.Text(root, "plugin") != "":
		return fmt.Errorf("%s sets up the Ansible plugin %.64s; give teltool the output of ansible-inventory --list", file, document.Text(root, "plugin"))
	case isPyATS(root):
		return r.readPyATS(file, root)
	case isAnsible(root):
		return r.readAnsibleDocument(file, root)
	case exportedDevices(root) != nil:
		return r.readExport(file, root)
	case isNetmiko(file, root):
		return r.readNetmiko(file, root)
	case isNornir(file, root):
		return r.readNornirBeside(file, root)
	}
	return ErrUnknown
}

const vaultMark = "$ANSIBLE_VAULT;"

var errVault = errors.New("is encrypted by Ansible Vault, which teltool cannot open")

// Refuse returns an error for a file that only its own tool can turn into an inventory.
func Refuse(file files.Text) error {
	switch {
	case strings.HasPrefix(file.Text, vaultMark):
		return fmt.Errorf("%s %w; give it the output of ansible-inventory --list", file.Name, errVault)
	case strings.HasPrefix(file.Text, "#!/"):
		return fmt.Errorf("%s is a program, which teltool does not run; give it the program's output", file.Name)
	case strings.HasPrefix(file.Text, "-----BEGIN PGP"):
		return fmt.Errorf("%s is encrypted by GPG; decrypt it into teltool -i -", file.Name)
	}
	return nil
}

func (r *Reader) readText(path string) (files.Text, error) {
	file, err := files.ReadText(path, strings.NewReader(""))
	if file.Guess != "" {
		r.Warn(file.Guess)
	}
	return file, err
}

// readMapping reads a YAML file that holds one mapping. For an empty file that is nil.
func (r *Reader) readMapping(path string) (*yaml.Node, error) {
	file, err := r.readText(path)
	if err != nil {
		return nil, err
	}
	if strings.HasPrefix(file.Text, vaultMark) {
		return nil, fmt.Errorf("%s %w", path, errVault)
	}
	roots, err := document.Parse(file)
	switch {
	case err != nil || len(roots) == 0 || len(roots) == 1 && document.IsNull(roots[0]):
		return nil, err
	case len(roots) > 1 || !document.IsMapping(roots[0]):
		return nil, fmt.Errorf("%s: expected one mapping of names to values", path)
	}
	return roots[0], nil
}

// beside returns the path of the first of the names that exists next to a file, or "".
func beside(file string, names ...string) string {
	if !exists(file) { // such as standard input
		return ""
	}
	for _, name := range names {
		if path := filepath.Join(filepath.Dir(file), name); exists(path) {
			return path
		}
	}
	return ""
}

// exists is true for a file that may be there but cannot be reached, so that reading it fails.
func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil || errors.Is(err, fs.ErrPermission)
}

func (r *Reader) expandHome(path string) string { return files.ExpandHome(path, r.Getenv) }

func (r *Reader) setKey(record *Record, file *Value) {
	if file.text() != "" {
		file = file.with(r.expandHome(file.Text))
	}
	record.Set(sshKey, file)
}

// flatten returns the values below a node. Nested ones have dotted names, such as
// vlans.1.id, and a list of plain values is joined by commas.
func (r *Reader) flatten(file, column string, node *yaml.Node) Values {
	var values Values
	r.flattenInto(&values, file, column, node, 0)
	return values
}

func (r *Reader) flattenInto(values *Values, file, column string, node *yaml.Node, depth int) {
	if node == nil {
		return
	}
	below := func(key string, child *yaml.Node) {
		r.flattenInto(values, file, strings.TrimPrefix(column+"."+key, "."), child, depth+1)
	}
	v := &Value{Column: column, Place: Place{file, node.Line}}
	r.flattened++
	switch tag := node.ShortTag(); {
	case depth > document.MaxDepth || r.flattened > 2*document.MaxNodes:
		v.Unreadable = "past the limits on nesting and aliases"
	case tag == "!vault" || document.Get(node, "__ansible_vault") != nil:
		v.Unreadable = "encrypted by Ansible Vault"
	case document.Get(node, "__ansible_unsafe") != nil:
		v.Text = document.Text(node, "__ansible_unsafe")
	case !strings.HasPrefix(tag, "!!") && tag != "!unsafe", tag == "!!binary", node.Anchor != "" && tag == "!!null":
		v.Unreadable = "a YAML tag or anchor, unless you put it in quotes" // It may be a password, so it is not shown.
	case node.Kind == yaml.MappingNode:
		for key, child := range document.Entries(node) {
			below(key.Value, child)
		}
		return
	case node.Kind == yaml.SequenceNode:
		var plain bool
		if v.Text, plain = joinPlain(node); plain {
			break
		}
		for at, item := range document.Items(node) {
			below(strconv.Itoa(at+1), item)
		}
		return
	default:
		v.Text = document.Text(node)
	}
	*values = append(*values, v)
}

// joinPlain joins a list by commas, if it is short and holds only plain values.
func joinPlain(list *yaml.Node) (string, bool) {
	const maxJoined = 64 << 10
	var texts []string
	size := 0
	for _, item := range document.Items(list) {
		if size += len(item.Value) + 1; item.Kind != yaml.ScalarNode || !strings.HasPrefix(item.ShortTag(), "!!") || size > maxJoined {
			return "", false
		}
		texts = append(texts, item.Value)
	}
	return strings.Join(texts, ","), true
}

// emitUsuallySSH emits a device of a tool that uses SSH unless it is told otherwise.
func (r *Reader) emitUsuallySSH(record Record) error {
	if port := record.Get(Port); port.text() == "22" {
		record.setTransport(SSH, port)
	}
	if record.Get(Transport) == nil && record.Problem == nil {
		r.WarnOfTelnet(record.File, record.Format)
	}
	return r.Emit(record)
}

// WarnOfTelnet says that a file leaves the transport open, and that its tool would use SSH.
func (r *Reader) WarnOfTelnet(file, tool string) {
	if r.Transport == "" {
		r.warnf("%s: teltool uses telnet where the file names no transport, though %s would use SSH; choose with --transport ssh or --transport telnet", file, tool)
	}
}

// chooseTransport picks among the methods that a tool tries in turn: the first that is SSH
// or telnet, unless the user asked for a later one. It returns -1 if there is none.
func (r *Reader) chooseTransport(methods []string) int {
	chosen := -1
	for at, method := range methods {
		if (method == SSH || method == Telnet) && (chosen < 0 || method == r.Transport && methods[chosen] != method) {
			chosen = at
		}
	}
	return chosen
}
