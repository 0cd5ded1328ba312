package cli

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

const (
	helpWidth      = 100
	sectionKey     = "section"
	perFileSection = "For one file only"
)

// addSection gives cmd the flags that bind defines, under a title of their own in its help.
func addSection(cmd *cobra.Command, title string, bind func(*pflag.FlagSet)) {
	set := pflag.NewFlagSet(title, pflag.ContinueOnError)
	set.SortFlags = false
	bind(set)
	set.VisitAll(func(f *pflag.Flag) { f.Annotations = map[string][]string{sectionKey: {title}} })
	cmd.Flags().AddFlagSet(set)
}

// printUsage writes the part of a command's help that follows its description.
func printUsage(cmd *cobra.Command) error {
	var b strings.Builder
	if cmd.HasAvailableSubCommands() {
		fmt.Fprintf(&b, "Usage:\n  %s COMMAND [flags]\n\nCommands:\n", cmd.CommandPath())
		for _, sub := range cmd.Commands() {
			if !sub.Hidden {
				fmt.Fprintf(&b, "  %-11s %s\n", sub.Name(), sub.Short)
			}
		}
	} else {
		fmt.Fprintf(&b, "Usage:\n  %s\n", cmd.UseLine())
	}
	if cmd.HasExample() {
		fmt.Fprintf(&b, "\nExamples:\n%s\n", cmd.Example)
	}
	titles := []string{"Flags"}
	sections := map[string]*pflag.FlagSet{}
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		title := titles[0]
		if section := f.Annotations[sectionKey]; section != nil {
			title = section[0]
		}
		if !slices.Contains(titles, title) {
			titles = append(titles, title)
		}
		if sections[title] == nil {
			sections[title] = &pflag.FlagSet{}
		}
		sections[title].AddFlag(f)
	})
	for _, title := range titles {
		if set := sections[title]; set != nil {
			fmt.Fprintf(&b, "\n%s:\n%s", title, set.FlagUsagesWrapped(helpWidth))
		}
	}
	_, err := fmt.Fprint(cmd.OutOrStderr(), b.String())
	return err
}

// explainFlagError adds the likely meaning of a flag that cmd does not have.
func explainFlagError(cmd *cobra.Command, err error) error {
	var unknown *pflag.NotExistError
	if !errors.As(err, &unknown) {
		return err
	}
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		if name, _, _ := strings.Cut(letters, "="); cmd.Flags().Lookup(name) != nil {
			return fmt.Errorf("unknown flag -%s; did you mean --%[1]s?", name)
		}
		return err
	}
	name := unknown.GetSpecifiedName()
	var others []string
	for _, other := range cmd.Root().Commands() {
		if other.Flags().Lookup(name) != nil {
			others = append(others, other.Name())
		}
	}
	if others != nil {
		return fmt.Errorf("%s has no --%s, which is a flag of: %s", cmd.Name(), name, strings.Join(others, ", "))
	}
	best, longest := "", min(3, len(name))-1
	cmd.Flags().VisitAll(func(f *pflag.Flag) {
		n := 0
		for n < min(len(name), len(f.Name)) && name[n] == f.Name[n] {
			n++
		}
		if n > longest {
			best, longest = f.Name, n
		}
	})
	if best != "" {
		return fmt.Errorf("unknown flag --%s; did you mean --%s?", name, best)
	}
	return fmt.Errorf("unknown flag --%s", name)
}

// completeRoot adds the commands help and completion, and tells the shell the values of flags that take set words.
func completeRoot(root *cobra.Command) {
	for _, cmd := range root.Commands() {
		cmd.ValidArgsFunction = cobra.NoFileCompletions
		cmd.Flags().VisitAll(func(f *pflag.Flag) {
			if c, ok := f.Value.(choice); ok {
				cmd.RegisterFlagCompletionFunc(f.Name, cobra.FixedCompletions(c.words, cobra.ShellCompDirectiveNoFileComp))
			}
		})
	}
	root.AddCommand(completionCommand())
	root.SetHelpCommand(&cobra.Command{
		Use:     "help [COMMAND]",
		Short:   "Describe a command",
		Example: "  viscount help count",
		RunE: func(_ *cobra.Command, args []string) error {
			cmd, _, err := root.Find(args)
			if err != nil {
				return err
			}
			cmd.InitDefaultHelpFlag()
			cmd.InitDefaultVersionFlag()
			return cmd.Help()
		},
	})
}
