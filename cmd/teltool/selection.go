package main

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/teltool/teltool/internal/job/inventory"
)

// selection holds the flags that choose among the listed devices.
type selection struct {
	limits, conditions []string
	shard              inventory.Shard
}

func (s *selection) addFlags(flags *pflag.FlagSet) {
	flags.StringArrayVar(&s.limits, "limit", nil, "only devices whose name matches `GLOB`, as in 'sw*'; also COLUMN=GLOB, @FILE of names, or !GLOB to leave out (repeat to add devices)")
	flags.StringArrayVar(&s.conditions, "where", nil, "only devices with `COLUMN=GLOB`, or COLUMN!=GLOB, as in site=Oslo (repeat to narrow)")
	flags.Var(&s.shard, "shard", "split the devices into N parts by name, and take only part K")
}

func (s *selection) given() bool { return len(s.limits)+len(s.conditions)+s.shard.Count > 0 }

// choose returns the chosen devices, if all can be used. A shard or a list of names may be empty.
func (s *selection) choose(listed []*inventory.Device, warn func(string)) ([]*inventory.Device, error) {
	devices, err := s.filter(listed, warn)
	if err != nil {
		return nil, err
	}
	return devices, inventory.Check(devices)
}

func (s *selection) filter(listed []*inventory.Device, warn func(string)) ([]*inventory.Device, error) {
	devices, err := inventory.Limit(listed, s.limits)
	if err != nil {
		return nil, fmt.Errorf("--limit: %w", err)
	}
	if len(devices) == 0 && len(listed) > 0 {
		warn("the list given to --limit is empty, so there is nothing to do")
	}
	if s.limitsMixColumns() {
		warn(fmt.Sprintf("each --limit adds devices, %d in all; for those that match every one, use --where", len(devices)))
	}
	if devices, err = inventory.Where(listed, devices, s.conditions); err != nil {
		return nil, fmt.Errorf("--where: %w", err)
	}
	return s.shard.Of(devices), nil
}

// limitsMixColumns reports whether the limits look like an attempt to narrow, as in
// --limit site=Oslo --limit role=core.
func (s *selection) limitsMixColumns() bool {
	var columns []string
	for _, limit := range s.limits {
		column, _, byColumn := strings.Cut(strings.ToLower(limit), "=")
		if !byColumn {
			column = "name"
		}
		if !strings.HasPrefix(limit, "!") {
			columns = append(columns, column)
		}
	}
	return len(slices.Compact(columns)) > 1
}
