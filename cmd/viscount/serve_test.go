//go:build unix

package main

import (
	"bufio"
	"bytes"
	"encoding/json"
	"net/http"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// TestServe takes the room to be in degrees, where dan is 4 of them, or about 445 km, south of ann.
func TestServe(t *testing.T) {
	cmd := inRoom(t, "serve", "--listen=:0", "--crs=EPSG:4326")
	var stderr bytes.Buffer
	cmd.Stderr = &stderr
	in, out := start(t, cmd)
	in.Write([]byte("POINT (5 0)\nPOLYGON ((1 1, 2 1, 2 2, 1 1))\n"))
	in.Close()
	url, _ := bufio.NewReader(out).ReadString('\n')
	address, ok := strings.CutPrefix(strings.TrimSuffix(url, "/\n"), "http://")
	if !ok || !strings.HasPrefix(address, "127.0.0.1:") {
		t.Fatalf("it printed %q", url)
	}

	for request, want := range map[string]int{
		`{"wkt": "POINT (1 5)"}`:                  3,
		`{"wkt": "POINT (1 5)", "range": 460000}`: 2,
		`{"wkt": "POINT (1 5)", "range": 430000}`: 1,
	} {
		r, err := http.Post("http://"+address+"/api/look", "application/json", strings.NewReader(request))
		if err != nil {
			t.Fatal(err)
		}
		var got struct{ Count int }
		if err := json.NewDecoder(r.Body).Decode(&got); err != nil || got.Count != want {
			t.Errorf("%s: the count is %d (%v), want %d", request, got.Count, err, want)
		}
		r.Body.Close()
	}

	for flag, want := range map[string]string{
		"--listen=" + address: "address already in use; --listen takes another",
		"--listen=localhost":  "use a port, or a host and a port",
		"--listen=70000":      "use a port, or a host and a port",
		"--objects=fish.csv":  "missing --scene FILE",
	} {
		got, err := exec.CommandContext(t.Context(), "viscount", "serve", "--listen=0", flag).CombinedOutput()
		if err == nil || !strings.Contains(string(got), want) {
			t.Errorf("%s: got %q, want %q", flag, got, want)
		}
	}

	cmd.Process.Signal(os.Interrupt)
	if err := cmd.Wait(); err != nil || !strings.Contains(stderr.String(), "left out 1 query (id 2)") {
		t.Errorf("it ended with %v, and said %q", err, &stderr)
	}
}
