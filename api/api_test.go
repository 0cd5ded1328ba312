// Package api_test keeps the promise that whatever is public goes on working. The files library.txt and commands.txt
// list the exported API and the command line, an entry a line. An entry may be added, but not removed or changed.
package api_test

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/viscount-geo/viscount/internal/cli"
)

var record = flag.Bool("record", false, "add new entries to the listings")

func TestLibraryIsKept(t *testing.T) {
	entries, err := exported("..")
	if err != nil {
		t.Fatal(err)
	}
	compare(t, "library.txt", entries)
}

func TestCommandsAreKept(t *testing.T) { compare(t, "commands.txt", commandLine()) }

// commandLine lists the commands, and each one's flags with their short forms, values and defaults.
func commandLine() []string {
	root := cli.Commands()
	root.InitDefaultHelpCmd()
	root.InitDefaultVersionFlag()
	var entries []string
	for _, cmd := range append(root.Commands(), root) {
		entries = append(entries, cmd.CommandPath())
		cmd.LocalFlags().VisitAll(func(f *pflag.Flag) {
			name := cmd.CommandPath() + " --" + f.Name
			for value := range strings.SplitSeq(f.Value.Type(), "|") {
				entries = append(entries, name+" "+value)
			}
			if f.Shorthand != "" {
				entries = append(entries, name+" is also -"+f.Shorthand)
			}
			if !slices.Contains([]string{"", "0", "false", "[]"}, f.DefValue) {
				entries = append(entries, fmt.Sprintf("%s defaults to %s", name, f.DefValue))
			}
		})
	}
	return entries
}

func compare(t *testing.T, file string, current []string) {
	text, err := os.ReadFile(file)
	if err != nil {
		t.Fatal(err)
	}
	kept := strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
	if gone := without(kept, current); gone != nil {
		t.Errorf("these entries of api/%s were removed or changed, which breaks users:\n\t%s\n"+
			"Restore them, and add what is new beside them. To record additions: go test ./api -record",
			file, strings.Join(gone, "\n\t"))
	}
	added := without(current, kept)
	if *record {
		all := slices.Compact(slices.Sorted(slices.Values(append(kept, added...))))
		if err := os.WriteFile(file, []byte(strings.Join(all, "\n")+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	} else if added != nil {
		t.Logf("not yet in api/%s; record them with go test ./api -record:\n\t%s", file, strings.Join(added, "\n\t"))
	}
}

func without(entries, others []string) (left []string) {
	for _, entry := range entries {
		if !slices.Contains(others, entry) {
			left = append(left, entry)
		}
	}
	return left
}
