package cli

import (
	"bytes"
	"os"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/cli/result"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// Limits is the flag that raises the limits on what an input may hold.
type Limits struct {
	Limits input.Limits `help:"Raise limits on the input, as in edges=200M,bytes=16G (also vertices, nesting, unpacked)." placeholder:"LIST"`
}

// Input is the argument and the flags of every command that reads a graph.
type Input struct {
	File        string `arg:"" help:"The instance: DOT, JSON, DIMACS, PACE .gr, Matrix Market or an edge list. - is standard input."`
	InputFormat string `help:"Format of the instance. By default its ending, else its content." placeholder:"NAME" values:"dot, json, dimacs, gr, mtx, csv, tsv, columns"`
	Quotas      string `help:"A table of vertices with their lower and upper quotas, or domains." placeholder:"FILE"`
	Domain      Domain `help:"Degrees allowed where the input states none, as in 0,3-5,8; by default 0-1." placeholder:"D"`
	Limits
}

// Domain is a set of degrees as an optional flag.
type Domain struct{ given *graph.Domain }

// UnmarshalText reads the flag's value.
func (d *Domain) UnmarshalText(text []byte) error {
	d.given = new(graph.Domain)
	return d.given.UnmarshalText(text)
}

// Files returns the names of the files that Read reads.
func (in Input) Files() []string { return []string{in.File, in.Quotas} }

// Read reads the graph on so many threads (0 for all), and shows the reader's notes.
func (in Input) Read(env *Env, threads int) (*graph.Graph, error) {
	opts := graphio.ReadOptions{Domain: in.Domain.given, Quotas: in.Quotas, Limits: in.Limits.Limits, Threads: threads, Stdin: env.Stdin}
	if in.InputFormat != "" {
		var err error
		if opts.Format, err = graphio.Parse(in.InputFormat); err != nil {
			return nil, ExitUsage.Errorf("--input-format: %w", err)
		}
	}
	if in.File == "-" && IsTerminal(env.Stdin) {
		env.Note("reading the instance from the terminal; end it with Ctrl-D")
	} else if in.File != "-" {
		_, hide := env.showLiveLine("reading")
		defer hide()
	}
	g, notes, err := graphio.ReadFile(in.File, opts)
	env.Show(notes)
	return g, err
}

// Blame puts the name of the instance's file in front of an error about it.
func (in Input) Blame(err error) error {
	if in.File == "-" {
		return err
	}
	return input.InFile(in.File, err)
}

// Parse reads a whole file, or standard input if path is "-", and passes it to
// parse. Any error names the file.
func (l Limits) Parse(env *Env, path string, parse func(data []byte) error) error {
	name, r := "standard input", env.Stdin
	if path != "-" {
		f, err := os.Open(path)
		if err != nil {
			return input.InFile(path, err)
		}
		defer func() { _ = f.Close() }() // it was only read
		name, r = path, f
	}
	data, err := input.ReadAll(r, l.Limits.OrDefault())
	if err == nil {
		err = parse(data)
	}
	return input.InFile(name, err)
}

// ReadClaim reads a solution.
func (l Limits) ReadClaim(env *Env, path string) (claim *result.Claim, err error) {
	err = l.Parse(env, path, func(data []byte) error {
		claim, err = result.ParseClaim(data)
		return err
	})
	return claim, err
}

// ReadCertificate reads a certificate, or none if path is empty.
func (l Limits) ReadCertificate(env *Env, path string) (*dmatch.Certificate, error) {
	if path == "" {
		return nil, nil
	}
	var c dmatch.Certificate
	return &c, l.Parse(env, path, func(data []byte) error { return result.ParseJSON(data, &c) })
}

// readDecomposition reads a tree decomposition of g.
func (l Limits) readDecomposition(env *Env, path string, g *graph.Graph) (*decomp.Decomposition, error) {
	var d decomp.Decomposition
	return &d, l.Parse(env, path, func(data []byte) (err error) {
		if d, err = decomp.ReadTD(bytes.NewReader(data)); err != nil {
			return err
		}
		return d.Validate(g)
	})
}
