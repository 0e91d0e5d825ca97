package runner

import (
	"strconv"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestPace(t *testing.T) {
	// Four workers, and a second for each device. A device is "." if it works and "x" if it
	// fails. The result is the second in which it began, or "-" if it was skipped.
	for _, c := range []struct {
		name          string
		pace          Pace
		devices, want string
	}{
		{"none", Pace{}, "xx.x..", "000011"},
		{"canaries go first", Pace{Canary: 2}, "..x....", "0011112"},
		{"a failed canary stops the rest", Pace{Canary: 2}, ".x....", "00----"},
		{"more canaries than devices", Pace{Canary: 9}, "...", "000"},
		{"no caution", Pace{MaxFailures: 1}, "xxxxxx", "0000--"},
		{"a change that fails everywhere", Pace{MaxFailures: 1, Caution: UntilASuccess}, "xxxxxx", "0-----"},
		{"full speed after a success", Pace{MaxFailures: 1, Caution: UntilASuccess}, ".xxxxx", "01111-"},
		{"never more than may fail", Pace{MaxFailures: 2, Caution: Throughout}, "..x.xxx", "00112--"},
	} {
		t.Run(c.name, func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				q, start, began := newQueue(c.pace, len(c.devices)), time.Now(), make([]string, len(c.devices))
				for range 4 {
					go func() {
						for at, skipReason, ok := q.take(); ok; at, skipReason, ok = q.take() {
							if began[at] = "-"; skipReason == "" {
								began[at] = strconv.Itoa(int(time.Since(start).Seconds()))
								time.Sleep(time.Second + time.Duration(at)) // on the test's own clock, and in order
								q.finish(at, c.devices[at] == 'x')
							}
						}
					}()
				}
				time.Sleep(time.Minute)
				synctest.Wait()
				wantText(t, strings.Join(began, ""), c.want)
			})
		})
	}
}
