package foreign

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/files"
)

// Logins holds the directives of RANCID's .cloginrc.
type Logins struct {
	reader     *Reader
	directives map[string][]directive
	files      int
}

// directive is one line: add NAME GLOB VALUE...
type directive struct {
	glob   string
	values Values
}

// ReadLogins reads a .cloginrc, and the files that it includes.
func (r *Reader) ReadLogins(file string) (*Logins, error) {
	logins := &Logins{reader: r, directives: map[string][]directive{}}
	return logins, logins.read(file)
}

func (l *Logins) read(name string) error {
	const maxFiles = 100
	if l.files++; l.files > maxFiles {
		return fmt.Errorf("%s: more than %d files are included", name, maxFiles)
	}
	file, err := l.reader.readText(name)
	if err != nil {
		return err
	}
	place := Place{File: name}
	for line := range strings.Lines(file.Text) {
		place.Line++
		words, err := splitTcl(strings.TrimSpace(line), l.reader.Getenv)
		switch {
		case err != nil:
			return place.errorf("%w", err)
		case len(words) == 0:
		case words[0] == "include" && len(words) == 2:
			included := words[1]
			if !filepath.IsAbs(included) {
				included = filepath.Join(files.Home(l.reader.Getenv), included)
			}
			if err := l.read(included); err != nil {
				return err
			}
		case words[0] == "add" && len(words) >= 3:
			if err := l.add(words[1], words[2], words[3:], place); err != nil {
				return place.errorf("%w", err)
			}
		default:
			return place.errorf("expected add or include; teltool runs no other Tcl")
		}
	}
	return nil
}

func (l *Logins) add(name, glob string, words []string, place Place) error {
	if slices.Contains([]string{"sshcmd", "telnetcmd", "enauser", "enablecmd", "userprompt", "passprompt", "enableprompt", "prompt"}, name) {
		l.reader.warnf("%s: teltool does not use %q", place.File, "add "+name)
	}
	d := directive{glob: strings.ToLower(glob)}
	if _, err := path.Match(d.glob, ""); err != nil {
		return fmt.Errorf("%.128q is not a glob", glob)
	}
	for _, word := range words {
		// clogin reads each value once more, as a list, and joins the items.
		items, err := splitTcl(word, nil)
		if err != nil {
			return err
		}
		d.values = append(d.values, &Value{Text: strings.Join(items, ""), Place: place})
	}
	l.directives[name] = append(l.directives[name], d)
	return nil
}

// find returns the values of the first directive that matches one of the names.
func (l *Logins) find(directive string, names []string) Values {
	for _, d := range l.directives[directive] {
		for _, name := range names {
			if matched, _ := path.Match(d.glob, strings.ToLower(name)); matched && name != "" {
				return d.values
			}
		}
	}
	return nil
}

// For returns the login of the device that has these names.
func (l *Logins) For(names ...string) (Values, error) {
	nth := func(directive string, at int) *Value {
		if values := l.find(directive, names); at < len(values) {
			return values[at]
		}
		return nil
	}
	var login Record
	login.Set(Username, nth("user", 0))
	login.Set(Password, nth("userpassword", 0), nth("password", 0))
	if nth("autoenable", 0).text() != "1" && nth("noenable", 0).text() != "1" {
		login.Set(Enable, nth("password", 1))
	}
	l.reader.setKey(&login, nth("identity", 0))
	login.Set("telnet.ssh.passphrase", nth("passphrase", 0))
	methods := l.find("method", names)
	if len(methods) == 0 {
		return login.Values, nil
	}
	transports, ports := make([]string, len(methods)), make([]string, len(methods))
	for at, method := range methods {
		transports[at], ports[at], _ = strings.Cut(method.Text, ":")
	}
	at := l.reader.chooseTransport(transports)
	if at < 0 {
		return nil, methods[0].errorf("the method is neither telnet nor ssh")
	}
	login.setTransport(transports[at], methods[at])
	login.Set(Port, methods[at].with(ports[at]))
	return login.Values, nil
}
