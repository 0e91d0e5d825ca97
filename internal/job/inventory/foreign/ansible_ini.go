package foreign

import (
	"errors"
	"net/netip"
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/files"
)

// IsAnsibleINI reports whether a text has a [group], or starts with a host that has a
// range or variables.
func IsAnsibleINI(text string) bool {
	first := true
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' || line[0] == ';' {
			continue
		}
		if _, _, isSection := cutSection(line); isSection {
			return true
		}
		pattern, rest := line, ""
		if at := strings.IndexAny(line, " \t"); at >= 0 {
			pattern, rest = line[:at], strings.TrimSpace(line[at:])
		}
		name, _, assigns := strings.Cut(rest, "=")
		assigns = assigns && !strings.ContainsAny(name, " \t#,;:") && strings.Count(pattern, ":") < 2
		if !strings.ContainsAny(pattern, ",;|#") && (first && assigns || strings.HasPrefix(rest, "ansible_") && assigns || hasRange(pattern)) {
			return true
		}
		first = false
	}
	return false
}

func hasRange(pattern string) bool {
	head, rest, _ := strings.Cut(pattern, "[")
	bounds, _, closed := strings.Cut(rest, "]")
	_, notIPv6 := netip.ParseAddr(bounds)
	return closed && strings.Contains(bounds, ":") && notIPv6 != nil && !strings.Contains(head, ":")
}

// cutSection reads [NAME] or [NAME:KIND].
func cutSection(line string) (name, kind string, isSection bool) {
	if line[0] != '[' {
		return "", "", false
	}
	inner, rest, closed := strings.Cut(line[1:], "]")
	_, notIPv6 := netip.ParseAddr(inner)
	name, kind, _ = strings.Cut(inner, ":")
	rest = strings.TrimSpace(rest)
	return name, kind, closed && notIPv6 != nil && name != "" && !strings.ContainsAny(inner, " \t\"") && (rest == "" || rest[0] == '#')
}

// ReadAnsibleINI reads an inventory in Ansible's INI syntax.
func (r *Reader) ReadAnsibleINI(file files.Text) error {
	a := r.newAnsible(file.Name)
	group, kind := a.group("ungrouped", 0), ""
	declared := map[string]bool{"all": true, "ungrouped": true}
	var used []*member
	number := 0
	for line := range strings.Lines(file.Text) {
		number++
		place := Place{file.Name, number}
		if line = strings.TrimSpace(line); line == "" || line[0] == '#' || line[0] == ';' {
			continue
		}
		if name, newKind, isSection := cutSection(line); isSection {
			if newKind != "" && newKind != "hosts" && newKind != "vars" && newKind != "children" {
				return place.errorf("a section is [GROUP], [GROUP:vars] or [GROUP:children]")
			}
			group, kind = a.group(name, number), newKind
			declared[name], used = declared[name] || kind != "vars", append(used, group)
			continue
		}
		switch kind {
		case "vars":
			name, value, assigns := strings.Cut(line, "=")
			if !assigns {
				return place.errorf("expected NAME=VALUE")
			}
			name = strings.TrimSpace(name)
			group.vars.assign(name, strings.TrimSpace(value), place)
			if text := group.vars[name][0].Text; text == strings.TrimSpace(value) && strings.Contains(text, " #") {
				a.warnf("%v: as in Ansible, the # and what follows are part of the value of %.128q; put a comment on a line of its own", place, name)
			}
		case "children":
			name, _, _ := strings.Cut(line, "#")
			child := a.group(strings.TrimSpace(name), number)
			child.parents, used = append(child.parents, group), append(used, child)
		default:
			if err := a.readHostLine(group, line, place); err != nil {
				return err
			}
		}
	}
	for _, group := range used {
		if !declared[group.name] {
			a.warnf("%v: the group %.128q has no section that lists its members", group.place, group.name)
		}
	}
	return a.emitHosts()
}

func (a *ansible) readHostLine(group *member, line string, place Place) error {
	words, err := splitShellWords(line)
	if err != nil {
		return place.errorf("%w", err)
	}
	vars := variables{}
	for _, word := range words[1:] {
		name, value, assigns := strings.Cut(word, "=")
		if !assigns && strings.Contains(line, "{{") {
			return place.errorf("teltool cannot read a Jinja template")
		} else if !assigns || name == "" { // The word is not shown, since it may be half a password.
			return place.errorf("expected a host and then NAME=VALUE, with no space round = and quotes round a value that has spaces")
		}
		vars.assign(name, value, place)
	}
	return a.addHosts(group, words[0], place.Line, vars)
}

func (vars variables) assign(name, value string, place Place) {
	vars[name] = Values{{Column: name, Text: pythonLiteral(value), Place: place}}
	markTemplates(vars[name])
}

// pythonLiteral does what Ansible does to an INI value: a string loses its quotes, and a
// string or a number may have a comment after it. All else stays as written.
func pythonLiteral(text string) string {
	if text == "" || text[0] != '"' && text[0] != '\'' {
		number, _, _ := strings.Cut(text, "#")
		if n, err := strconv.Atoi(strings.TrimSpace(number)); err == nil && strconv.Itoa(n) == strings.TrimSpace(number) {
			return strconv.Itoa(n)
		}
		return text
	}
	var value strings.Builder
	for rest := text[1:]; rest != ""; {
		if rest[0] == text[0] {
			if rest = strings.TrimSpace(rest[1:]); rest == "" || rest[0] == '#' {
				return value.String()
			}
			break
		}
		c, _, after, err := strconv.UnquoteChar(rest, text[0])
		if err != nil { // Python keeps an unknown escape.
			c, after = '\\', rest[1:]
		}
		value.WriteRune(c)
		rest = after
	}
	return text
}

// splitShellWords splits a line that starts with a word, as Python's shlex does.
func splitShellWords(line string) (words []string, err error) {
	var word []byte
	var quote byte
	inWord := false
	for at := 0; at < len(line) && (quote != 0 || line[at] != '#'); at++ {
		switch c := line[at]; {
		case c == '\\' && at+1 < len(line) && (quote == 0 || quote == '"' && (line[at+1] == '"' || line[at+1] == '\\')):
			at++
			word, inWord = append(word, line[at]), true
		case quote != 0 && c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote, inWord = c, true
		case quote != 0 || c != ' ' && c != '\t':
			word, inWord = append(word, c), true
		case inWord:
			words, word, inWord = append(words, string(word)), nil, false
		}
	}
	if quote != 0 {
		return nil, errors.New("a quote is never closed")
	}
	if inWord {
		words = append(words, string(word))
	}
	return words, nil
}
