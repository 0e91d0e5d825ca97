package kerberos

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"
)

const (
	defaultSkew     = 5 * time.Minute
	maxIncludeDepth = 5 // deep
)

// config holds krb5.conf. gokrb5's reader follows no include, and refuses
// values that distributions ship.
type config map[setting][]string

// setting names a relation; group is the realm in [realms], and otherwise empty.
type setting struct{ section, group, name string }

// loadConfig reads the files in KRB5_CONFIG, or /etc/krb5.conf. None need exist.
func loadConfig() (config, error) {
	c := config{}
	for _, path := range filepath.SplitList(cmp.Or(os.Getenv("KRB5_CONFIG"), "/etc/krb5.conf")) {
		if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
			continue
		}
		if err := c.read(path, 0); err != nil {
			return nil, err
		}
	}
	return c, nil
}

func (c config) read(path string, depth int) error {
	if depth > maxIncludeDepth {
		return fmt.Errorf("%s: includes are nested more than %d deep", path, maxIncludeDepth)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return c.parse(path, string(text), func(included string) error { return c.read(included, depth+1) })
}

func (c config) parse(path, text string, include func(path string) error) error {
	var section string
	var groups []string
	for i, line := range strings.Split(text, "\n") {
		line = strings.TrimSpace(line)
		name, value, isRelation := strings.Cut(line, "=")
		name, value = strings.TrimRight(name, "* \t"), strings.TrimSpace(value)
		var err error
		switch words := strings.Fields(line); {
		case line == "" || line[0] == '#' || line[0] == ';':
		case len(words) > 1 && words[0] == "include":
			err = include(strings.Join(words[1:], " "))
		case len(words) > 1 && words[0] == "includedir":
			err = includeFolder(strings.Join(words[1:], " "), include)
		case line[0] == '[':
			section, _, _ = strings.Cut(line[1:], "]")
			groups = nil
		case line[0] == '}' && len(groups) > 0:
			groups = groups[:len(groups)-1]
		case isRelation && (value == "{" || value == ""): // The brace may be on the next line.
			groups = append(groups, name)
		case isRelation:
			key := setting{section, strings.Join(groups, " "), name}
			c[key] = append(c[key], strings.Trim(value, `"`))
		case line != "{" && section != "":
			err = fmt.Errorf("%.64q is not NAME = VALUE", line)
		}
		if err != nil {
			return fmt.Errorf("%s:%d: %w", path, i+1, err)
		}
	}
	return nil
}

func includeFolder(folder string, include func(path string) error) error {
	entries, err := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		isConfig := strings.HasSuffix(name, ".conf") && name[0] != '.' || !strings.ContainsAny(name, ".~#")
		if err == nil && isConfig && !entry.IsDir() {
			err = include(filepath.Join(folder, name))
		}
	}
	return err
}

func (c config) first(section, name string) string {
	if values := c[setting{section: section, name: name}]; len(values) > 0 {
		return values[0]
	}
	return ""
}

func (c config) option(name string) string { return c.first("libdefaults", name) }

// allows reports whether a setting that defaults to true is still true.
func (c config) allows(name string) bool {
	switch strings.ToLower(c.option(name)) {
	case "false", "no", "n", "off", "nil", "0":
		return false
	}
	return true
}

func (c config) skew() time.Duration {
	text := c.option("clockskew")
	if seconds, err := strconv.Atoi(text); err == nil {
		return time.Duration(seconds) * time.Second
	}
	if skew, err := time.ParseDuration(text); err == nil {
		return skew
	}
	return defaultSkew
}

// realmOf returns the realm that [domain_realm] gives for host, if any.
func (c config) realmOf(host string) string {
	for name := host; name != ""; {
		if realm := c.first("domain_realm", name); realm != "" {
			return realm
		}
		if name[0] == '.' {
			name = name[1:]
		} else if dot := strings.IndexByte(name, '.'); dot >= 0 {
			name = name[dot:]
		} else {
			break
		}
	}
	return ""
}

// filePath returns the path in the name of a cache or a keytab, such as
// "FILE:/tmp/krb5cc_%{uid}". It fails for kinds that are not kept in a file.
func filePath(name string) (path string, ok bool) {
	uid := strconv.Itoa(os.Getuid())
	name = strings.NewReplacer("%{uid}", uid, "%{euid}", uid, "%{USERID}", uid, "%{TEMP}", os.TempDir()).Replace(name)
	kind, path, found := strings.Cut(name, ":")
	switch {
	case !found || len(kind) == 1 || strings.Contains(kind, "/"): // One letter is a drive.
		return name, true
	case kind == "DIR" && strings.HasPrefix(path, ":"):
		return path[1:], true
	case kind == "DIR":
		primary, _ := os.ReadFile(filepath.Join(path, "primary")) // There is none until a second cache is made.
		return filepath.Join(path, cmp.Or(strings.TrimSpace(string(primary)), "tkt")), true
	}
	return path, kind == "FILE" || kind == "WRFILE"
}
