package main

import (
	"io"

	"github.com/gfactor/gfactor/internal/cli"
	"github.com/gfactor/gfactor/internal/cli/completion"
)

type completionCmd struct {
	Shell string `arg:"" enum:"bash,zsh,fish" help:"bash, zsh or fish."`
}

func (*completionCmd) Help() string {
	return `Put one of these lines in your shell's start-up file:

  source <(gfactor completion bash)   in ~/.bashrc
  source <(gfactor completion zsh)    in ~/.zshrc
  gfactor completion fish | source    in ~/.config/fish/config.fish`
}

func (c *completionCmd) Run(env *cli.Env) error {
	whole, err := newParser(env, &globalFlags{}, commands())
	if err != nil {
		return err
	}
	return env.Write("", func(w io.Writer) error { return completion.Write(w, c.Shell, whole.Model.Node) })
}
