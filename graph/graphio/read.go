package graphio

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// ReadOptions say how to read an instance. The zero value is useful.
type ReadOptions struct {
	// Format overrules the file's content and its ending.
	Format Format
	// Domain is for the vertices that state none. Nil stands for [graph.AtMostOne].
	Domain *graph.Domain
	// Quotas are tables of domains and groups, which overrule the file's own domains.
	Quotas []Table
	// Weight names the column or attribute that holds the weights. With "none", every
	// edge weighs 1.
	Weight string
	// Capacity names the column or attribute that says how often each edge may be used.
	// The capacities that [Write] writes are read without it. "none" reads no capacities.
	Capacity string
	// Bipartite says whether the first ends of the edges are other vertices than the
	// second ends, even where they share a name. Nil leaves it to the file.
	Bipartite *bool
	// Simple says whether an edge that is listed again is the same edge, for which
	// another weight is an error. Nil keeps both, with a warning if that may matter.
	Simple *bool
	// WarnOfCosts asks for a warning if the file says that its weights are costs. It
	// is for a caller that is about to maximise them unasked.
	WarnOfCosts bool
	Limits      Limits
	// Threads limits the cores used; 0 means all. It never changes the result.
	Threads int
}

// Table is the content of a table of quotas, and its name for messages.
type Table struct {
	Name    string
	Content io.Reader
}

// Limits refuse a file before it takes the memory. A zero field stands for its default.
type Limits struct {
	Bytes    int64 // after unpacking gzip; 8 billion by default
	Vertices int64 // 100 million
	Edges    int64 // 100 million; it also bounds the members of all groups together
	Nesting  int64 // 1,000 levels, in DOT, JSON, GraphML and GML
}

// Note is something that the user should know about how a file was read or written.
type Note struct {
	Text string
	// Warning marks a doubt or a loss that would change the answer.
	Warning bool
}

// ParseError is a fault in the content of a file. It has the fields File, Line (from
// 1, or 0 if the fault has no one line) and Err, and matches [graph.ErrInvalid].
type ParseError = input.Error

// LimitError is the cause of a [ParseError] for a file that passes one of the
// [Limits]. It has the fields Name, such as "edges", and Limit.
type LimitError = input.LimitError

