package driver

import (
	"context"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"
)

// kernelClockSlack is how many seconds the time in a message may be off from the uptime.
const kernelClockSlack = 2

// kernelMessage matches one with its line end. On a console it may cut into any line.
var kernelMessage = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`\[ *(\d+\.\d{6})\] .*\n?`) })

// withoutKernelMessages removes the messages whose time shows that the kernel printed them
// while the command ran. Any other may be part of a file, so it stays, with a warning.
func (d *Device) withoutKernelMessages(ctx context.Context, command, output string, started time.Time) (string, error) {
	if d.platform.Shell.Uptime == "" || !kernelMessage().MatchString(output) {
		return output, nil
	}
	uptime, known, err := d.askNumber(ctx, d.platform.Shell.Uptime)
	earliest := uptime - time.Since(started).Seconds() - kernelClockSlack
	output = removeKernelMessages(output, func(at float64) bool { return known && earliest <= at && at <= uptime+kernelClockSlack })
	if kept := kernelMessage().FindString(output); kept != "" {
		d.warnf("the output of %q holds what may be a message of the kernel: %q", command, strings.TrimSpace(kept))
	}
	return output, err
}

// removeKernelMessages removes each message for whose time remove returns true.
func removeKernelMessages(text string, remove func(seconds float64) bool) string {
	if !strings.Contains(text, "] ") {
		return text
	}
	return kernelMessage().ReplaceAllStringFunc(text, func(message string) string {
		seconds, _ := strconv.ParseFloat(kernelMessage().FindStringSubmatch(message)[1], 64) // The pattern allows only a number.
		if remove(seconds) {
			return ""
		}
		return message
	})
}
