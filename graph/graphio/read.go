package graphio

import (
	"bufio"
	"cmp"
	"errors"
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
	Format  Format        // if empty, from the file's ending, else from its content
	Domain  *graph.Domain // of vertices that state none; nil stands for 0-1
	Quotas  string        // the path of a table of domains, which overrule the file's own
	Limits  input.Limits
	Threads int       // 0 for all cores
	Stdin   io.Reader // what the path "-" reads; nil stands for os.Stdin
}

// ReadFile reads the instance in a file, or in standard input if path is "-".
// Notes and errors begin with the name of the file that they are about.
func ReadFile(path string, opts ReadOptions) (g *graph.Graph, notes input.Notes, err error) {
	err = opts.open(path, func(r io.Reader, name string) error {
		g, notes, err = Read(r, name, opts)
		return err
	})
	return g, notes, err
}

// Read is [ReadFile] for the content r of a file with the given name.
func Read(r io.Reader, name string, opts ReadOptions) (_ *graph.Graph, _ input.Notes, err error) {
	defer parallel.Recover(&err)
	b := input.NewBuilder(opts.Limits, opts.Domain)
	var notes input.Notes
	finish := func(name string, err error) error {
		for _, note := range *b.Notes {
			note.Text = text.Printable(name + ": " + note.Text)
			notes = append(notes, note)
		}
		*b.Notes = nil
		return input.InFile(name, err)
	}
	format := cmp.Or(opts.Format, FromPath(strings.TrimSuffix(name, ".gz")))
	err = read(b, r, format, cmp.Or(max(opts.Threads, 0), runtime.GOMAXPROCS(0)))
	if err == nil {
		err = b.Finish()
		b.Note(lookalikeNote(b.Graph.Names))
	}
	if err = finish(name, err); err == nil && opts.Quotas != "" {
		err = opts.open(opts.Quotas, func(r io.Reader, name string) error { return finish(name, readQuotas(b, r)) })
	}
	if err != nil {
		return nil, nil, err
	}
	return b.Graph, notes, nil
}

func (opts ReadOptions) open(path string, use func(r io.Reader, name string) error) error {
	if path == "-" {
		return use(cmp.Or(opts.Stdin, io.Reader(os.Stdin)), "standard input")
	}
	f, err := os.Open(path)
	if err != nil {
		return input.InFile(path, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	return use(f, path)
}

// read streams a plain file of numbered vertices, and loads anything else whole.
func read(b *input.Builder, r io.Reader, format Format, threads int) error {
	size, known := input.Size(r)
	if err := input.Check("bytes", size, b.Limits.Bytes); err != nil {
		return err
	}
	if known {
		buffered := bufio.NewReader(r)
		head, _ := buffered.Peek(buffered.Size()) // an error comes again with the next read
		if found := sniff(string(head)); found.numbered() && (format == "" || format.numbered()) && isPlain(head) {
			return readNumbered(b, buffered, size, threads, found)
		}
		r = input.Sized(buffered, size)
	}
	content, err := b.Load(r)
	if err != nil {
		return err
	}
	if format == "" {
		format = sniff(content)
	}
	switch format {
	case DIMACS, PACE, MatrixMarket:
		return readNumbered(b, strings.NewReader(content), int64(len(content)), threads, format)
	case DOT:
		return readDOT(b, content)
	case JSON:
		return readJSON(b, content)
	case CSV, TSV, Columns:
		return readEdgeList(b, content, format)
	}
	return fmt.Errorf("gfactor writes the format %s, but does not read an instance from it", format)
}

// numbered reports whether the format knows its vertices by number.
func (f Format) numbered() bool { return f == DIMACS || f == PACE || f == MatrixMarket }

// isPlain reports whether a file that starts with head needs no decoding.
func isPlain(head []byte) bool {
	return !strings.ContainsFunc(string(head), func(r rune) bool { return r == 0 || r == '\uFEFF' })
}

func readDOT(b *input.Builder, content string) error {
	g, _, err := dot.Read(b.Loaded(content), dot.ReadOptions{
		Domain: &b.Default, MaxVertices: b.Limits.Vertices, MaxEdges: b.Limits.Edges, MaxNesting: b.Limits.Nesting,
	})
	if e, ok := errors.AsType[*dot.ParseError](err); ok {
		return input.At(e.Line, e.Err)
	}
	b.Graph = g
	return err
}
