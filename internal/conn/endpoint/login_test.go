package endpoint

import (
	"strings"
	"testing"
)

func FuzzNoErrorShowsThePasswordInAHost(f *testing.F) {
	for _, part := range []string{"", "@", ":", "/", " ", "\n", "23"} {
		f.Add(part, part)
	}
	f.Fuzz(func(t *testing.T, before, after string) {
		for _, start := range []string{"telnet://ops:", "ops:p"} {
			if _, _, err := SplitDevice(start + before + "S3CRET" + after + "@sw1"); err == nil || strings.Contains(err.Error(), "S3CRET") {
				t.Errorf("got %v", err)
			}
		}
	})
}
