package main

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/store"
	"github.com/teltool/teltool/lua"
)

// unknownHost stands in where no record has a device's address. The name can never resolve.
const unknownHost = "unknown.invalid"

// storedFleet is the devices of test --offline.
type storedFleet struct {
	dir        string
	snapshot   *store.Snapshot
	recognizer *platform.Recognizer
}

// list is the inventory, where the user names none.
func (s storedFleet) list(inv *inventory.Inventory) error {
	for _, name := range s.snapshot.Devices() {
		record := s.snapshot.Record(name)
		if _, err := platform.Load(record.Platform); err != nil {
			record.Platform = "" // --platform may name the file that it came from.
		}
		if err := inv.Add(s.dir, []string{"name", "host", "platform"}, []string{name, cmp.Or(record.Host, unknownHost), record.Platform}); err != nil {
			return err
		}
	}
	if len(inv.Devices) == 0 {
		return fmt.Errorf("%s holds no backups", s.dir)
	}
	return nil
}

func (s storedFleet) backup(d *inventory.Device) (*lua.Backup, error) {
	stored, err := s.snapshot.Backup(d.Name)
	if err != nil {
		return nil, err
	}
	name := d.Platform
	if platform.IsAuto(name) {
		if _, err := platform.Load(stored.Platform); stored.Platform != "" && err != nil {
			return nil, fmt.Errorf("this backup was made with the platform %q, which is not found; name its file with --platform or -i", stored.Platform)
		}
		name = cmp.Or(stored.Platform, s.recognizer.Platform(stored.Text))
	}
	if name == "" {
		return nil, errors.New("the platform of this backup is neither recorded nor recognised; give it with --platform or -i")
	}
	return &lua.Backup{Text: stored.Text, Platform: name}, nil
}
