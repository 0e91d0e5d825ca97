package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"time"

	"github.com/teltool/teltool/internal/files"
)

const stateVersion = 1

var errDamagedState = errors.New("the file is damaged")

// A Record is what the store remembers of one device.
type Record struct {
	Host     string `json:"host,omitempty"`
	Platform string `json:"platform,omitempty"`

	LastAttempt time.Time `json:"last_attempt,omitzero"`
	LastSuccess time.Time `json:"last_success,omitzero"`
	LastChange  time.Time `json:"last_change,omitzero"`
	LastError   Failure   `json:"last_error,omitzero"`
	// Failures counts the attempts since the last success, of which the first was at FailingSince.
	Failures     int       `json:"failures,omitempty"`
	FailingSince time.Time `json:"failing_since,omitzero"`

	Unsaved bool `json:"unsaved,omitempty"` // as of the last backup --unsaved
	// Inventory names the files that last listed the device. Unlisted says that they no longer do.
	Inventory string `json:"inventory,omitempty"`
	Unlisted  bool   `json:"unlisted,omitempty"`
}

// A Failure is why an attempt failed.
type Failure struct {
	Time    time.Time `json:"time"`
	Kind    string    `json:"kind"`
	Message string    `json:"message"`
}

// state is the content of the state file.
type state struct {
	Version int               `json:"version"`
	Devices map[string]Record `json:"devices"`
}

func (f Folder) statePath() string { return f.private("state.json") }

// readRecords returns none for a folder that has no state.
func (f Folder) readRecords() (map[string]Record, error) {
	data, err := os.ReadFile(f.statePath())
	if errors.Is(err, fs.ErrNotExist) {
		return map[string]Record{}, nil
	} else if err != nil {
		return nil, err
	}
	records, err := parseState(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", f.statePath(), err)
	}
	return records, nil
}

func parseState(data []byte) (map[string]Record, error) {
	var s state
	switch err := json.Unmarshal(data, &s); { // It reads the version even if other fields have other types.
	case s.Version > stateVersion:
		return nil, fmt.Errorf("its version is %d, which only a newer teltool reads", s.Version)
	case err != nil:
		return nil, fmt.Errorf("%w: %w", errDamagedState, err)
	case s.Version < 1 || s.Devices == nil:
		return nil, fmt.Errorf("%w: it lacks the version or the devices", errDamagedState)
	}
	return s.Devices, nil
}

// updateRecords changes the state in its turn. A damaged one is set aside, and reported.
func (f Folder) updateRecords(change func(map[string]Record) error) error {
	err := f.inTurn(func() error {
		records, damage := f.readRecords()
		if errors.Is(damage, errDamagedState) && files.Rename(f.statePath(), f.statePath()+".damaged") == nil {
			records, damage = map[string]Record{}, fmt.Errorf("%w; it is now state.json.damaged, and a new one is begun", damage)
		} else if damage != nil {
			return damage
		}
		if err := change(records); err != nil {
			return errors.Join(damage, err)
		}
		data, err := json.MarshalIndent(state{stateVersion, records}, "", " ")
		if err == nil {
			err = files.WriteAtomic(f.statePath(), string(data)+"\n")
		}
		return errors.Join(damage, err)
	})
	if err != nil {
		f.removeUnusedPrivateDir()
	}
	return err
}

// Forget removes the records of devices. Their files stay.
func (f Folder) Forget(devices []string) error {
	if _, err := os.Stat(f.Dir); err != nil {
		return err
	}
	return f.updateRecords(func(records map[string]Record) error {
		for _, device := range devices {
			if _, known := records[device]; !known {
				return fmt.Errorf("%s has no record of %q", f.Dir, device)
			}
			delete(records, device)
		}
		return nil
	})
}
