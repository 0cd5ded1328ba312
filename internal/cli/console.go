package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strconv"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"

	"golang.org/x/term"
)

// A console is the standard streams. Writing to it writes results; its other methods write to standard error, and may
// be called from any goroutine.
type console struct {
	stdin          *os.File
	stdout, stderr io.Writer
	verbose        bool
	started        bool        // the command line was understood
	pipeClosed     atomic.Bool // whoever read the results has had enough

	mu       sync.Mutex
	animated bool // progress may be drawn
	shared   bool // results go to a terminal too
	current  *progress
	drawn    int // the width of the progress line on the screen
}

func newConsole() *console {
	return &console{
		stdin: os.Stdin, stdout: os.Stdout, stderr: os.Stderr,
		animated: isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb",
		shared:   isTerminal(os.Stdout),
	}
}

func isTerminal(f *os.File) bool { return term.IsTerminal(int(f.Fd())) }

func (c *console) Write(p []byte) (int, error) {
	if c.shared { // from here on the results show the progress, and a line drawn among them would spoil them
		c.mu.Lock()
		c.erase()
		c.animated = false
		c.mu.Unlock()
	}
	n, err := c.stdout.Write(p)
	if isClosedPipe(err) {
		c.pipeClosed.Store(true)
	}
	return n, err
}

func isClosedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // the codes of Windows
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// printf writes one line to standard error.
func (c *console) printf(format string, args ...any) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.erase()
	fmt.Fprintf(c.stderr, format+"\n", args...)
}

// warnf reports input that was not used as it stands.
func (c *console) warnf(format string, args ...any) { c.printf("viscount: warning: "+format, args...) }

// notef reports something that is needed to read the results rightly.
func (c *console) notef(format string, args ...any) { c.printf("viscount: "+format, args...) }

// verbosef reports something only under -v.
func (c *console) verbosef(format string, args ...any) {
	if c.verbose {
		c.notef(format, args...)
	}
}

// counted is a number with its noun: "1 query", "12,000 queries".
func counted(n int, noun string) string {
	if n != 1 {
		noun = plural(noun)
	}
	return grouped(int64(n)) + " " + noun
}

func plural(noun string) string {
	switch {
	case noun == "vertex":
		return "vertices"
	case strings.HasSuffix(noun, "y"):
		return strings.TrimSuffix(noun, "y") + "ies"
	case strings.HasSuffix(noun, "x"), strings.HasSuffix(noun, "ch"):
		return noun + "es"
	}
	return noun + "s"
}

// grouped writes a count with commas between its thousands.
func grouped(n int64) string {
	s := strconv.FormatInt(n, 10)
	for i := len(s) - 3; i > 0; i -= 3 {
		s = s[:i] + "," + s[i:]
	}
	return s
}
