package memory

import (
	"io/fs"
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"syscall"
)

// systemLimit returns what a run can take before the kernel refuses it or kills it.
func systemLimit() int64 {
	root := os.DirFS("/")
	limit := cgroupLimit(root)
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) == nil {
		limit = min(limit, int64(info.Totalram)*int64(info.Unit))
	}
	limit = limit / 4 * 3
	// These count addresses, which Go reserves in plenty and never gives back.
	for resource, field := range map[int]int{syscall.RLIMIT_AS: 0, syscall.RLIMIT_DATA: 5} {
		var allowed syscall.Rlimit
		if syscall.Getrlimit(resource, &allowed) == nil && allowed.Cur < math.MaxInt64 {
			pages, _ := numberIn(root, "proc/self/statm", field)
			limit = min(limit, (int64(allowed.Cur)-pages*int64(os.Getpagesize()))/2)
		}
	}
	return max(limit, minWatchedHeap)
}

// cgroupLimit returns the lowest limit of the process's control group and those above it.
func cgroupLimit(root fs.FS) int64 {
	limit := int64(math.MaxInt64)
	groups, _ := fs.ReadFile(root, "proc/self/cgroup") // Without it, there are none.
	for line := range strings.Lines(string(groups)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controller, group, _ := strings.Cut(line, ":")
		file := "memory.max"
		if controller == "memory" { // version 1
			file = "memory.limit_in_bytes"
		} else if controller != "" {
			continue
		}
		for group = path.Join("/", group); ; group = path.Dir(group) {
			if n, ok := numberIn(root, path.Join("sys/fs/cgroup", controller, group, file), 0); ok {
				limit = min(limit, n)
			}
			if group == "/" {
				break
			}
		}
	}
	return limit
}

// numberIn returns a field of a file, counted from 0, if it is there and is a number.
func numberIn(root fs.FS, name string, field int) (n int64, ok bool) {
	text, _ := fs.ReadFile(root, name)
	if fields := strings.Fields(string(text)); field < len(fields) {
		n, err := strconv.ParseInt(fields[field], 10, 64)
		return n, err == nil
	}
	return 0, false
}
