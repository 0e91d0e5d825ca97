package collect

import (
	"context"
	"maps"
	"strings"

	"github.com/teltool/teltool/internal/fault"
)

const (
	// switchedOff is what a device says in place of a table when a feature is off.
	switchedOff pattern = `.*\b(LLDP|CDP|service|subsystem)\b.* (not (enabled|running|configured)|disabled)\b`
	// hasAddress finds what may be a MAC or IP address, even in a form that no layout knows.
	hasAddress pattern = `.*([[:xdigit:]]+([-.:][[:xdigit:]]+){3}|[[:xdigit:]]{4}[-.:][[:xdigit:]]{4}|[[:xdigit:]]{12})`
	// countsEntries finds a line that says that the table is not empty.
	countsEntries pattern = `Total[^\d\n]*[1-9]|.* (has|detected) [1-9]\d* (LLDP )?neighbor`
)

// A layout describes the output of a command that lists things, one on each line or in each section.
type layout struct {
	commands []string // the first that the device accepts is used

	rows      []pattern // a line that starts a row
	details   []pattern // a later line, with more fields for that row
	continued pattern   // a line that goes on with the last row's list of interfaces
	group     pattern   // a line whose fields are for all rows up to the next such line
	protocol  string    // of neighbors, unless a line names it

	// The rest is the evidence that no row was missed or misread.
	data     pattern  // a line that must have matched one of the above
	ignored  pattern  // except for these, such as an ARP request that had no answer
	required []string // fields that every row has
	empty    pattern  // a heading or a remark, without which "no rows" is not believed
	silent   bool     // an empty table is no output at all

	// complete, if set, fills in what the command leaves out.
	complete func(ctx context.Context, d Device, rows []Row) error
}

func (l *layout) collect(ctx context.Context, d Device) ([]Row, error) {
	command, output, err := d.runFirst(ctx, l.commands)
	if err != nil {
		return nil, err
	}
	rows, err := l.read(command, output)
	if err == nil && l.complete != nil {
		err = l.complete(ctx, d, rows)
	}
	if err != nil {
		return nil, err
	}
	for at, row := range rows {
		for _, field := range l.required {
			if row[field] == "" {
				return nil, notUnderstood(command, "entry %d has no %s", at+1, field)
			}
		}
	}
	return rows, nil
}

func (l *layout) read(command, output string) (rows []Row, err error) {
	group, row, ignoredAny := Row{}, Row{}, false
	for number, line := range strings.Split(output, "\n") {
		line = strings.TrimRight(line, " \t\r")
		switch found := (Row{}); {
		case l.group != "" && l.group.fill(found, line):
			group, row = found, Row{}
		case fillFirst(l.rows, found, line):
			row = Row{"protocol": l.protocol}
			maps.Copy(row, group)
			maps.Copy(row, found)
			rows = append(rows, row)
		case len(rows) > 0 && l.continued != "" && l.continued.fill(found, line):
			row["interface"] += "," + found["interface"]
		case len(row) > 0 && fillFirst(l.details, row, line):
		case l.ignored.matches(line):
			ignoredAny = true
		case l.data.matches(line):
			return nil, notUnderstood(command, "line %d is %.200q", number+1, line)
		}
	}
	if len(rows) > 0 || ignoredAny {
		return rows, nil
	}
	return nil, l.checkEmpty(command, output)
}

// checkEmpty returns nil if output, in which no row was found, shows that there are none.
func (l *layout) checkEmpty(command, output string) error {
	// Junos names its routing engine, as in {master:0}, before each prompt.
	blank := strings.TrimSpace(compiled(`\{[\w:]+\}$`).ReplaceAllString(output, "")) == ""
	switch {
	case switchedOff.matches(output):
		return fault.Errorf(fault.Command, "%s: %.200s", command, strings.TrimSpace(compiled(switchedOff+`.*`).FindString(output)))
	case blank && l.silent, l.empty.matches(output) && !countsEntries.matches(output):
		return nil
	case blank:
		return notUnderstood(command, "it is empty")
	}
	return notUnderstood(command, "no entry was found in the text that starts %.200q", firstLine(output))
}
