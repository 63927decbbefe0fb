package main

import (
	"cmp"
	"errors"
	"strings"

	"github.com/gfactor/gfactor/internal/cli"
	"github.com/gfactor/gfactor/internal/generate"
)

const defaultSize = 100

type generateCmd struct {
	Family string `arg:"" help:"The kind of instance: see above." values:"${families}"`
	Size   *int   `short:"n" help:"The number of applicants, or else of vertices; 100 by default." placeholder:"N" xor:"source"`
	Seed   uint64 `help:"Seed of the random choices." placeholder:"N"`
	K      int    `short:"k" help:"The family's own parameter, if it has one." placeholder:"N"`
	From   string `help:"The graph that a reduction starts from, in any format. By default a random cubic graph." placeholder:"FILE" xor:"source"`
	cli.Limits
	cli.Output `set:"formats=dimacs, dot, json, graphml, csv, lp, gr"`
}

// familyNames lists the families for the shells' completion.
func familyNames() string {
	var names []string
	for _, f := range generate.Families() {
		names = append(names, f.Name)
	}
	return strings.Join(names, " ")
}

func (*generateCmd) Help() string {
	return generate.Catalogue() + `
Examples:

  gfactor generate projects -n 1000 --seed 1 | gfactor solve -
  gfactor generate ktree -n 500 -k 6 -o narrow.dot
  gfactor generate cubic --from petersen.dot -o mlq.dot`
}

func (c *generateCmd) Run(env *cli.Env) error {
	if err := c.Prepare("dimacs, dot, json, graphml, csv, lp, gr", c.From); err != nil {
		return err
	}
	source := cli.Input{File: c.From, Limits: c.Limits}
	params := generate.Params{Size: *cmp.Or(c.Size, new(defaultSize)), Seed: c.Seed, K: c.K}
	if c.From != "" {
		var err error
		params.From, err = source.Read(env, 0)
		if err != nil {
			return err
		}
	}
	g, err := generate.Make(c.Family, params)
	if _, ok := errors.AsType[generate.ParamsError](err); ok {
		return cli.ExitUsage.Errorf("%w", err)
	} else if err != nil {
		return source.Blame(err)
	}
	return c.WriteInstance(env, g, false)
}
