package report

import "github.com/teltool/teltool/lua"

type (
	jsonChange struct {
		Applied    []jsonLine       `json:"applied"`
		Discarded  []jsonLine       `json:"discarded"`
		Uncertain  []jsonLine       `json:"uncertain"`
		Commands   []string         `json:"commands,omitempty"`
		Different  []jsonDifference `json:"different,omitempty"`
		Undone     []jsonDifference `json:"undone,omitempty"`
		NotUndone  []jsonDifference `json:"not_undone,omitempty"`
		RolledBack bool             `json:"rolled_back,omitempty"`
		Saved      bool             `json:"saved,omitempty"`
	}
	jsonLine struct {
		Line int    `json:"line"`
		Text string `json:"text"`
	}
	jsonDifference struct {
		Kind    string   `json:"kind"`
		Section []string `json:"section,omitempty"`
		Text    string   `json:"text"`
	}
)

func newJSONChange(c *lua.Change) *jsonChange {
	if c == nil {
		return nil
	}
	return &jsonChange{
		jsonLines(c.Applied), jsonLines(c.Discarded), jsonLines(c.Uncertain), c.Commands,
		jsonDifferences(c.Different), jsonDifferences(c.Undone), jsonDifferences(c.NotUndone), c.RolledBack, c.Saved,
	}
}

func jsonLines(lines []lua.ChangeLine) []jsonLine {
	converted := make([]jsonLine, len(lines))
	for i, line := range lines {
		converted[i] = jsonLine(line)
	}
	return converted
}

func jsonDifferences(list []lua.Difference) (converted []jsonDifference) {
	for _, d := range list {
		converted = append(converted, jsonDifference(d))
	}
	return converted
}
