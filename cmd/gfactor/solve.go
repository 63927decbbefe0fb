package main

import (
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/internal/cli"
	"github.com/gfactor/gfactor/internal/cli/result"
)

type solveCmd struct {
	cli.Input
	Minimize    bool             `help:"Find the lightest solution instead of the heaviest." xor:"direction"`
	Maximize    bool             `help:"Find the heaviest, as by default, even if the file says that its weights are costs." xor:"direction"`
	Objective   factor.Objective `help:"What to aim for: weight (the default), size, or size,weight for the best among the largest." placeholder:"LIST" values:"weight, size"`
	Algorithm   dmatch.Algorithm `help:"The engine: auto (the default), factor, treewidth, search or greedy." placeholder:"NAME" values:"auto, factor, treewidth, search, greedy"`
	TD          string           `name:"td" help:"Solve by the DP on this tree decomposition, in PACE's .td format." placeholder:"FILE"`
	Certificate string           `help:"Write a proof of the optimum, the infeasibility or the bound, for gfactor verify." placeholder:"FILE"`
	ChosenOnly  bool             `help:"Draw the chosen edges alone."`
	cli.Output  `set:"formats=text, json, csv, dot, svg, png"`
	cli.Solving
}

func (*solveCmd) Help() string {
	return `Examples:

  gfactor solve projects.dot                        a report to read
  gfactor solve projects.dot -o projects.svg        a drawing
  gfactor solve edges.csv --quotas q.csv -f csv     an edge list with quotas
  gfactor solve towns.mtx --domain 1 --minimize     cheapest perfect matching
  gfactor solve costs.csv --minimize --objective size,weight
                                                    cheapest assignment in a matrix
  gfactor solve big.json -t 10s --gap 0.1%          stop early, with a bound`
}

func (c *solveCmd) Run(env *cli.Env) error {
	inputs := append(c.Files(), c.TD)
	if err := c.Prepare(result.Formats, inputs...); err != nil {
		return err
	}
	if err := c.CheckBeside(c.Certificate, inputs...); err != nil {
		return err
	}
	c.WarnOfCosts = !c.Minimize && !c.Maximize && c.Objective != factor.BySize
	res, err := c.Solve(env, cli.Job{
		Input: c.Input, Decomposition: c.TD, Minimize: c.Minimize, Objective: c.Objective,
		Algorithm: c.Algorithm, Certificate: c.Certificate != "",
	})
	if err != nil {
		return err
	}
	res.ChosenOnly = c.ChosenOnly
	return c.WriteResult(env, res, c.Certificate)
}

func (c *solveCmd) Validate() error {
	if c.TD != "" && c.Algorithm != dmatch.Auto && c.Algorithm != dmatch.Treewidth {
		return cli.ExitUsage.Errorf("--td is for --algorithm treewidth, not %v", c.Algorithm)
	}
	if c.Certificate != "" && c.Objective != factor.ByWeight {
		return cli.ExitUsage.Errorf("--certificate is for --objective weight, not %v", c.Objective)
	}
	return nil
}
