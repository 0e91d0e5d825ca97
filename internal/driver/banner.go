package driver

import (
	"bytes"
	"context"
	"fmt"
	"strings"

	"github.com/teltool/teltool/internal/driver/pattern"
	"github.com/teltool/teltool/internal/fault"
)

// shownInterrupt is how a configuration shows the delimiter Ctrl-C. Typed as it
// is shown, ^ alone would be the delimiter, and the text would gain a C.
const shownInterrupt = "^C"

// bannerOpening returns the delimiter of the banner that line opens, and where
// its text starts. The delimiter is empty if a terminator line ends the text.
func (d *Device) bannerOpening(line []byte) (delimiter string, textStart int, opens bool) {
	start, end, opens := d.platform.Banner.Opens.Find(line, "delimiter")
	if start < 0 {
		return "", len(line), opens && d.platform.Banner.Terminator != ""
	}
	return string(line[start:end]), end, true
}

// bannerEnd returns where the closing delimiter or terminator starts in text, or -1.
func (d *Device) bannerEnd(text []byte, delimiter string) int {
	if delimiter != "" {
		return bytes.Index(text, view(delimiter))
	}
	closing := view("\n" + d.platform.Banner.Terminator + "\n")
	return bytes.Index(text, closing)
}

// bannersIn returns the text of each banner in a configuration. One that is not
// closed ends beyond the configuration's end.
func (d *Device) bannersIn(config []byte) []pattern.Span {
	if d.platform.Banner.Opens == nil {
		return nil
	}
	var banners []pattern.Span
	for _, l := range (pattern.Set{d.platform.Banner.Opens}).Lines(config) {
		delimiter, textStart, opens := d.bannerOpening(config[l.Start:l.End])
		if !opens || len(banners) > 0 && l.Start < banners[len(banners)-1].End {
			continue
		}
		banner := pattern.Span{Start: l.Start + textStart, End: len(config) + 1}
		if length := d.bannerEnd(config[banner.Start:], delimiter); length >= 0 {
			banner.End = banner.Start + length
		}
		banners = append(banners, banner)
	}
	return banners
}

func (d *Device) endsInBanner(config []byte) bool {
	banners := d.bannersIn(config)
	return len(banners) > 0 && banners[len(banners)-1].End > len(config)
}

// planBanner returns the lines to type for the banner that lines begin with, or
// nil if they begin with none.
func (d *Device) planBanner(lines []string) ([]string, error) {
	first := strings.TrimLeft(lines[0], " \t")
	delimiter, textStart, opens := d.bannerOpening(view(first))
	if !opens {
		return nil, nil
	}
	command := first[:textStart-len(delimiter)]
	rest := strings.Join(append([]string{first[textStart:]}, lines[1:]...), "\n") + "\n"
	length := d.bannerEnd(view(rest), delimiter)
	if length < 0 && delimiter == shownInterrupt && strings.Contains(rest, "^") { // as in ^Caution^
		delimiter, rest = "^", "C"+rest
		length = d.bannerEnd(view(rest), delimiter)
	}
	if length < 0 {
		return nil, fault.Errorf(fault.Script, "the banner is never closed by %q", delimiter+d.platform.Banner.Terminator)
	}
	text := rest[:length]
	if delimiter == "" {
		return strings.Split(command+text+"\n"+d.platform.Banner.Terminator, "\n"), nil
	}
	if after, _, _ := strings.Cut(rest[length+len(delimiter):], "\n"); strings.TrimSpace(after) != "" {
		return nil, d.errorf(fault.Script, "the delimiter %q stands inside the banner, so the device would drop %q", delimiter, after)
	}
	if delimiter == shownInterrupt || delimiter == interrupt {
		const spare = "^#%~@|&$*+="
		unused := strings.IndexFunc(spare, func(r rune) bool { return !strings.ContainsRune(text, r) })
		if unused < 0 {
			return nil, fault.Errorf(fault.Script, "the banner holds all of %s, so none can delimit it", spare)
		}
		delimiter = spare[unused : unused+1]
	}
	return strings.Split(command+delimiter+text+delimiter, "\n"), nil
}

// typeBanner types a banner of several lines, between which no prompt comes,
// and returns what the device said after the last.
func (d *Device) typeBanner(ctx context.Context, lines []string) (string, error) {
	if err := d.openBanner(ctx, lines[0]); err != nil {
		return "", err
	}
	for _, text := range lines[1:] {
		if err := d.typeBannerLine(ctx, text); err != nil {
			return "", err
		}
	}
	return d.await(ctx, &exchange{command: lines[0], echo: echo{found: true}})
}

// openBanner makes sure that the device is taking text. If it were not, the
// lines of the banner would be run as commands.
func (d *Device) openBanner(ctx context.Context, command string) error {
	taking := false
	begin := func(context.Context) error { taking = true; return errDone }
	output, err := d.exchange(ctx, exchange{command: command, intercept: func(tail line) move {
		if _, atPrompt := d.parsePrompt(tail.text); atPrompt {
			return move{}
		}
		if hasLine(d.screen.Lines(), d.platform.Banner.Ready) {
			return move{do: begin}
		}
		return move{d.patience(), begin}
	}})
	if d.busy = d.busy || taking; err != nil || taking {
		return err
	}
	if err := d.checkAccepted(command, output, anyLine); err != nil {
		return err
	}
	return d.errorf(fault.Command, "the device did not wait for the text of %q; it said %q", command, trimBlankLines(output))
}

func (d *Device) typeBannerLine(ctx context.Context, text string) error {
	d.screen.Clear()
	if err := d.session.SendLine(ctx, text); err != nil || d.echoes == echoOff {
		return err
	}
	echoed := 0
	err := d.converse(ctx, d.options.Timeout, func() move {
		for echoed = 0; echoed < len(d.screen.Lines()); {
			end := pattern.EndOfLine(d.screen.Lines(), echoed)
			l := d.lineAt(d.screen.Text(), echoed, end)
			if echoed = end + 1; bytes.HasPrefix(l.text, view(d.prompt.text)) && !strings.Contains(text, d.prompt.text) {
				return move{do: fail(d.errorf(fault.Command, "the device left the banner before %q", text))}
			}
			if bytes.HasSuffix(view(squeeze(string(l.text))), view(squeeze(text))) || isScrolled(squeeze(string(l.text)), squeeze(text)) {
				return move{do: finish}
			}
		}
		if echoed > 0 { // The echo is not as typed, or there is none.
			return move{d.patience(), finish}
		}
		return move{}
	})
	if err != nil {
		return d.waitFailed(err, fmt.Sprintf("the echo of %q", d.secrets.Mask(text)))
	}
	d.screen.Discard(echoed)
	return nil
}
