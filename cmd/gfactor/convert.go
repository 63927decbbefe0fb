package main

import "github.com/gfactor/gfactor/internal/cli"

type convertCmd struct {
	cli.Input
	Minimize   bool `help:"Make an LP file minimise. No other format holds a direction."`
	cli.Output `set:"formats=dot, json, graphml, dimacs, csv, lp, tsv, columns, quotas, gr, mtx, svg, png"`
}

func (*convertCmd) Help() string {
	return `Examples:

  gfactor convert edges.csv --quotas quotas.csv -o graph.json
  gfactor convert graph.dot -o model.lp     the integer program, for a MIP solver
  gfactor convert graph.json -o graph.svg   a drawing of the instance`
}

func (c *convertCmd) Run(env *cli.Env) error {
	if err := c.Prepare("dot, json, graphml, dimacs, csv, lp, tsv, columns, quotas, gr, mtx, svg, png", c.Files()...); err != nil {
		return err
	}
	g, err := c.Read(env, 0)
	if err != nil {
		return err
	}
	return c.WriteInstance(env, g, c.Minimize)
}
