package memory

import (
	"context"
	"runtime/debug"
	"slices"
	"testing"

	"github.com/teltool/teltool/internal/fault"
)

const mib = 1 << 20

// openAccounts starts a run of so many devices. stopped says which have been stopped.
func openAccounts(t *testing.T, limit int64, count int) (b *Budget, contexts []context.Context, stopped func() []int) {
	b = NewBudget(limit)
	t.Cleanup(b.Close)
	for range count {
		ctx, account := b.Open(t.Context())
		t.Cleanup(account.Close)
		contexts = append(contexts, ctx)
	}
	return b, contexts, func() (numbers []int) {
		for n, ctx := range contexts {
			if ctx.Err() != nil && fault.KindOf(context.Cause(ctx)) == fault.Limit {
				numbers = append(numbers, n)
			}
		}
		return numbers
	}
}

func TestTheDeviceWithTheMostOutputIsStopped(t *testing.T) {
	_, contexts, stopped := openAccounts(t, 400*mib, 3)
	var holds [3]Hold
	holds[0].Set(contexts[0], 90*mib)
	holds[0].Release()
	holds[0].Set(contexts[0], 20*mib)
	holds[1].Set(contexts[1], 70*mib)
	if got := stopped(); got != nil {
		t.Fatalf("%v were stopped within the bound", got)
	}
	holds[2].Set(contexts[2], 20*mib)
	holds[2].Set(contexts[2], 30*mib) // The stopped one has not let go yet.
	if got := stopped(); !slices.Equal(got, []int{1}) {
		t.Errorf("%v were stopped, want the second alone", got)
	}
}

func TestAFullHeapStopsOnlyAsManyAsItMust(t *testing.T) {
	b, contexts, stopped := openAccounts(t, 400*mib, 4)
	for n, size := range []int64{10 * mib, 150 * mib, 0, 120 * mib} {
		accountOf(contexts[n]).taken.Store(size)
	}
	for _, step := range []struct {
		excess int64
		want   []int
	}{{0, nil}, {mib, []int{1}}, {100 * mib, []int{1}}, {200 * mib, []int{1, 3}}} {
		if b.limitHeap(b.maxLive() + step.excess); !slices.Equal(stopped(), step.want) {
			t.Errorf("with %d MiB too much, %v were stopped, want %v", step.excess/mib, stopped(), step.want)
		}
	}
}

func TestAStepThatIsTooLargeIsRefused(t *testing.T) {
	_, contexts, stopped := openAccounts(t, 400*mib, 1)
	var script Script
	script.Watch(contexts[0], func(error) {})
	defer script.Close()
	if err := script.Allocate(200 * mib); err != nil {
		t.Error(err)
	}
	if err := script.Allocate(201 * mib); fault.KindOf(err) != fault.Limit || stopped() != nil {
		t.Errorf("got %v, and %v were stopped", err, stopped())
	}
}

func TestOutsideARunOutputIsNotCounted(t *testing.T) {
	var hold Hold
	hold.Set(t.Context(), 1<<30)
	if hold.Release(); hold != (Hold{}) {
		t.Errorf("got %+v", hold)
	}
}

func TestThePaceFollowsWhatIsLiveAndEndsWithTheRun(t *testing.T) {
	t.Setenv("GOGC", "")
	limitBefore := debug.SetMemoryLimit(-1)
	b := NewBudget(1000 * mib)
	b.ExpectDevices(1000, false)
	for live, want := range map[int64][2]int64{10 * mib: {100, 130}, 400 * mib: {600, 620}, 900 * mib: {1000, 1030}} {
		watch(func() {
			if b.keepPace(live); debug.SetMemoryLimit(-1) < want[0]*mib || debug.SetMemoryLimit(-1) > want[1]*mib {
				t.Errorf("with %d MiB live, the collector's limit is %d MiB", live/mib, debug.SetMemoryLimit(-1)/mib)
			}
		})
	}
	b.Close()
	if percent := metric("/gc/gogc:percent"); debug.SetMemoryLimit(-1) != limitBefore || percent <= 0 {
		t.Errorf("the run left a limit of %d, and %d percent", debug.SetMemoryLimit(-1), percent)
	}
}

func TestStoredBackupsAreCollectedLessOftenUntilTheRunEnds(t *testing.T) {
	t.Setenv("GOGC", "")
	before, b := metric("/gc/gogc:percent"), NewBudget(1000*mib)
	b.ExpectDevices(2, true)
	during := metric("/gc/gogc:percent")
	if b.Close(); during != 300 || metric("/gc/gogc:percent") != before {
		t.Errorf("GOGC was %d, then %d, then %d", before, during, metric("/gc/gogc:percent"))
	}
}
