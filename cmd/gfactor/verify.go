package main

import (
	"fmt"
	"io"

	"github.com/alecthomas/kong"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/internal/cli"
)

type verifyCmd struct {
	cli.Input
	cli.TiebreakNames
	Solution    string             `arg:"" help:"The solution, in JSON or CSV as gfactor solve writes them."`
	Certificate string             `help:"Check too that this certificate proves the solution optimal, the instance infeasible, or a bound." placeholder:"FILE"`
	Tiebreaks   string             `help:"Further objectives in which the certificate must prove the solution best, as gfactor assign writes them." placeholder:"FILE"`
	Minimize    bool               `help:"Insist that the certificate is of the lightest solution."`
	Objective   []dmatch.Objective `help:"The objectives that the certificate must be of; by default those that the solution states, or weight." placeholder:"LIST" values:"weight, size, bottleneck"`
	cli.Output  `set:"formats=text, json"`
}

func (*verifyCmd) Help() string {
	return `It solves nothing, and exits with 3 if it rejects. Give it the same flags for reading, such as --quotas, --domain, --capacity and --tiebreak, that solve had.

Examples:

  gfactor verify graph.dot solution.json
  gfactor verify graph.dot solution.json --certificate proof.json`
}

func (c *verifyCmd) Validate(parsed *kong.Context) error {
	if c.Tiebreaks != "" && c.Certificate == "" {
		return cli.ExitUsage.Errorf("--tiebreaks needs --certificate")
	}
	return validateObjectives(parsed, c.Objective)
}

func (c *verifyCmd) Run(env *cli.Env) error {
	if err := c.Prepare("text, json", append(c.Files(), c.Solution, c.Certificate, c.Tiebreaks)...); err != nil {
		return err
	}
	read, err := c.ReadInstance(env, 0, c.TiebreakNames)
	if err != nil {
		return err
	}
	claim, err := c.ReadClaim(env, c.Solution)
	if err != nil {
		return err
	}
	certificate, err := c.ReadCertificate(env, c.Certificate)
	if err != nil {
		return err
	}
	tiebreaks, err := c.ReadTiebreaks(env, c.Tiebreaks, read.Graph)
	if err != nil {
		return err
	}
	finding, err := claim.Verify(dmatch.Instance{
		Graph: read.Graph, Minimize: c.Minimize, Objectives: c.Objective,
		Tiebreaks: append(read.Tiebreaks, tiebreaks...),
	}, certificate)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Solution, err)
	}
	return env.Write(c.Path, func(w io.Writer) error { return finding.Write(w, c.Format) })
}
