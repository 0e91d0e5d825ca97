package backlog

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

// slowReader takes so long for each write.
type slowReader struct {
	text  strings.Builder
	delay time.Duration
}

func (r *slowReader) Write(p []byte) (int, error) {
	<-time.After(r.delay)
	return r.text.Write(p)
}

func TestASlowReaderMissesNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var queue Queue
		reader, text := &slowReader{delay: patience / 2}, strings.Repeat("0123456789", maxBytes/5)
		log, start := queue.Writer(reader), time.Now()
		if fmt.Fprint(log, text[:maxBytes/2]); time.Since(start) > 0 {
			t.Error("the writer waited before the queue was full")
		}
		fmt.Fprint(log, text[maxBytes/2:])
		if queue.FlushUnlessStalled(); reader.text.String() != text {
			t.Errorf("%d of %d bytes came", reader.text.Len(), len(text))
		}
	})
}

func TestAStalledReaderIsWaitedForOnce(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var queue Queue
		reader, pipe := io.Pipe()
		log, start := queue.Writer(pipe), time.Now()
		fmt.Fprint(log, strings.Repeat("x", 2*maxBytes))
		if queue.FlushUnlessStalled(); time.Since(start) != patience {
			t.Errorf("waited %v", time.Since(start))
		}
		go func() {
			queue.Flush()
			fmt.Fprint(log, "the end")
			queue.Flush()
			pipe.Close()
		}()
		text, _ := io.ReadAll(reader)
		want := fmt.Sprintf("\nteltool: %d bytes are missing here, since nobody was reading\nthe end", 2*maxBytes-strings.Count(string(text), "x"))
		if got := strings.TrimLeft(string(text), "x"); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestResultsWaitUntilTheRunIsInterrupted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		ctx, cancel := context.WithTimeout(t.Context(), time.Hour)
		defer cancel()
		reader, pipe := io.Pipe()
		defer reader.Close()
		out, start := Interruptible(ctx, pipe), time.Now()
		for range 2 {
			if _, err := fmt.Fprint(out, "result"); !errors.Is(err, ErrUnread) || time.Since(start) != time.Hour+patience/4 {
				t.Errorf("got %v after %v", err, time.Since(start))
			}
		}
		moving := &slowReader{delay: patience / 8}
		if _, err := fmt.Fprint(Interruptible(ctx, moving), strings.Repeat("x", 9*maxWrite)); err != nil || moving.text.Len() != 9*maxWrite {
			t.Errorf("a reader that moves got %d bytes, and %v", moving.text.Len(), err)
		}
	})
}
