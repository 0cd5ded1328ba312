// Package tool runs the programs, such as GDAL and PROJ, against which tests check their results.
package tool

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// Need skips the test if a program is not installed. Where VISCOUNT_REQUIRE_TOOLS is set, as in CI, it fails instead.
func Need(t testing.TB, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil && os.Getenv("VISCOUNT_REQUIRE_TOOLS") != "" {
		t.Fatal(err)
	} else if err != nil {
		t.Skipf("%s is not installed", program)
	}
}

// Run gives a program its input, and returns what it prints as results and as messages. It must succeed.
func Run(t testing.TB, input, program string, args ...string) (stdout, stderr string) {
	t.Helper()
	Need(t, program)
	var messages strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Stdin, cmd.Stderr, cmd.Env = strings.NewReader(input), &messages, append(cmd.Environ(), "PROJ_NETWORK=OFF")
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, &messages)
	}
	return string(out), messages.String()
}
