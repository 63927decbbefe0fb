package main

import (
	"github.com/gfactor/gfactor/internal/cli"
	"github.com/gfactor/gfactor/internal/cli/result"
)

type decomposeCmd struct {
	cli.Input
	cli.Output `set:"formats=text, td, dot"`
	cli.Decomposing
}

func (*decomposeCmd) Help() string {
	return `Examples:

  gfactor decompose graph.dot                            the width, a lower bound, and the bags
  gfactor decompose graph.gr -t 10s -o graph.td          in PACE's format, for solve --td
  gfactor decompose graph.dot -f dot | dot -Tsvg -O      a drawing of the tree`
}

func (c *decomposeCmd) Run(env *cli.Env) error {
	if err := c.Prepare(result.DecompositionFormats, c.Files()...); err != nil {
		return err
	}
	g, err := c.Read(env, int(c.Threads))
	if err != nil {
		return err
	}
	found, err := c.Decompose(env, g)
	if err != nil {
		return err
	}
	return c.WriteDecomposition(env, found)
}
