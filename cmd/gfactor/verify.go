package main

import (
	"fmt"
	"io"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/internal/cli"
)

type verifyCmd struct {
	cli.Input
	Solution    string `arg:"" help:"The solution, in JSON or CSV as gfactor solve writes them."`
	Certificate string `help:"Check too that this certificate proves the solution optimal, the instance infeasible, or a bound." placeholder:"FILE"`
	Tiebreaks   string `help:"Further objectives in which the certificate must prove the solution best, as gfactor assign writes them." placeholder:"FILE"`
	Minimize    bool   `help:"Insist that the certificate is of the lightest solution."`
	cli.Output  `set:"formats=text, json"`
}

func (*verifyCmd) Help() string {
	return `It solves nothing, and exits with 3 if it rejects. Give it the same flags for reading, such as --quotas and --domain, that solve had.

Examples:

  gfactor verify graph.dot solution.json
  gfactor verify graph.dot solution.json --certificate proof.json`
}

func (c *verifyCmd) Validate() error {
	if c.Tiebreaks != "" && c.Certificate == "" {
		return cli.ExitUsage.Errorf("--tiebreaks needs --certificate")
	}
	return nil
}

func (c *verifyCmd) Run(env *cli.Env) error {
	if err := c.Prepare("text, json", append(c.Files(), c.Solution, c.Certificate, c.Tiebreaks)...); err != nil {
		return err
	}
	g, err := c.Read(env, 0)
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
	tiebreaks, err := c.ReadTiebreaks(env, c.Tiebreaks, g)
	if err != nil {
		return err
	}
	finding, err := claim.Verify(dmatch.Instance{Graph: g, Minimize: c.Minimize, Tiebreaks: tiebreaks}, certificate)
	if err != nil {
		return fmt.Errorf("%s: %w", c.Solution, err)
	}
	return env.Write(c.Path, func(w io.Writer) error { return finding.Write(w, c.Format) })
}
