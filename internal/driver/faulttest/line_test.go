package faulttest

import (
	"io"
	"math/rand/v2"
	"os"
	"strings"
	"time"
)

const timeout = 6 * time.Second

// faults are the chances that things go wrong in one session.
type faults struct {
	loseKey, changeKey    float64 // for each key, before the device sees it
	loseByte, changeByte  float64 // for each byte of an echo, a configuration or a reply
	log, delay, hangUp    float64 // for each thing that the device says
	refusal, remark       float64 // for each line of a change
	earlyPrompt           float64 // for each reading
	split, redraws, folds bool
	hollow, othersEdits   bool
}

// drawFaults turns each kind on in about a quarter of the sessions.
func drawFaults(random *rand.Rand) faults {
	on := func() bool { return random.IntN(4) == 0 }
	chance := func(most float64) float64 {
		if !on() {
			return 0
		}
		return most * random.Float64()
	}
	return faults{
		loseKey: chance(0.01), changeKey: chance(0.01), loseByte: chance(0.001), changeByte: chance(0.001),
		log: chance(0.2), delay: chance(0.3), hangUp: chance(0.02), refusal: chance(0.4), remark: chance(0.6), earlyPrompt: chance(0.5),
		split: on(), redraws: on(), folds: on(), hollow: random.IntN(16) == 0, othersEdits: random.IntN(16) == 0,
	}
}

type packet struct {
	at   time.Time
	data string // empty for the end of the connection
}

// A line joins the driver to a device with no goroutine: keys are handled as they
// are written, and the answers wait in a queue, each with its time on the test's clock.
type line struct {
	faults
	random   *rand.Rand
	onKey    func(byte)
	queue    []packet
	busyTill time.Time // when the last packet is due
	deadline time.Time
	hungUp   bool
}

func (l *line) happens(chance float64) bool { return chance > 0 && l.random.Float64() < chance }

func (l *line) noise() byte { return "abcxyz0189 ."[l.random.IntN(12)] }

func (l *line) Write(keys []byte) (int, error) {
	if now := time.Now(); l.busyTill.Before(now) {
		l.busyTill = now
	}
	for _, key := range keys {
		switch {
		case l.hungUp, l.happens(l.loseKey):
		case l.happens(l.changeKey):
			l.onKey(l.noise())
		default:
			l.onKey(key)
		}
	}
	return len(keys), nil
}

func (l *line) Read(p []byte) (int, error) {
	if len(l.queue) == 0 || l.queue[0].at.After(l.deadline) {
		time.Sleep(time.Until(l.deadline)) // on the test's clock
		return 0, os.ErrDeadlineExceeded
	}
	next := &l.queue[0]
	if time.Sleep(time.Until(next.at)); next.data == "" {
		return 0, io.EOF
	}
	n := copy(p, next.data)
	if next.data = next.data[n:]; next.data == "" {
		l.queue = l.queue[1:]
	}
	return n, nil
}

func (l *line) SetReadDeadline(t time.Time) error { l.deadline = t; return nil }
func (l *line) SetWriteDeadline(time.Time) error  { return nil }
func (l *line) Close() error                      { return nil }

// damaged returns text as a noisy line delivers it.
func (l *line) damaged(text string) string {
	if l.loseByte+l.changeByte == 0 {
		return text
	}
	var delivered []byte
	for _, b := range []byte(text) {
		if l.happens(l.changeByte) {
			b = l.noise()
		}
		if !l.happens(l.loseByte) {
			delivered = append(delivered, b)
		}
	}
	return string(delivered)
}

// pause keeps the device silent for less than the timeout.
func (l *line) pause() {
	l.busyTill = l.busyTill.Add(time.Duration(l.random.Float64() * float64(timeout) * 0.7))
}

// send queues text, in pieces, with pauses, or only in part.
func (l *line) send(text string) {
	text = strings.ReplaceAll(text, "\n", "\r\n")
	delayed := l.happens(l.delay * min(1, float64(len(text))/8))
	for text != "" && !l.hungUp {
		length := len(text)
		if l.hungUp = l.happens(l.hangUp * min(1, float64(length)/20)); l.split || delayed || l.hungUp {
			length = l.cut(text)
		}
		l.queue, text = append(l.queue, packet{l.busyTill, text[:length]}), text[length:]
		switch {
		case l.hungUp:
			l.queue = append(l.queue, packet{at: l.busyTill})
		case delayed && text != "":
			l.pause()
			delayed = false
		case l.split:
			l.busyTill = l.busyTill.Add(time.Millisecond)
		}
	}
}

// cut returns where a packet ends. Half the time that is the worst place: after a sign that prompts end in.
func (l *line) cut(text string) int {
	at := l.random.IntN(len(text))
	if sign := strings.IndexAny(text[at:], "#>:?"); sign >= 0 && l.random.IntN(2) == 0 {
		at += sign
	}
	return at + 1
}
