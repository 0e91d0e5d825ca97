// Package status writes the state of a folder's backups for people, programs and Prometheus.
package status

import (
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/teltool/teltool/internal/job/report"
	"github.com/teltool/teltool/internal/job/store"
	"github.com/teltool/teltool/internal/text/printable"
)

// A Report is the state of a folder at one time.
type Report struct {
	Dir     string
	Now     time.Time
	Devices []store.Status
}

func (r Report) count(health store.Health) (n int) {
	for _, d := range r.Devices {
		if d.Health == health {
			n++
		}
	}
	return n
}

// Unhealthy counts the devices that need attention.
func (r Report) Unhealthy() int { return len(r.Devices) - r.count(store.Healthy) }

// Summary counts the devices by health, in one line.
func (r Report) Summary() string {
	var counts []string
	for _, health := range store.Healths() {
		if n := r.count(health); n > 0 {
			counts = append(counts, fmt.Sprint(n, " ", health))
		}
	}
	return strings.TrimSuffix(report.Plural(len(r.Devices), "device")+": "+strings.Join(counts, ", "), ": ")
}

// Table lists the devices that need attention or are not saved, or else all.
func (r Report) Table(all bool) string {
	var rows, aligned strings.Builder
	for _, d := range r.Devices {
		if all || d.Health != store.Healthy || d.Unsaved {
			fmt.Fprintf(&rows, "%s\t%s\t%s\t%s\t%s\n", printable.Line(d.Name), d.Health, r.ago(d.LastSuccess), r.ago(d.LastChange), printable.Line(r.remark(d)))
		}
	}
	if rows.Len() == 0 {
		return ""
	}
	columns := tabwriter.NewWriter(&aligned, 0, 0, 2, ' ', 0)
	fmt.Fprint(columns, "DEVICE\tSTATUS\tLAST BACKUP\tLAST CHANGE\tREMARK\n", rows.String())
	_ = columns.Flush() // A Builder cannot fail.
	return aligned.String()
}

func (r Report) remark(d store.Status) string {
	switch {
	case d.Health == store.Failing:
		message, _, _ := strings.Cut(d.LastError.Message, "\n")
		return fmt.Sprintf("%s since %s: %s: %.200s", report.Plural(d.Failures, "failure"), d.FailingSince.In(r.Now.Location()).Format("2006-01-02 15:04"), d.LastError.Kind, message)
	case d.Health == store.Unlisted:
		return "no longer in the inventory; remove its file to retire it"
	case d.Health == store.Missing:
		return "it has no file"
	case d.Unsaved:
		return "the running configuration is not saved"
	case d.LastAttempt.IsZero():
		return "no attempt is recorded, so the times are those of its file"
	case d.Health == store.Stale:
		return "no backup has been tried since"
	}
	return ""
}

func (r Report) ago(then time.Time) string {
	const day = 24 * time.Hour
	switch age := r.Now.Sub(then); {
	case then.IsZero():
		return "never"
	case age < time.Minute:
		return "just now"
	case age < time.Hour:
		return report.Plural(int(age/time.Minute), "minute") + " ago"
	case age < 2*day:
		return report.Plural(int(age/time.Hour), "hour") + " ago"
	default:
		return report.Plural(int(age/day), "day") + " ago"
	}
}

// JSON returns one line for each device.
func (r Report) JSON() string {
	var text strings.Builder
	encoder := json.NewEncoder(&text)
	for _, d := range r.Devices {
		d.LastError.Message = printable.Text(d.LastError.Message)
		_ = encoder.Encode(d) // Neither the value nor the writer can fail.
	}
	return text.String()
}

// Prometheus returns gauges in the text format. A time that never was is 0.
func (r Report) Prometheus() string {
	var text strings.Builder
	describe := func(name, help string) {
		fmt.Fprintf(&text, "# HELP teltool_backup_%s %s\n# TYPE teltool_backup_%[1]s gauge\n", name, help)
	}
	describe("devices", "Devices by the state of their backups.")
	for _, health := range store.Healths() {
		fmt.Fprintf(&text, "teltool_backup_devices{status=%q} %d\n", health, r.count(health))
	}
	escape := strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace
	gauge := func(name, help string, value func(store.Status) int64) {
		describe(name, help)
		for _, d := range r.Devices {
			fmt.Fprintf(&text, "teltool_backup_%s{device=\"%s\"} %d\n", name, escape(printable.Line(d.Name)), value(d))
		}
	}
	one := map[bool]int64{true: 1}
	gauge("ok", "Whether the device's backups need no attention.", func(d store.Status) int64 { return one[d.Health == store.Healthy] })
	gauge("failures", "Failed attempts since the last success.", func(d store.Status) int64 { return int64(d.Failures) })
	gauge("unsaved", "Whether the running configuration differed from the saved one.", func(d store.Status) int64 { return one[d.Unsaved] })
	gauge("last_attempt_timestamp_seconds", "When a backup was last tried.", func(d store.Status) int64 { return max(0, d.LastAttempt.Unix()) })
	gauge("last_success_timestamp_seconds", "When a backup last succeeded.", func(d store.Status) int64 { return max(0, d.LastSuccess.Unix()) })
	gauge("last_change_timestamp_seconds", "When a backup last found a change.", func(d store.Status) int64 { return max(0, d.LastChange.Unix()) })
	return text.String()
}
