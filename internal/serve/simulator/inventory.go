package simulator

import (
	"bytes"
	"encoding/csv"
	"strconv"
)

// Inventory returns the fleet as a CSV file for the other commands.
func (f *Fleet) Inventory(overTLS bool) []byte {
	rows := [][]string{{"name", "host", "port", "platform", "username", "password", "enable"}}
	for _, t := range f.Targets() {
		rows = append(rows, []string{t.Name, t.Host, strconv.Itoa(t.Port), t.Platform, t.Username, t.Password, t.Enable})
	}
	if overTLS {
		rows[0] = append(rows[0], "telnet.tls")
		for i := 1; i < len(rows); i++ {
			rows[i] = append(rows[i], "true")
		}
	}
	var file bytes.Buffer
	_ = csv.NewWriter(&file).WriteAll(rows) // A buffer takes everything.
	return file.Bytes()
}
