package collect

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/peertest"
)

// play collects a table from a device that has some answers and refuses the rest. It returns
// a line for each row, warning and error.
func play(t testing.TB, platformName, tableName string, answer func(command string) (string, bool)) string {
	table, err := Find(tableName)
	peertest.Check(t, err)
	var text strings.Builder
	rows, err := table.Collect(t.Context(), Device{
		Platforms: []string{platformName}, PromptName: "admin@edge",
		Warn: func(warning string) { text.WriteString("warning: " + warning + "\n") },
		Run: func(_ context.Context, command string) (string, error) {
			if output, known := answer(command); known {
				return output, nil
			}
			return "", fault.Errorf(fault.Command, "no %s", command)
		},
	})
	for _, row := range rows {
		var cells []string
		for _, column := range table.Columns {
			cells = append(cells, row[column])
		}
		text.WriteString(strings.Join(cells, "|") + "\n")
	}
	if err != nil {
		text.WriteString(string(fault.KindOf(err)) + ": " + err.Error() + "\n")
	}
	return text.String()
}

// In testdata, each "-- = PLATFORM TABLE --" has the result of the commands since the one before.
func TestOutputs(t *testing.T) {
	archive, err := txtar.ParseFile("testdata/outputs.txtar")
	peertest.Check(t, err)
	answers := map[string]string{}
	for _, file := range archive.Files {
		words := strings.Fields(file.Name)
		if words[0] != "=" {
			answers[file.Name] = string(file.Data)
			continue
		}
		got := play(t, words[1], words[2], func(command string) (string, bool) {
			output, known := answers[command]
			return output, known
		})
		if got != string(file.Data) {
			t.Errorf("%s: got\n%swant\n%s", file.Name, got, file.Data)
		}
		clear(answers)
	}
}

func eachTable(use func(platformName, tableName string)) {
	for name := range factSources() {
		use(name, "facts")
	}
	for name, v := range vendors() {
		for table := range v.layouts {
			use(name, table)
		}
	}
}

func TestStrangeOutputIsNeverAnEmptyTable(t *testing.T) {
	eachTable(func(platformName, tableName string) {
		for _, output := range []string{"Something else entirely", "Mac Address Table\nIP ARP Table\n1 02005e005301 7"} {
			if got := play(t, platformName, tableName, func(string) (string, bool) { return output, true }); !strings.HasPrefix(got, "parse: ") {
				t.Errorf("%s of %s, from %q: %q", tableName, platformName, output, got)
			}
		}
	})
}

func TestEveryPlatformExistsAndEveryFieldIsAColumn(t *testing.T) {
	check := func(name string, patterns []pattern, fields []string) {
		if definition, err := platform.Load(name); err != nil || definition.Name != name {
			t.Errorf("%s is no platform's name: %v", name, err)
		}
		for _, p := range patterns {
			for _, field := range compiled(p).SubexpNames() {
				if field != "" && !slices.Contains(fields, field) {
					t.Errorf("%s: %s has the unknown field %s", name, p, field)
				}
			}
		}
	}
	for name, sources := range factSources() {
		for _, s := range sources {
			check(name, s.patterns, Tables()[0].Columns)
		}
	}
	for name, v := range vendors() {
		for _, table := range Tables()[1:] {
			if v.layouts[table.Name] == nil {
				t.Errorf("%s lacks %s", name, table.Name)
			}
			for _, l := range v.layouts[table.Name] {
				patterns := slices.Concat(l.rows, l.details, []pattern{l.continued, l.group, l.data, l.ignored, l.empty})
				check(name, patterns, append(table.Columns, "prefix", "line", "admin", "flags"))
			}
		}
	}
}

func TestABrokenConnectionIsNoMissingFact(t *testing.T) {
	closed := fault.Errorf(fault.Closed, "gone")
	_, err := Tables()[0].Collect(t.Context(), Device{
		Platforms: []string{"mine", "juniper_junos"},
		Run: func(_ context.Context, command string) (string, error) {
			if command == "show version" {
				return "Junos: 21.4R3", nil
			}
			return "", closed
		},
	})
	if !errors.Is(err, closed) {
		t.Errorf("got %v", err)
	}
}

func TestUptime(t *testing.T) {
	for text, want := range map[string]int64{
		"1 year, 2 weeks, 3 days, 4 hours, 5 minutes": 382*day + 4*hour + 5*minute, "1 hour and 5 minutes": 3900,
		"6w5d11h55m45s": 47*day + 11*hour + 55*minute + 45, "2 day(s), 1 second(s)": 2*day + 1, "22w0d 19:16": 154*day + 19*hour + 16*minute,
		"70,03:16:47": 70*day + 3*hour + 16*minute + 47, "4:04:14:10": 4*day + 4*hour + 14*minute + 10, "8 days, 11:00:01.5": 8*day + 11*hour + 1,
		"3 day - 1 hour - 2 min": 3*day + hour + 2*minute, "1 days, 00h:01m:02s": day + 62, "1d 24.640s": day + 24, "120.75": 120,
		"2 hours, under a minute": 2 * hour, "": -1, "long": -1, "3 fortnights": -1, "2 days or so": -1,
	} {
		if got, understood := uptimeSeconds(text); understood != (want >= 0) || understood && got != want {
			t.Errorf("%q: got %d and %v, want %d", text, got, understood, want)
		}
	}
}

func FuzzCollect(f *testing.F) {
	f.Add(uint8(0), "   1    0000.5e00.5301    DYNAMIC     Gi1/1,\n                          Gi1/2")
	f.Add(uint8(3), "Local Intf: Gi1\nChassis id: 1\nr1 uptime is 1:2")
	names := slices.Sorted(maps.Keys(factSources()))
	withTables := slices.Sorted(maps.Keys(vendors()))
	f.Fuzz(func(t *testing.T, choice uint8, output string) {
		answer := func(string) (string, bool) { return output, true }
		if play(t, names[int(choice)%len(names)], "facts", answer) == "" {
			t.Error("there are neither facts nor an error")
		}
		for _, table := range Names()[1:] {
			play(t, withTables[int(choice)%len(withTables)], table, answer)
		}
	})
}
