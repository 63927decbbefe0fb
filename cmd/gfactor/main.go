// Gfactor finds the heaviest set of edges that gives every vertex an allowed
// degree, and proves it: matchings, f-factors, and allocations with lower
// quotas. Run "gfactor --help" for its commands.
package main

import (
	"os"

	"github.com/alecthomas/kong"

	"github.com/gfactor/gfactor/internal/cli"
)

// commands is the whole command line. Each command has a file of its own.
type commands struct {
	Solve      solveCmd      `cmd:"" help:"Find the best set of edges, and prove it."`
	Assign     assignCmd     `cmd:"" help:"Allocate people to projects or courses, from a spreadsheet of their choices."`
	Verify     verifyCmd     `cmd:"" help:"Check a solution, and its certificate."`
	Convert    convertCmd    `cmd:"" help:"Write an instance in another format, or as an integer program."`
	Decompose  decomposeCmd  `cmd:"" help:"Find a narrow tree decomposition."`
	Generate   generateCmd   `cmd:"" help:"Make a random instance, or one of the paper's constructions."`
	Completion completionCmd `cmd:"" help:"Write a script that completes commands and flags in a shell."`

	Quiet   bool             `short:"q" help:"Show no notes and no progress."`
	Version kong.VersionFlag `help:"Show the version."`
}

const description = `Finds the heaviest set of edges that gives every vertex an allowed degree, and proves it: matchings, f-factors, and allocations with lower quotas.

Examples:

  gfactor solve graph.dot
  gfactor solve edges.csv --quotas quotas.csv -o result.svg
  gfactor assign choices.xlsx --min 3 --max 5 -o report.html

Exit status: 0 an answer, 1 bad input or I/O, 2 wrong usage, 3 infeasible or rejected by verify, 4 no answer within the limits.`

func main() {
	env := cli.NewEnv()
	cli.DelayGC()
	env.CatchSignals()
	stopProfile := env.StartProfile()
	status := env.Finish(run(env, os.Args[1:]))
	stopProfile()
	os.Exit(status)
}

func run(env *cli.Env, args []string) error {
	var line commands
	parser, err := kong.New(&line, kong.Name("gfactor"), kong.Description(description),
		kong.Writers(env.Stdout, env.Stderr), kong.Vars{"version": "gfactor " + cli.Version()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}))
	if err != nil {
		return err
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		return cli.ExitUsage.Errorf("gfactor: %w\nRun \"gfactor --help\" for usage.", err)
	}
	env.Quiet = line.Quiet
	return parsed.Run(env)
}
