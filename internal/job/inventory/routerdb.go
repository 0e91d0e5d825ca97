package inventory

import (
	"errors"
	"slices"
	"strings"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/files"
)

func looksLikeRouterDB(text string) bool {
	line, _, _ := strings.Cut(firstEntry(text), "#")
	line = strings.TrimRight(trim(line), ";")
	_, _, notAddress := endpoint.SplitAddress(line)
	_, last, _ := strings.Cut(line, ":")
	return strings.Contains(line, ";") ||
		notAddress != nil && strings.Trim(last, "0123456789") != "" && !strings.ContainsAny(line[:len(line)-len(last)], " ,\t[")
}

// routerFields splits a line at semicolons, or else at colons.
func routerFields(line string) (fields []string, delimiter string) {
	delimiter = ":"
	if before, _, found := strings.Cut(line, ";"); found {
		if _, _, err := endpoint.SplitAddress(trim(before)); err == nil {
			delimiter = ";"
		}
	}
	fields = strings.SplitN(line, delimiter, maxColumns)
	for at, field := range fields {
		fields[at] = trim(field)
	}
	return fields, delimiter
}

// isRANCID reports whether some line has a state as its third field.
func isRANCID(text string) bool {
	states := []string{"up", "down", "decommissioned", "retired", "disabled", "ignore"}
	for _, line := range entries(text) {
		if fields, _ := routerFields(line); len(fields) > 2 && slices.Contains(states, strings.ToLower(fields[2])) {
			return true
		}
	}
	return false
}

// routerDB reads RANCID's HOST;TYPE;STATE[;COMMENT], also with colons, and without its config,
// Oxidized's NAME[:ADDRESS][:PORT]:MODEL[:USERNAME[:PASSWORD[:ENABLE]]].
type routerDB struct {
	*reading
	isRANCID bool
	seen     map[string]bool // RANCID's routers, whatever their state
}

func (in *reading) readRouterDB(file files.Text) error {
	h, err := newHeader([]string{"name", "host", "port", "platform", "username", "password", "enable"})
	if err != nil {
		return err
	}
	db := routerDB{in, isRANCID(file.Text), map[string]bool{}}
	if in.format = "a router.db"; db.isRANCID {
		in.format = "RANCID"
	}
	for number, line := range entries(file.Text) {
		if line[0] == ';' { // a comment, to RANCID
			continue
		}
		if cells, err := db.cells(line); cells != nil || err != nil {
			if err := in.emit(row{line: number, header: h, cells: cells}, err); err != nil {
				return err
			}
		}
	}
	return nil
}

// cells returns none for a router that RANCID would leave alone.
func (db routerDB) cells(line string) ([]string, error) {
	const advice = "if that is wrong, name the columns with --columns"
	fields, delimiter := routerFields(line)
	if delimiter == ":" && len(fields) > 1 && (strings.HasPrefix(fields[1], "//") || strings.Contains(fields[1], "@")) {
		_, _, err := endpoint.SplitAddress(line) // It is a URL or USER:PASSWORD@HOST, of which no field may be shown.
		return nil, err
	}
	take := func() (field string) {
		if len(fields) > 0 {
			field, fields = fields[0], fields[1:]
		}
		return field
	}
	nextIsPort := func() bool { return len(fields) > 1 && fields[0] != "" && strings.Trim(fields[0], "0123456789") == "" }
	isPlatform := db.inv.knowsPlatform

	name, host, port := "", take(), ""
	if len(fields) > 1 && !nextIsPort() && !isPlatform(fields[0]) && (endpoint.IsIP(fields[0]) || isPlatform(fields[1])) {
		if name, host = host, take(); endpoint.IsIP(name) && !endpoint.IsIP(host) {
			name, host = host, name
			db.inv.warnf("%s: the address is taken to stand before the name; %s", db.source, advice)
		}
	}
	if nextIsPort() {
		port = take()
	}
	cells := []string{name, host, port, take(), "", "", ""}
	hasState := len(fields) > 0
	third := take()
	if state := strings.ToLower(third); db.isRANCID || state == "up" || state == "down" || hasState && delimiter == ";" && name == "" {
		if !db.isUp(strings.ToLower(name+";"+host+";"+port), state) {
			return nil, nil
		}
		return cells, nil
	}
	login := cells[4:]
	login[0], login[1], login[2] = third, take(), take()
	if !allEmpty(fields) {
		return nil, errors.New("too many fields; name them with --columns, or if a password holds a colon, use CSV or YAML")
	}
	if login[0] != "" && login[0] != "nil" && login[1] == "" {
		db.inv.warnf("%s: the field after the model is taken for a user name, not a group or a state; %s", db.source, advice)
	}
	if dropNils(login); login[2] == "true" || login[2] == "false" { // whether to enable, without a secret
		login[2] = ""
	}
	return cells, nil
}

// isUp follows RANCID: only the first line for a router counts, and only if it says "up".
func (db routerDB) isUp(router, state string) bool {
	switch {
	case db.seen[router]:
		db.inv.warnf("%s: %.128s is there twice, and as in RANCID the first line counts", db.source, strings.Trim(router, ";"))
		return false
	case state != "up" && state != "down": // The state is not shown, since it may be part of a login.
		db.inv.warnf(`%s: as in RANCID, routers whose third field is not "up" are left out`, db.source)
	}
	db.seen[router] = true
	return state == "up"
}

// dropNils empties the cells that hold Oxidized's word for no value.
func dropNils(cells []string) {
	for at, cell := range cells {
		if cell == "nil" {
			cells[at] = ""
		}
	}
}
