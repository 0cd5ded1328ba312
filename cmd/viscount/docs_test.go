package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"testing"
)

// marker is in the pages whose examples are run.
const marker = "<!-- Tests run the console examples on this page. -->"

// TestDocs runs the console blocks of each marked page in order, in one empty directory, and compares what they print
// with the page. A line "..." stands for any lines, and "..." within a line for any text. "$ cat FILE" of a file that
// does not exist creates it.
func TestDocs(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("the examples need a POSIX shell")
	}
	pages, _ := filepath.Glob("../../docs/*.md")
	ran := 0
	for _, page := range append(pages, "../../README.md") {
		if text, _ := os.ReadFile(page); strings.Contains(string(text), marker) {
			ran++
			t.Run(filepath.Base(page), func(t *testing.T) {
				t.Parallel()
				runExamples(t, string(text))
			})
		}
	}
	if ran == 0 {
		t.Error("no page is marked")
	}
}

var (
	consoleBlock = regexp.MustCompile("(?s)```console\n(.*?)```")
	example      = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n((?:[^$\n].*\n|\n)*)`)
	catOneFile   = regexp.MustCompile(`^cat ([\w.-]+)$`)
)

func runExamples(t *testing.T, page string) {
	dir := t.TempDir()
	for _, block := range consoleBlock.FindAllStringSubmatch(page, -1) {
		for _, m := range example.FindAllStringSubmatch(block[1], -1) {
			command, want := m[1], m[2]
			if cat := catOneFile.FindStringSubmatch(command); cat != nil {
				if _, err := os.Stat(filepath.Join(dir, cat[1])); err != nil {
					if err := os.WriteFile(filepath.Join(dir, cat[1]), []byte(want), 0o666); err != nil {
						t.Fatal(err)
					}
				}
			}
			cmd := exec.Command("sh", "-c", command)
			cmd.Dir = dir
			got, err := cmd.CombinedOutput()
			pattern := strings.NewReplacer("\n"+`\.\.\.`+"\n", `\n(?:.*\n)*`, `\.\.\.`, `.*`).
				Replace("\n" + regexp.QuoteMeta(want))
			if !regexp.MustCompile("^"+pattern+"$").MatchString("\n"+string(got)) || err != nil && want == "" {
				t.Errorf("$ %s\nprinted (%v):\n%s\nbut the page has:\n%s", command, err, got, want)
			}
		}
	}
}
