//go:build unix

package main

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// inRoom is a command on the room and its people, with queries from standard input.
func inRoom(t *testing.T, args ...string) *exec.Cmd {
	return exec.CommandContext(t.Context(), "viscount", append(args,
		"--scene=testdata/files/room.wkt", "--objects=testdata/files/people.csv", "--queries=-")...)
}

// manyQueries is n queries that see three people, one person and, every thousandth, lie outside.
func manyQueries(n int) (queries, counts, list string) {
	var q, c, l strings.Builder
	for id := 1; id <= n; id++ {
		switch {
		case id%1000 == 0:
			q.WriteString("POINT (5 5)\n")
			fmt.Fprintf(&c, "%d,\n", id)
		case id%3 == 0:
			q.WriteString("POINT (5 0)\n")
			fmt.Fprintf(&c, "%d,3\n", id)
			fmt.Fprintf(&l, "%d,ann\n%[1]d,bob\n%[1]d,007\n", id)
		default:
			q.WriteString("POINT (5 4)\n")
			fmt.Fprintf(&c, "%d,1\n", id)
			fmt.Fprintf(&l, "%d,007\n", id)
		}
	}
	return q.String(), "id,count\n" + c.String(), "query,object\n" + l.String()
}

func TestBatchesKeepTheirOrder(t *testing.T) {
	queries, counts, list := manyQueries(70_001)
	const warning = "viscount: warning: standard input: skipped 70 queries outside the scene " +
		"(ids 1000, 2000, 3000, 4000, 5000, ...)\n"
	for command, want := range map[string]string{"count": counts, "list": list} {
		for _, flags := range [][]string{{"--threads=1"}, {"--threads=5"}, {"--stats", os.DevNull}} {
			cmd := inRoom(t, append(flags, command)...)
			var stderr bytes.Buffer
			cmd.Stdin, cmd.Stderr = strings.NewReader(queries), &stderr
			if got, err := cmd.Output(); err != nil || string(got) != want || stderr.String() != warning {
				t.Errorf("%s %v: error %v, %d bytes for %d, and %q", command, flags, err, len(got), len(want), &stderr)
			}
		}
	}
}

// start runs cmd with pipes for its standard input and output.
func start(t *testing.T, cmd *exec.Cmd) (io.WriteCloser, io.ReadCloser) {
	in, err := cmd.StdinPipe()
	if err != nil {
		t.Fatal(err)
	}
	out, err := cmd.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	return in, out
}

func TestQueriesAreAnsweredBeforeTheirEnd(t *testing.T) {
	cmd := inRoom(t, "count")
	in, out := start(t, cmd)
	queries, counts, _ := manyQueries(10_000)
	io.WriteString(in, queries)
	got := make([]byte, len(counts)/2)
	if _, err := io.ReadFull(out, got); err != nil || !strings.HasPrefix(counts, string(got)) {
		t.Errorf("error %v, or wrong rows", err)
	}
	in.Close()
	io.Copy(io.Discard, out)
	if err := cmd.Wait(); err != nil {
		t.Error(err)
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	cmd := inRoom(t, "list")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	in, out := start(t, cmd)
	go func() { // queries without end
		for err := error(nil); err == nil; {
			_, err = io.WriteString(in, strings.Repeat("POINT (5 0)\n", 1000))
		}
	}()
	if header, _ := bufio.NewReader(out).ReadString('\n'); header != "query,object\n" {
		t.Errorf("the header is %q", header)
	}
	out.Close()
	if err := cmd.Wait(); err != nil || stderr.Len() > 0 {
		t.Errorf("ended with %v and %q", err, &stderr)
	}
}

func TestInterruptLeavesNoFile(t *testing.T) {
	queries, _, _ := manyQueries(100_000)
	for _, name := range []string{"out.csv", "out.geojson"} {
		dir := t.TempDir()
		cmd := inRoom(t, "count", "-o", filepath.Join(dir, name))
		in, _ := start(t, cmd)
		io.WriteString(in, queries) // more than a pipe holds, so the command is under way
		cmd.Process.Signal(os.Interrupt)
		if status := exitStatus(cmd.Wait()); status != 130 {
			t.Errorf("%s: exit status %d", name, status)
		}
		if left, _ := os.ReadDir(dir); len(left) > 0 {
			t.Errorf("%s: left %v", name, left)
		}
	}
}
