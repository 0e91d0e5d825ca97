package rollout

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/driver/platform"
	"github.com/teltool/teltool/internal/files"
	"github.com/teltool/teltool/internal/job/changefile"
	"github.com/teltool/teltool/internal/job/inventory"
	"github.com/teltool/teltool/internal/job/store"
)

// Backups are the configurations that devices are to be restored to.
type Backups struct {
	folder   store.Folder
	snapshot *store.Snapshot
	loaded   map[*inventory.Device]store.Backup
}

// OpenBackups returns those in dir, as they were at a revision, a date or an age, or else as they are.
func OpenBackups(dir, when string) (*Backups, error) {
	folder := store.Backups(dir)
	snapshot, err := folder.At(when)
	return &Backups{folder, snapshot, map[*inventory.Device]store.Backup{}}, err
}

// Load reads a device's backup, and refuses one that must not be sent. Where the device's
// platform is known, it is given to rules too.
func (b *Backups) Load(d *inventory.Device, rules func(*platform.Definition) error) error {
	backup, err := b.snapshot.Backup(d.Name)
	if err != nil {
		return fmt.Errorf("%s: %w", d.Place(), err)
	}
	file, err := files.DecodeText(b.folder.Path(d.Name), []byte(backup.Text)) // An editor may have saved it.
	if err != nil {
		return err
	}
	if file.Guess == "" { // Otherwise the bytes are the device's own.
		backup.Text = file.Text
	}
	b.loaded[d] = backup
	if err := changefile.CheckNotRedacted(file.Name, strings.Lines(backup.Text)); err != nil || platform.IsAuto(d.Platform) {
		return err
	}
	definition, err := platform.Load(d.Platform)
	if err == nil {
		err = cmp.Or(b.fits(d, definition), rules(definition))
	}
	if err != nil {
		return fmt.Errorf("%s: for %s: %w", d.Place(), d.Name, err)
	}
	return nil
}

// Text returns the backup of a device that has been loaded.
func (b *Backups) Text(d *inventory.Device) string { return b.loaded[d].Text }

// Fits is the check that Load leaves out, for a device whose platform has since been detected.
func (b *Backups) Fits(d *inventory.Device, detected string) error {
	if !platform.IsAuto(d.Platform) {
		return nil
	}
	definition, err := platform.Load(detected)
	if err != nil {
		return err
	}
	return b.fits(d, definition)
}

func (b *Backups) fits(d *inventory.Device, definition *platform.Definition) error {
	backup, path := b.loaded[d], b.folder.Path(d.Name)
	if other := otherPlatform(backup, definition); other != "" {
		return fmt.Errorf("%s is a backup of platform %s, not of %s", path, other, definition.Name)
	}
	if _, err := definition.BackupTree(backup.Text); err != nil {
		return fmt.Errorf("%s: %s", path, definition.Syntax.Redact(err.Error()))
	}
	return nil
}

// otherPlatform returns the platform that a backup is of, if that is known not to be own.
// The text goes before the store's record, which is of the latest backup only.
func otherPlatform(backup store.Backup, own *platform.Definition) string {
	if own.Rollout.Signature.MatchAnyLine(backup.Text) {
		return ""
	}
	if recorded, err := platform.Load(backup.Platform); backup.Platform != "" && err == nil {
		if isRelated := own.Simulator != "" && own.Simulator == recorded.Simulator; recorded.Name != own.Name && !isRelated {
			return recorded.Name
		}
		return ""
	}
	all, _ := platform.All() // Those that cannot be read are no evidence.
	for _, other := range all {
		if other.Rollout.Signature.MatchAnyLine(backup.Text) {
			return other.Name
		}
	}
	return ""
}
