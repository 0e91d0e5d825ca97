package transport

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/conn/endpoint"
)

// maxIncludes is how many files one lookup may include, which also ends a loop of them.
const maxIncludes = 256

// hostConfig is what ssh_config(5) says about one host. As for ssh(1), the first value of a keyword holds.
type hostConfig struct {
	alias, givenUser string // what the host was called, and the user that was named

	hostName, user, proxyJump string
	port                      int
	identityFiles             []string

	includes int
}

// lookUpHost reads the file that options name. The error is for a file that has a say
// about this host and cannot be followed.
func lookUpHost(options endpoint.SSH, alias, user string) (hostConfig, error) {
	c := hostConfig{alias: alias, givenUser: user}
	if options.Config == "none" {
		return c, nil
	}
	err := c.include(expandHome(cmp.Or(options.Config, "~/.ssh/config")))
	if errors.Is(err, fs.ErrNotExist) && options.Config == "" {
		err = nil
	}
	if err != nil {
		return hostConfig{alias: alias, givenUser: user}, err
	}
	return c, nil
}

func (c *hostConfig) host() string { return cmp.Or(c.hostName, c.alias) }

func (c *hostConfig) remoteUser() string { return cmp.Or(c.givenUser, c.user, LocalUser()) }

func (c *hostConfig) include(path string) error {
	if c.includes++; c.includes > maxIncludes {
		return fmt.Errorf("more than %d files are included", maxIncludes)
	}
	text, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	return c.read(path, string(text))
}

func (c *hostConfig) read(path, text string) error {
	applies := true
	for i, line := range strings.Split(text, "\n") {
		switch keyword, args := splitConfigLine(line); {
		case keyword == "host":
			applies = matchesList(args, c.alias)
		case keyword == "match":
			applies = c.matches(args)
		case applies && len(args) > 0:
			if err := c.set(keyword, args); err != nil {
				if keyword == "include" && c.includes > maxIncludes {
					return err // The place would be repeated for each turn of a loop.
				}
				return fmt.Errorf("%s:%d: %v", path, i+1, err) //nolint:errorlint // A missing include is not a missing file.
			}
		}
	}
	return nil
}

// set ignores the keywords that teltool has no use for.
func (c *hostConfig) set(keyword string, args []string) (err error) {
	switch value := args[0]; {
	case keyword == "include":
		return c.includeAll(args)
	case keyword == "identityfile":
		c.identityFiles = append(c.identityFiles, value)
	case keyword == "user":
		c.user = cmp.Or(c.user, value)
	case keyword == "port" && c.port == 0:
		c.port, err = endpoint.ParsePort(value)
	case keyword == "hostname" && c.hostName == "":
		c.hostName, _, err = endpoint.SplitAddress(strings.NewReplacer("%%", "%", "%h", c.alias).Replace(value))
	case keyword == "proxyjump" && c.proxyJump == "":
		c.proxyJump = value
	case keyword == "proxycommand" && c.proxyJump == "":
		if c.proxyJump = "none"; value != "none" {
			err = errors.New("ProxyCommand is not supported; use ProxyJump, or via")
		}
	}
	return err
}

func (c *hostConfig) includeAll(patterns []string) error {
	for _, pattern := range patterns {
		if pattern = expandHome(pattern); !filepath.IsAbs(pattern) {
			pattern = expandHome("~/.ssh/" + pattern)
		}
		paths, err := filepath.Glob(pattern)
		for i := 0; err == nil && i < len(paths); i++ {
			err = c.include(paths[i])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// matches decides a Match line. One that needs a command to be run, or a second pass, never applies.
func (c *hostConfig) matches(criteria []string) bool {
	if len(criteria) == 1 {
		return strings.EqualFold(criteria[0], "all")
	}
	for pair := range slices.Chunk(criteria, 2) {
		criterion, negated := strings.CutPrefix(strings.ToLower(pair[0]), "!")
		patterns, subject := pair[len(pair)-1], ""
		switch criterion {
		case "host":
			patterns, subject = strings.ToLower(patterns), strings.ToLower(c.host())
		case "originalhost":
			patterns, subject = strings.ToLower(patterns), strings.ToLower(c.alias)
		case "user":
			subject = c.remoteUser()
		case "localuser":
			subject = LocalUser()
		}
		if subject == "" || matchesList(strings.Split(patterns, ","), subject) == negated {
			return false
		}
	}
	return len(criteria) > 0
}

// expand replaces the tokens in the value of IdentityFile or ProxyJump.
func (c *hostConfig) expand(value string, port int) string {
	return strings.NewReplacer("%%", "%", "%d", filepath.Clean(expandHome("~/")), "%h", c.host(), "%n", c.alias,
		"%p", fmt.Sprint(port), "%r", c.remoteUser(), "%u", LocalUser()).Replace(value)
}

// splitConfigLine reads "Keyword value", or "Keyword=value", with quotes and a comment.
func splitConfigLine(line string) (keyword string, args []string) {
	const blanks = " \t\r"
	line = strings.TrimLeft(line, blanks)
	end := strings.IndexAny(line, blanks+"=")
	if end < 0 {
		return strings.ToLower(line), nil
	}
	rest := strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(line[end:], blanks), "="), blanks)
	for ; rest != "" && rest[0] != '#'; rest = strings.TrimLeft(rest, blanks) {
		var word []byte
		for quote := byte(0); rest != "" && (quote != 0 || !strings.Contains(blanks, rest[:1])); rest = rest[1:] {
			switch next := rest[0]; {
			case quote != 0 && next == quote:
				quote = 0
			case quote == 0 && (next == '"' || next == '\''):
				quote = next
			default:
				word = append(word, next)
			}
		}
		args = append(args, string(word))
	}
	return strings.ToLower(line[:end]), args
}
