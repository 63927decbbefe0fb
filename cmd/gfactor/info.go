package main

import (
	"context"
	"io"

	"github.com/gfactor/gfactor/internal/cli"
	"github.com/gfactor/gfactor/internal/cli/result"
)

type infoCmd struct {
	cli.Input
	cli.Output `set:"formats=text, json"`
	cli.Resources
}

func (*infoCmd) Help() string {
	return `It solves nothing. Give it the same --quotas, --domain and --memory-limit that solve will have.

Examples:

  gfactor info projects.dot
  gfactor info towns.mtx --domain 2 -f json`
}

func (c *infoCmd) Run(env *cli.Env) error {
	if err := c.Prepare("text, json", c.Files()...); err != nil {
		return err
	}
	g, err := c.Read(env, int(c.Threads))
	if err != nil {
		return err
	}
	info, err := result.Describe(context.Background(), g, c.Options())
	if err != nil {
		return c.Blame(err)
	}
	return env.Write(c.Path, func(w io.Writer) error { return info.Write(w, c.Format) })
}
