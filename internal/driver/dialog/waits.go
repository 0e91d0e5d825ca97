package dialog

import "time"

// A device that behaves well is never waited for. These are the silences after
// which an ambiguous screen is taken for what it looks like; the more a wrong
// guess would cost, the longer.

// Settle is longer than a retransmission on most links.
func (d *Dialog) Settle() time.Duration { return min(400*time.Millisecond, d.options.Timeout/3) }

// Patience is longer than the pauses of a busy device.
func (d *Dialog) Patience() time.Duration { return min(2*time.Second, d.options.Timeout/2) }

// longPatience is longer than a slow AAA server takes.
func (d *Dialog) longPatience() time.Duration { return min(5*time.Second, d.timeout*3/4) }

// AlmostTimeout is for a guess whose only alternative is to fail.
func (d *Dialog) AlmostTimeout() time.Duration { return d.timeout * 9 / 10 }
