package shellfile

import (
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
)

// A listing is what ls -ln says of a file. Small systems have no stat(1).
type listing struct {
	kind  byte // '-' for a regular file, 'd' for a folder, 'l' for a symbolic link
	mode  uint32
	owner string // as chown takes it
	size  int64
}

var listingLine = pattern.Lazy(`^[-a-z][-rwxsStT]{9}\S* +\d+ +\d+ +\d+ +\d`)

func parseListing(output string) (l listing, found bool) {
	for line := range strings.Lines(output) {
		if !listingLine.MatchString(line) {
			continue
		}
		fields := strings.Fields(line)
		l = listing{kind: line[0], owner: fields[2] + ":" + fields[3]}
		l.size, _ = strconv.ParseInt(fields[4], 10, 64) // A device has numbers of another form, and no size.
		for i, flag := range line[1:10] {
			if strings.ContainsRune("rwxst", flag) {
				l.mode |= 0o400 >> i
			}
			if strings.ContainsRune("sStT", flag) {
				l.mode |= 0o4000 >> (i / 3)
			}
		}
		return l, true
	}
	return listing{}, false
}

// list returns the listing of $_tf, or what ls said instead.
func (s *shell) list(flags string) (l listing, found bool, said string, err error) {
	said, _, err = s.try(Command{Text: `\ls ` + flags + ` "$_tf"`}) // The backslash passes over an alias.
	l, found = parseListing(said)
	return l, found, said, err
}
