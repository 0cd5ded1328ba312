package cli

import (
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"
	"time"
)

func TestEveryCommandHasAnExample(t *testing.T) {
	root := Commands()
	root.InitDefaultHelpCmd()
	for _, cmd := range append(root.Commands(), root) {
		if !strings.Contains(cmd.Example, cmd.CommandPath()) {
			t.Errorf("%s has no example", cmd.CommandPath())
		}
	}
}

func TestByteSize(t *testing.T) {
	for text, want := range map[string]byteSize{
		"1": 1, "100b": 100, "16MiB": 16 << 20, "1.5 GiB": 3 << 29, "2g": 2 << 30, "500MB": 500e6, "1e6": 1e6,
		"": 0, "0": 0, "-1GiB": 0, "GiB": 0, "2 gigs": 0, "2bb": 0, "NaN": 0, "1e30": 0,
	} {
		var got byteSize
		if err := got.Set(text); got != want || (err == nil) != (want > 0) {
			t.Errorf("%q: got %d, %v; want %d", text, got, err, want)
		}
	}
}

func TestProgressIsErasedByMessages(t *testing.T) {
	var screen strings.Builder
	c := &console{stderr: &screen}
	p := c.progress("answering", 4000)
	p.add(1000)
	if c.draw(p); screen.Len() > 0 {
		t.Fatalf("drew %q off a terminal", &screen)
	}
	const line = "answering [#####               ] 25%  1,000  0s"
	p.since = time.Now()
	c.animated = true
	c.draw(p)
	c.stopProgress()
	c.printf("done")
	if want := "\r" + line + "\r" + strings.Repeat(" ", len(line)) + "\rdone\n"; screen.String() != want {
		t.Errorf("got %q, want %q", &screen, want)
	}
}

func TestPrefixStopsAtItsLimit(t *testing.T) {
	for _, threads := range []int{1, 7} {
		var calls, sum atomic.Int64
		n, err := prefix(t.Context(), threads, 1000, 100, func(i int) (int, error) {
			calls.Add(1)
			sum.Add(int64(i))
			return 10, nil
		})
		if err != nil || n < 10 || n > 10+2*threads || calls.Load() != int64(n) || sum.Load() != int64(n*(n-1)/2) {
			t.Errorf("%d threads: %d done, %d calls, error %v", threads, n, calls.Load(), err)
		}
		_, err = prefix(t.Context(), threads, 1000, 100, func(i int) (int, error) {
			if i >= 500 {
				return 0, fmt.Errorf("%d: %w", i, errors.ErrUnsupported)
			}
			return 0, nil
		})
		if err == nil || !strings.HasPrefix(err.Error(), "500:") {
			t.Errorf("%d threads: the error is %v, not the first", threads, err)
		}
	}
}
