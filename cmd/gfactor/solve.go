package main

import (
	"slices"

	"github.com/alecthomas/kong"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/internal/cli"
	"github.com/gfactor/gfactor/internal/cli/result"
)

type solveCmd struct {
	cli.Input
	cli.TiebreakNames
	Minimize    bool               `help:"Find the lightest solution instead of the heaviest." xor:"direction"`
	Maximize    bool               `help:"Find the heaviest, as by default, even if the file says that its weights are costs." xor:"direction"`
	Objective   []dmatch.Objective `help:"What to aim for, in order: weight (the default), size, bottleneck (the worst edge)." placeholder:"LIST" values:"weight, size, bottleneck"`
	Best        *cli.Count         `help:"List the K best solutions, in order." placeholder:"K"`
	Structure   bool               `help:"Say which edges are in every optimum or in some, and which vertices one leaves out."`
	Algorithm   dmatch.Algorithm   `help:"The engine: auto (the default), factor, treewidth, search or greedy." placeholder:"NAME" values:"auto, factor, treewidth, search, greedy"`
	TD          string             `name:"td" help:"Solve by the DP on this tree decomposition, in PACE's .td format." placeholder:"FILE"`
	Certificate string             `help:"Write a proof of the optimum, the infeasibility or the bound, for gfactor verify." placeholder:"FILE"`
	ChosenOnly  bool               `help:"Draw the chosen edges alone."`
	Stats       bool               `help:"Show the work, the solutions and the gain in bound of each method."`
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
  gfactor solve pairs.csv --tiebreak colour --best 5
                                                    two criteria, and four runners-up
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
	isReport := c.Format == "text" || c.Format == "json"
	if c.Structure && !isReport {
		return cli.ExitUsage.Errorf("--structure is for the formats text and json, not %s", c.Format)
	}
	if c.Stats && !isReport {
		return cli.ExitUsage.Errorf("--stats is for the formats text and json, not %s", c.Format)
	}
	if c.Best != nil && !isReport && c.Format != "csv" {
		return cli.ExitUsage.Errorf("--best is for the formats text, json and csv, not %s", c.Format)
	}
	c.WarnOfCosts = !c.Minimize && !c.Maximize && !slices.Equal(c.Objective, []dmatch.Objective{dmatch.BySize})
	job := cli.Job{
		Input: c.Input, Tiebreaks: c.TiebreakNames, Decomposition: c.TD, Minimize: c.Minimize, Objectives: c.Objective,
		Algorithm: c.Algorithm, Certificate: c.Certificate != "", Structure: c.Structure,
	}
	if c.Best != nil {
		job.Best = int(*c.Best)
	}
	res, err := c.Solve(env, job)
	if err != nil {
		return err
	}
	res.ChosenOnly, res.Stats = c.ChosenOnly, c.Stats
	return c.WriteResult(env, res, c.Certificate)
}

func (c *solveCmd) Validate(parsed *kong.Context) error {
	if c.TD != "" && c.Algorithm != dmatch.Auto && c.Algorithm != dmatch.Treewidth {
		return cli.ExitUsage.Errorf("--td is for --algorithm treewidth, not %v", c.Algorithm)
	}
	if c.Best != nil && *c.Best == 0 {
		return cli.ExitUsage.Errorf("--best needs at least 1 solution")
	}
	if (c.Best != nil || c.Structure) && (c.Gap > 0 || c.Algorithm == dmatch.Greedy) {
		return cli.ExitUsage.Errorf("--best and --structure need a proved optimum: drop --gap and --algorithm greedy")
	}
	return validateObjectives(parsed, c.Objective)
}

func validateObjectives(parsed *kong.Context, objectives []dmatch.Objective) error {
	isGiven := slices.ContainsFunc(parsed.Flags(), func(f *kong.Flag) bool { return f.Name == "objective" && f.Set })
	if isGiven && len(objectives) == 0 {
		return cli.ExitUsage.Errorf("--objective is empty: list some of weight, size and bottleneck")
	}
	for i, o := range objectives {
		if slices.Contains(objectives[:i], o) {
			return cli.ExitUsage.Errorf("--objective has %v twice", o)
		}
	}
	return nil
}
