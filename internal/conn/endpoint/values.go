package endpoint

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/text/suggest"
)

type setter func(o *Options, value string) error

// ParseDuration reads a time such as "90s" or "1h30m". A bare number is seconds.
func ParseDuration(text string) (time.Duration, error) {
	if seconds, err := strconv.ParseFloat(text, 64); err == nil {
		if nanoseconds := seconds * float64(time.Second); nanoseconds >= 0 && nanoseconds < math.MaxInt64 {
			return time.Duration(math.Round(nanoseconds)), nil
		}
	} else if duration, err := time.ParseDuration(text); err == nil && duration >= 0 {
		return duration, nil
	}
	return 0, fmt.Errorf("%.64q is not a length of time; write seconds, or a unit as in 500ms or 10m", text)
}

// ParseSize reads a positive number of bytes, which may end in KiB, MiB or GiB.
func ParseSize(text string) (int, error) {
	digits, shift := text, 0
	for i, unit := range []string{"KiB", "MiB", "GiB"} {
		if number, found := strings.CutSuffix(text, unit); found {
			digits, shift = strings.TrimSpace(number), 10*(i+1)
		}
	}
	size, err := strconv.Atoi(digits)
	if err != nil || size <= 0 || size > math.MaxInt>>shift {
		return 0, fmt.Errorf("%.64q is not a size; write bytes, or a unit as in 64KiB, 256MiB or 1GiB", text)
	}
	return size << shift, nil
}

// ParseSwitch reads true or false, in the spellings of scripts and spreadsheets.
func ParseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "true", "yes", "on", "1":
		return true, nil
	case "false", "no", "off", "0":
		return false, nil
	}
	return false, fmt.Errorf("%.64q is neither true nor false", text)
}

// assign stores what parse makes of text, and leaves field alone on an error.
func assign[T any](field *T, text string, parse func(string) (T, error)) error {
	value, err := parse(text)
	if err == nil {
		*field = value
	}
	return err
}

func setSwitch(field *bool, text string) error { return assign(field, text, ParseSwitch) }

func setSize(field *int, text string) error { return assign(field, text, ParseSize) }

func setDuration(field *time.Duration, text string) error { return assign(field, text, ParseDuration) }

func setVia(o *Options, text string) error {
	hops, err := ParseHops(text)
	if err == nil {
		o.Via.Hops, o.Via.Direct = hops, text == "none"
	}
	return err
}

func setEncoding(o *Options, text string) error { return assign(&o.Encoding, text, parseEncoding) }

func setText(field *string, text string) error {
	*field = text
	return nil
}

func setFeature(feature *Feature, text string) error {
	on, err := ParseSwitch(text)
	if err == nil {
		feature.setEnabled(on)
	}
	return err
}

func setTimeout(field *time.Duration, text string) error {
	if timeout, err := ParseDuration(text); err == nil && timeout == 0 {
		return errors.New("must be more than zero")
	}
	return setDuration(field, text)
}

func setNumber(field *int, text string, minValue, maxValue int) error {
	number, err := strconv.Atoi(text)
	if err != nil || number < minValue || number > maxValue {
		return fmt.Errorf("%.64q is not a whole number from %d to %d", text, minValue, maxValue)
	}
	*field = number
	return nil
}

// choice returns the index of text in names, ignoring case.
func choice(text string, names []string) (int, error) {
	if at := slices.Index(names, strings.ToLower(text)); at >= 0 {
		return at, nil
	}
	return 0, suggest.Unknown("value", text, names)
}

func setOrdinal(field *int, text string, names []string) error {
	at, err := choice(text, names)
	if err == nil {
		*field = at + 1
	}
	return err
}

func setTransport(o *Options, text string) error {
	at, err := choice(text, transportNames)
	if err == nil {
		o.Transport = Transport(at)
	}
	return err
}

func setEnter(o *Options, text string) error {
	at, err := choice(text, []string{"crlf", "crnul", "cr", "lf"})
	if err == nil {
		o.Enter = []string{"\r\n", "\r\x00", "\r", "\n"}[at]
	}
	return err
}

func setCipher(o *Options, text string) error {
	at, err := choice(text, CipherNames)
	if err == nil {
		o.Encrypt.Type = CipherNames[at]
	}
	return err
}

func setAssignment(o *Options, text string) error {
	name, value, found := strings.Cut(text, "=")
	if !found {
		return fmt.Errorf("%.64q is not NAME=VALUE", text)
	}
	return o.export(name, value)
}
