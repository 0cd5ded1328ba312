package cli

import (
	"errors"

	"github.com/spf13/cobra"
)

func completionCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "completion bash|zsh|fish|powershell",
		Short: "Print a script that completes commands and flags in a shell",
		Example: `  source <(viscount completion bash)
  viscount completion zsh > "${fpath[1]}/_viscount"
  viscount completion fish > ~/.config/fish/completions/viscount.fish
  viscount completion powershell | Out-String | Invoke-Expression`,
		ValidArgs: []string{"bash", "zsh", "fish", "powershell"},
		RunE: func(cmd *cobra.Command, args []string) error {
			if root, out := cmd.Root(), cmd.OutOrStdout(); len(args) == 1 {
				switch args[0] {
				case "bash":
					return root.GenBashCompletionV2(out, true)
				case "zsh":
					return root.GenZshCompletion(out)
				case "fish":
					return root.GenFishCompletion(out, true)
				case "powershell":
					return root.GenPowerShellCompletionWithDesc(out)
				}
			}
			return errors.New("name one shell: bash, zsh, fish or powershell")
		},
	}
}
