// Gfactor finds the heaviest set of edges that gives every vertex an allowed
// degree, and proves it: matchings, f-factors, and allocations with lower
// quotas. Run "gfactor --help" for its commands.
package main

import (
	"os"
	"slices"

	"github.com/alecthomas/kong"

	"github.com/gfactor/gfactor/internal/cli"
)

// command is one verb of the command line. Each has a file of its own.
type command struct {
	name  string
	flags interface{ Help() string }
	help  string
}

func commands() []command {
	return []command{
		{"solve", &solveCmd{}, "Find the best set of edges, and prove it."},
		{"assign", &assignCmd{}, "Allocate people to projects or courses, from a spreadsheet of their choices."},
		{"verify", &verifyCmd{}, "Check a solution, and its certificate."},
		{"info", &infoCmd{}, "Describe an instance, and say which engine would solve it and why."},
		{"convert", &convertCmd{}, "Write an instance in another format, or as an integer program."},
		{"decompose", &decomposeCmd{}, "Find a narrow tree decomposition."},
		{"generate", &generateCmd{}, "Make a random instance, or one of the paper's constructions."},
		{"completion", &completionCmd{}, "Write a script that completes commands and flags in a shell."},
	}
}

type globalFlags struct {
	Quiet   bool             `short:"q" help:"Show no notes and no progress. Warnings are still shown."`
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
	cli.TuneHeap(os.Args[1:])
	env.CatchSignals()
	stopProfile := env.StartProfile()
	status := env.Finish(run(env, os.Args[1:]))
	stopProfile()
	os.Exit(status)
}

func run(env *cli.Env, args []string) error {
	if len(args) == 0 {
		args = []string{"--help"}
	} else if args[0] == "help" || args[0] == "version" {
		args = append(args[1:], "--"+args[0])
	}
	// Building a command's model takes a millisecond or so, which a small solve feels.
	known, name := commands(), ""
	if i := slices.IndexFunc(known, func(c command) bool { return c.name == args[0] }); i >= 0 {
		known, name = known[i:i+1], args[0]
	}
	var global globalFlags
	parser, err := newParser(env, &global, known)
	if err != nil {
		return err
	}
	parsed, err := parser.Parse(args)
	if err != nil {
		return cli.Misuse(name, err)
	}
	env.Quiet = global.Quiet
	return parsed.Run(env)
}

func newParser(env *cli.Env, global *globalFlags, known []command) (*kong.Kong, error) {
	options := []kong.Option{
		kong.Name("gfactor"), kong.Description(description),
		kong.Writers(env.Stdout, env.Stderr), kong.Vars{"version": "gfactor " + cli.Version(), "families": familyNames()},
		kong.ConfigureHelp(kong.HelpOptions{Compact: true, WrapUpperBound: 100}),
	}
	options = append(options, cli.DecimalFlags()...)
	for _, c := range known {
		options = append(options, kong.DynamicCommand(c.name, c.help, "", c.flags))
	}
	return kong.New(global, options...)
}