// ReadFile is [Read] for the file at a path.
func ReadFile(path string, opts ReadOptions) (*graph.Graph, []Note, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, input.InFile(path, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	return Read(f, path, opts)
}

// Read reads an instance, in time and memory linear in the file and the graph. The
// content may be packed with gzip, and be in UTF-8, UTF-16, UTF-32 or Windows-1252.
// Notes and errors begin with the file's name, whose ending also hints at its format.
func Read(content io.Reader, name string, opts ReadOptions) (*graph.Graph, []Note, error) {
	inst, notes, err := ReadInstance(content, name, opts)
	return inst.Graph, notes, err
}

// ReadInstance is [Read], but also reads the named columns or attributes of the edges as
// tiebreaks, and tells how the numbers were scaled. An edge that lacks a tiebreak has 0
// there, with a warning.
func ReadInstance(
	content io.Reader, name string, opts ReadOptions, tiebreaks ...string,
) (_ Instance, _ []Note, err error) {
	defer parallel.Recover(&err)
	var notes []Note
	r := newReader(opts)
	r.Ask(opts.Capacity, tiebreaks)
	step := func(name string, err error) error {
		for _, note := range *r.Notes {
			if name != "" {
				note.Text = name + ": " + note.Text
			}
			notes = append(notes, Note{text.Printable(note.Text), note.Warning})
		}
		*r.Notes = nil
		return input.InFile(name, err)
	}
	if err := step(name, r.instance(content, strings.TrimSuffix(name, ".gz"))); err != nil {
		return Instance{}, nil, err
	}
	quotas := newQuotaReader(r)
	for _, t := range opts.Quotas {
		if err := step(t.Name, quotas.read(t)); err != nil {
			return Instance{}, nil, err
		}
	}
	if err := step(name, r.settleNumbers()); err != nil {
		return Instance{}, nil, err
	}
	return r.result(), notes, nil
}

// reader is what the readers of all formats share.
type reader struct {
	*input.Builder
	opts     ReadOptions
	format   Format    // as it was read
	sides    [2]string // what the first and the second ends are called, if the file says
	twoSided bool      // the ends are different vertices already
	prefixed bool      // and each name starts with that of its side
}

func newReader(opts ReadOptions) *reader {
	l := opts.Limits
	opts.Threads = cmp.Or(max(opts.Threads, 0), runtime.GOMAXPROCS(0))
	return &reader{
		Builder: input.NewBuilder(input.Limits{Bytes: l.Bytes, Vertices: l.Vertices, Edges: l.Edges, Nesting: l.Nesting}, opts.Domain),
		opts:    opts,
	}
}

// is reports whether an option has been given, as want.
func is(option *bool, want bool) bool { return option != nil && *option == want }

// instance parses a file, and then does what the options ask of any format.
func (r *reader) instance(content io.Reader, name string) error {
	if err := r.parse(content, name); err != nil {
		return err
	}
	if err := r.CloseColumns(); err != nil {
		return err
	}
	if r.opts.Weight == noWeight {
		r.Unweigh()
	}
	if note := lookalikeNote(r.Graph.Names); r.format == EdgeList && r.opts.Format != EdgeList && note != "" {
		r.Warn(note + "; if that is meant, say --input-format edges") // people type tables
	} else {
		r.Note(note)
	}
	if is(r.opts.Bipartite, true) && !r.twoSided {
		return r.splitSides()
	}
	return nil
}

// settleNumbers does what has to wait for the domains: they say how often an edge can be
// used, and so how many decimal places fit and whether repeated edges matter.
func (r *reader) settleNumbers() error {
	if err := r.Finish(); err != nil {
		return err
	}
	if is(r.opts.Simple, true) {
		if err := mergeRepeats(r.Graph, r.Columns...); err != nil {
			return err
		}
	}
	r.checkRepeats()
	if r.Graph.HasCapacities() {
		return r.Graph.Validate()
	}
	return nil
}

// parse streams a plain file of numbered vertices, and loads anything else whole.
func (r *reader) parse(source io.Reader, name string) error {
	size, known := input.Size(source)
	if err := input.Check("bytes", size, r.Limits.Bytes); err != nil {
		return err
	}
	if known {
		buffered := bufio.NewReaderSize(source, headSize)
		head, _ := buffered.Peek(headSize) // an error comes again with the next read
		r.format = sniff(string(head))
		if r.format.numbered() && (r.opts.Format == "" || r.opts.Format.numbered()) && isPlain(head) {
			return r.readNumbered(buffered, size)
		}
		source = input.Sized(buffered, size)
	}
	content, err := r.Load(source)
	if err != nil {
		return err
	}
	r.format = cmp.Or(r.opts.Format, sniff(content), FormatOf(name), CSV)
	if r.opts.Format == "" && sniff(content) == "" || r.format.anyTable() {
		if foreign := foreignMark(content); foreign != "" && r.format != LP {
			return foreignError(foreign)
		}
	}
	switch r.format {
	case DIMACS, PACE, MatrixMarket:
		return r.readNumbered(strings.NewReader(content), int64(len(content)))
	case DOT:
		return r.readDOT(content)
	case JSON:
		return r.readJSON(content)
	case GraphML:
		return r.readGraphML(content)
	case GML:
		return r.readGML(content)
	case CSV, TSV, Columns, EdgeList, Matrix:
		return r.readTable(content, name)
	}
	return fmt.Errorf("gfactor does not read an instance from the format %.40q", r.format)
}

// isPlain reports whether a file that starts with head needs no decoding.
func isPlain(head []byte) bool {
	return !strings.ContainsFunc(string(head), func(r rune) bool { return r == 0 || r == '\uFEFF' })
}

func (r *reader) readTable(content, name string) (err error) {
	headings := []string{fromHeadings, toHeadings, weightHeadings, heading(input.OwnCapacity)}
	for _, c := range r.Columns {
		headings = append(headings, heading(c.Name))
	}
	t := newTable(content, r.format, strings.Join(headings, " "))
	switch marked := sniff(content); {
	case !r.format.anyTable():
	case marked != "":
		return fmt.Errorf("this is not a table: say --input-format %s", marked)
	case konectKind(content) != nil || len(r.Columns) > 0:
		r.format = EdgeList
	default:
		r.format, err = chooseReading(t, name)
		if err != nil {
			return err
		}
	}
	if r.format == Matrix {
		return r.readMatrix(t)
	}
	return r.readEdgeList(t, konectKind(content))
}

func (r *reader) readDOT(content string) error {
	_, _, err := dot.Read(input.Loaded{Content: content, Builder: r.Builder}, dot.ReadOptions{Weight: r.opts.Weight})
	return err
}

// refuseNames is for the formats whose numbers have no names.
func (r *reader) refuseNames() error {
	if len(r.Columns) > 0 {
		return r.Columns[0].Errorf("this file has no named columns or attributes")
	}
	if r.opts.Weight != "" && r.opts.Weight != noWeight {
		return fmt.Errorf("--weight %.40q: this file has no named columns or attributes", r.opts.Weight)
	}
	return nil
}
