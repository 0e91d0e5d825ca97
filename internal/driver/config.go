package driver

import (
	"bytes"
	"context"
	"strings"
	"unsafe"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

const (
	// mostReadings bounds the attempts at a configuration that log messages cut into.
	mostReadings = 4
	// longestRefusal is the size past which an output is not all a refusal.
	longestRefusal = 1 << 10
	// shortestConfig is the fewest lines taken for a configuration that has no
	// markers. Fewer are more likely a refusal in words that we do not know.
	shortestConfig = 3
	// linesOfHeader is how far into a configuration its start marker may stand.
	linesOfHeader = 10
)

// Config returns the whole configuration, ending in a line end, or fails.
func (d *Device) Config(ctx context.Context) (string, error) {
	if d.platform.Config.Command == "" {
		return "", d.cannot("read the configuration")
	}
	if err := d.readyWithPrivilege(ctx); err != nil {
		return "", err
	}
	// A log message may have cut a line in two, or may be no message but part of
	// the configuration. So where there is one, two readings must agree. A notice
	// is not cut out, so they agree only if it is part of the configuration.
	var earlier []reading
	for range mostReadings {
		latest, err := d.readConfig(ctx)
		if err != nil {
			return "", err
		}
		if len(latest.logs) == 0 && len(d.platform.Notices.Lines(view(latest.text))) == 0 {
			return d.vetConfig(latest.text)
		}
		for _, other := range earlier {
			if text, agree := d.agreed(latest, other); agree {
				return d.vetConfig(text)
			}
		}
		earlier = append(earlier, latest)
	}
	return "", fault.Errorf(fault.Incomplete,
		"log messages cut into the configuration, and no two of %d readings agreed; turn off logging to this line", mostReadings)
}

func (d *Device) readConfig(ctx context.Context) (reading, error) {
	config := &d.platform.Config
	text, err := d.showConfig(ctx, config.Command)
	if fault.KindOf(err) == fault.Command && config.Otherwise != "" {
		text, err = d.showConfig(ctx, config.Otherwise)
	}
	return reading{text, d.platform.Logs.Lines(view(text))}, err
}

func (d *Device) showConfig(ctx context.Context, command string) (string, error) {
	x := exchange{command: command}
	d.guardConfig(&x)
	text, err := d.exchange(ctx, x)
	if err == nil && d.isRefusal(view(text)) {
		err = d.checkAccepted(command, text, anyLine)
	}
	return text, err
}

// guardConfig makes x believe no prompt that may be a line of the configuration.
func (d *Device) guardConfig(x *exchange) {
	x.doubt = d.platform.Config.Ends == nil
	x.isWhole = func(output []byte) bool {
		return d.isRefusal(output) || d.reachesEndMarker(output) && !d.endsInBanner(output)
	}
}

func (d *Device) isRefusal(output []byte) bool {
	if len(output) > longestRefusal {
		return false
	}
	if banners := d.bannersIn(output); len(banners) > 0 { // They may say anything.
		output = output[:banners[0].Start]
	}
	return d.refusalIn(string(output), linesOfRefusal) != ""
}

func (d *Device) reachesEndMarker(output []byte) bool {
	config := &d.platform.Config
	if config.Ends == nil {
		return true
	}
	for l := range d.lastLines(output, linesOfHeader) {
		// Indented, the marker's word only ends a block.
		if text := output[l.start:l.end]; config.Ends.Match(l.text) && bytes.HasPrefix(text, l.text) {
			return true
		}
		if !config.Trailer.Match(l.text) {
			break
		}
	}
	return false
}

// vetConfig trims a configuration and looks for signs that it is not whole.
func (d *Device) vetConfig(output string) (string, error) {
	config := &d.platform.Config
	text := d.trimConfig(output)
	if faults := config.Faults.Lines(view(output)); len(faults) > 0 {
		return "", d.errorf(fault.Incomplete, "the device could not show all of its configuration: %q", output[faults[0].Start:faults[0].End])
	}
	header := firstLines(text, linesOfHeader)
	last := d.lastLine(view(text)).text
	switch {
	case config.Starts != nil && !hasLine(view(firstLines(output, 2*linesOfHeader)), config.Starts):
		return "", d.errorf(fault.Incomplete, "the output does not start as a configuration does, but with %q", firstLines(text, 2))
	case config.Ends == nil && (d.platform.Errors.Match(last) || isComplaint(last)):
		return "", d.errorf(fault.Incomplete, "the configuration ends in an error: %q", string(last))
	case config.Ends == nil && isComplaint(view(text)):
		return "", d.errorf(fault.Incomplete, "the configuration starts with an error: %q", firstLines(text, 1))
	case strings.Count(header, "\n") < shortestConfig && config.Starts == nil && config.Ends == nil, strings.Count(header, "\n") < 2:
		return "", d.errorf(fault.Incomplete, "the output is too short to be a configuration: %q", text)
	}
	return text, nil
}

// isComplaint reports whether text starts as command lines mark their own
// remarks, in whatever words. A lone % is the delimiter of a banner.
func isComplaint(text []byte) bool {
	return bytes.HasPrefix(text, []byte("%")) && len(bytes.TrimLeft(text, "% ")) > 0
}

// trimConfig removes the command's preamble and the blank lines round the rest,
// which it ends with a line end.
func (d *Device) trimConfig(text string) string {
	for text != "" {
		first, rest, _ := strings.Cut(text, "\n")
		if first = strings.TrimSpace(first); first != "" && !d.platform.Config.Preamble.Match(view(first)) {
			break
		}
		text = rest
	}
	if end := len(trimBlankLines(text)); end < len(text) {
		return text[:end+1]
	}
	return text + "\n"
}

func firstLines(text string, n int) string {
	end := 0
	for ; n > 0 && end < len(text); n-- {
		end = pattern.EndOfLine(view(text), end) + 1
	}
	return text[:min(end, len(text))]
}

// Comparable returns a configuration without what changes by itself.
func (d *Device) Comparable(config string) string {
	return replace(config, d.platform.Config.Restless, "")
}

// Same reports whether two configurations differ only in what changes by itself.
func (d *Device) Same(a, b string) bool {
	return a == b || d.platform.Config.Restless.SameWithout(view(a), view(b))
}

// replace spares a copy of the result, which is text itself or else nobody else's.
func replace(text string, patterns pattern.Set, with string) string {
	replaced := patterns.Replace(view(text), with)
	return unsafe.String(unsafe.SliceData(replaced), len(replaced))
}

// Redact returns a configuration with its secrets masked.
func (d *Device) Redact(config string) string {
	// Shorter passwords are too often words, which would be masked wherever they stand.
	const mask, distinctive = "<redacted>", 8
	config = replace(config, d.platform.Config.Secrets, mask)
	for _, credential := range []string{d.options.Password, d.options.Enable} {
		if len(credential) >= distinctive {
			config = strings.ReplaceAll(config, credential, mask)
		}
	}
	return config
}
