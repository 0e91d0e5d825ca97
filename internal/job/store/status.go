package store

import (
	"cmp"
	"maps"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/job/page"
)

// Health is the worst that is known of a device's backups.
type Health string

// The values of Health, the worst first.
const (
	Failing  Health = "failing"  // its last attempt failed
	Missing  Health = "missing"  // it has no file
	Stale    Health = "stale"    // its last success is too long ago
	Unlisted Health = "unlisted" // it is no longer in the inventory
	Healthy  Health = "ok"
)

// Healths returns every Health, the worst first.
func Healths() []Health { return []Health{Failing, Missing, Stale, Unlisted, Healthy} }

// A Status is the state of one device's backups.
type Status struct {
	Name   string `json:"name"`
	Health Health `json:"status"`
	Record
}

// filesByDevice lists the folder. Where no record has the device's name, it is read from that of the file.
func (f Folder) filesByDevice(records map[string]Record) (map[string]string, error) {
	recorded := make(map[string]string, len(records))
	for device := range records {
		recorded[f.file(device)] = device
	}
	entries, err := os.ReadDir(f.Dir)
	found := make(map[string]string, len(entries))
	for _, entry := range entries {
		stem, isBackup := strings.CutSuffix(entry.Name(), f.Extension)
		if !isBackup || entry.IsDir() || strings.HasPrefix(entry.Name(), ".") {
			continue
		}
		if device, _ := url.PathUnescape(stem); f.file(device) == entry.Name() {
			stem = device
		}
		found[cmp.Or(recorded[entry.Name()], stem)] = entry.Name()
	}
	return found, err
}

// Devices returns the names of the devices that now have a file, sorted.
func (s *Snapshot) Devices() []string { return slices.Sorted(maps.Keys(s.files)) }

// Record returns what is remembered of a device, which may be nothing.
func (s *Snapshot) Record(device string) Record { return s.records[device] }

// Statuses returns the state of every device that has a file or a record, the worst
// first. If listed is not empty, it is the inventory, and its devices are included.
func (f Folder) Statuses(listed []string, staleBefore time.Time) ([]Status, error) {
	records, err := f.readRecords()
	if err != nil {
		return nil, err
	}
	inInventory := map[string]bool{}
	for _, device := range listed {
		if inInventory[device] = true; records[device] == (Record{}) {
			records[device] = Record{}
		}
	}
	stored, err := f.filesByDevice(records)
	for device, file := range stored {
		record := records[device]
		if info, err := os.Stat(filepath.Join(f.Dir, file)); err == nil {
			// Before there was a state, the file's time is all that is known.
			written := info.ModTime().UTC().Truncate(time.Second)
			record.LastSuccess, record.LastChange = cmp.Or(record.LastSuccess, written), cmp.Or(record.LastChange, written)
		}
		records[device] = record
	}

	var statuses []Status
	for device, record := range records {
		if len(listed) > 0 {
			record.Unlisted = !inInventory[device]
		}
		if hasFile := stored[device] != ""; hasFile || !record.Unlisted { // Removing the file retires an unlisted device.
			statuses = append(statuses, Status{device, record.health(hasFile, staleBefore), record})
		}
	}
	order := Healths()
	slices.SortFunc(statuses, func(a, b Status) int {
		return cmp.Or(slices.Index(order, a.Health)-slices.Index(order, b.Health), page.CompareNames(a.Name, b.Name))
	})
	return statuses, err
}

func (r Record) health(hasFile bool, staleBefore time.Time) Health {
	switch {
	case r.Unlisted: // Nobody tries it any more, so the rest is no news.
		return Unlisted
	case r.Failures > 0:
		return Failing
	case !hasFile:
		return Missing
	case r.LastSuccess.Before(staleBefore):
		return Stale
	}
	return Healthy
}
