package cli

import (
	"bytes"
	"io"
	"os"
	"slices"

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
	File        string   `arg:"" help:"The instance: DOT, JSON, GraphML, GML, DIMACS, PACE .gr, Matrix Market, an edge list or a matrix. - is standard input."`
	InputFormat string   `help:"Format of the instance. By default its content, else its ending." placeholder:"NAME" values:"dot, json, graphml, gml, dimacs, gr, mtx, csv, tsv, columns, edges, matrix"`
	Quotas      []string `help:"A table of vertices with their lower and upper quotas, or domains. Repeat it for several." placeholder:"FILE" sep:"none"`
	Domain      Domain   `help:"Degrees allowed where the input states none, as in 0,3-5,8; by default 0-1." placeholder:"D"`
	Weight      string   `help:"The column or attribute that holds the weights, or none." placeholder:"NAME"`
	Capacity    string   `help:"The column or attribute that says how often each edge may be used, or none." placeholder:"NAME"`
	Bipartite   *bool    `help:"The two ends of an edge name different vertices, as student 1 and project 1 do." negatable:""`
	Simple      *bool    `help:"An edge that is listed twice is one edge." negatable:""`
	Limits

	// WarnOfCosts is set by a command that maximises without having been asked to.
	WarnOfCosts bool `kong:"-"`
}

// TiebreakNames is the flag of the commands that take further weights from the instance.
type TiebreakNames struct {
	Tiebreak []string `help:"A column or attribute whose total breaks ties, in the direction of the weight. Repeat it for several." placeholder:"NAME" sep:"none"`
}

// Domain is a set of degrees as an optional flag.
type Domain struct{ given *graph.Domain }

// UnmarshalText reads the flag's value.
func (d *Domain) UnmarshalText(text []byte) error {
	d.given = new(graph.Domain)
	return d.given.UnmarshalText(text)
}

// Files returns the names of the files that Read reads.
func (in Input) Files() []string { return append([]string{in.File}, in.Quotas...) }

// Read reads the graph on so many threads (0 for all), and shows the reader's notes.
func (in Input) Read(env *Env, threads int) (*graph.Graph, error) {
	inst, err := in.ReadInstance(env, threads, TiebreakNames{})
	return inst.Graph, err
}

// ReadInstance is [Input.Read], with the named tiebreaks.
func (in Input) ReadInstance(env *Env, threads int, names TiebreakNames) (graphio.Instance, error) {
	l := in.Limits.Limits
	opts := graphio.ReadOptions{
		Domain: in.Domain.given, Weight: in.Weight, Capacity: in.Capacity, Bipartite: in.Bipartite, Simple: in.Simple,
		WarnOfCosts: in.WarnOfCosts, Threads: threads,
		Limits: graphio.Limits{Bytes: l.Bytes, Vertices: l.Vertices, Edges: l.Edges, Nesting: l.Nesting},
	}
	if in.InputFormat != "" {
		var err error
		opts.Format, err = graphio.ParseFormat(in.InputFormat)
		if err != nil {
			return graphio.Instance{}, ExitUsage.Errorf("--input-format: %w", err)
		}
	}
	if in.File == "-" && IsTerminal(env.Stdin) {
		env.Note("reading the instance from the terminal; end it with Ctrl-D")
	} else if in.File != "-" {
		_, hide := env.showLiveLine("reading")
		defer hide()
	}
	var files []graphio.Table
	for _, path := range slices.DeleteFunc(in.Files(), func(path string) bool { return path == "" && path != in.File }) {
		content, name, err := env.open(path)
		if err != nil {
			return graphio.Instance{}, err
		}
		defer closeInput(content)
		files = append(files, graphio.Table{Name: name, Content: content})
	}
	opts.Quotas = files[1:]
	inst, notes, err := graphio.ReadInstance(files[0].Content, files[0].Name, opts, names.Tiebreak...)
	env.showNotes(notes)
	env.mu.Lock()
	defer env.mu.Unlock()
	env.units = inst.Units
	return inst, err
}

// readUnits returns the units of the instance's weights and tiebreaks, once it has been read.
func (e *Env) readUnits() []graphio.Unit {
	e.mu.Lock()
	defer e.mu.Unlock()
	return e.units
}

func (e *Env) showNotes(notes []graphio.Note) {
	for _, note := range notes {
		e.Show(input.Notes{input.Note(note)})
	}
}

// open opens a file, or standard input if path is "-". The name is for messages.
func (e *Env) open(path string) (content io.Reader, name string, err error) {
	if path == "-" {
		return e.Stdin, "standard input", nil
	}
	f, err := os.Open(path)
	return f, path, input.InFile(path, err)
}

func closeInput(content io.Reader) {
	if f, ok := content.(*os.File); ok && f != os.Stdin {
		_ = f.Close() // it was only read
	}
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
	r, name, err := env.open(path)
	if err != nil {
		return err
	}
	defer closeInput(r)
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
		d, err = decomp.ReadTD(bytes.NewReader(data))
		if err != nil {
			return err
		}
		return d.Validate(g)
	})
}
