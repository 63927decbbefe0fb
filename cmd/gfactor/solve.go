package main

import (
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/internal/cli"
	"github.com/gfactor/gfactor/internal/result"
)

type solveCmd struct {
	cli.Input
	Minimize   bool             `help:"Find the lightest solution instead of the heaviest."`
	Algorithm  dmatch.Algorithm `help:"The engine: auto, factor, treewidth, search or greedy." placeholder:"NAME"`
	cli.Output `set:"formats=json"`
	cli.Solving
}

func (c *solveCmd) Run(env *cli.Env) error {
	if err := c.Prepare("json", c.Files()...); err != nil {
		return err
	}
	g, err := c.Read(env, int(c.Threads))
	if err != nil {
		return err
	}
	inst := dmatch.Instance{Graph: g, Minimize: c.Minimize}
	ctx, opts, done := c.Begin(env, len(g.Edges), g.Decimals)
	opts.Algorithm = c.Algorithm
	sol, err := dmatch.Solve(ctx, inst, opts)
	done()
	if err != nil {
		return err
	}
	res := result.Result{Instance: inst, Solution: sol, Elapsed: time.Since(env.Started)}
	if err := env.Write(c.Path, res.WriteJSON); err != nil {
		return err
	}
	return cli.ExitFor(sol.Status)
}
