package store

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"
)

const (
	// privateDir holds what the store keeps for itself, and hides from git.
	privateDir   = ".teltool"
	stateVersion = 1
)

// A Record is what the store remembers of one device.
type Record struct {
	Host     string `json:"host,omitempty"`
	Platform string `json:"platform,omitempty"`

	LastAttempt time.Time `json:"last_attempt,omitzero"`
	LastSuccess time.Time `json:"last_success,omitzero"`
	LastChange  time.Time `json:"last_change,omitzero"`
}

// state is the content of the state file.
type state struct {
	Version int               `json:"version"`
	Devices map[string]Record `json:"devices"`
}

func (f Folder) statePath() string { return filepath.Join(f.Dir, privateDir, "state.json") }

// readState returns an empty state for a folder that has none.
func (f Folder) readState() (state, error) {
	s := state{Version: stateVersion}
	data, err := os.ReadFile(f.statePath())
	if err == nil {
		err = json.Unmarshal(data, &s)
	}
	if s.Devices == nil {
		s.Devices = map[string]Record{}
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return s, fmt.Errorf("%s: %w", f.statePath(), err)
	}
	return s, nil
}
