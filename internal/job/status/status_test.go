package status

import (
	"strings"
	"testing"
	"time"

	"github.com/teltool/teltool/internal/job/store"
)

func TestEachFormTellsOfAFailingDevice(t *testing.T) {
	now := time.Date(2026, 3, 10, 12, 0, 0, 0, time.UTC)
	failing := store.Record{
		LastSuccess: now.AddDate(0, 0, -8), Failures: 7, FailingSince: now.AddDate(0, 0, -7),
		LastError: store.Failure{Kind: "auth", Message: "refused\x1b\nmore"},
	}
	r := Report{Now: now, Devices: []store.Status{{Name: `a"b`, Health: store.Failing, Record: failing}, {Name: "fine", Health: store.Healthy}}}
	for got, want := range map[string]string{
		r.Table(false):    "a\"b     failing  8 days ago   never        7 failures since 2026-03-03 12:00: auth: refused\\x1b\n",
		r.Summary():       "2 devices: 1 failing, 1 ok",
		r.JSON():          `{"name":"fine","status":"ok"}` + "\n",
		r.Prometheus():    `teltool_backup_failures{device="a\"b"} 7` + "\n",
		r.Page().Headline: "1 of 2 backups needs attention",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("wanted %q in\n%s", want, got)
		}
	}
}
