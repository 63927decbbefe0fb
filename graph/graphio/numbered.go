package graphio

// DIMACS, PACE and Matrix Market all have a header that states the sizes, and
// then one edge to a line between numbered vertices. They share this reader.
//
// The file is never in memory whole. Each worker parses a block of lines into a
// batch of its own, which stays in its cache; takes its turn to learn where the
// batch's edges go and what line it starts on; and copies the edges there. The
// result and the first error are thus the same for any number of workers.

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

const (
	blockSize       = 64 << 10
	blocksPerWorker = 4 // below this, starting a worker costs more than it saves
	maxWorkers      = 8 // above this, they only queue for the file
)

// shape is what a header says about the lines that follow it.
type shape struct {
	syntax        Format
	order         int    // the number of vertices
	rows, columns uint64 // the highest first and second number of an edge
	shift         uint64 // from a second number to its vertex's number
	edges         int
	weighted      bool // every edge must state its weight
	dense         bool // a matrix whose lines hold nothing but the weights
	assignment    bool // the problem is "asn"
}

// numbered is the state that the workers share. Only commit may change it.
type numbered struct {
	shape
	*reader
	line   int      // the last one done
	filled int      // edges placed
	stated []uint64 // bits, by vertex: its domain has been set
}

func (r *reader) readNumbered(content io.Reader, size int64) error {
	source := &blocks{r: content, size: int(min(size+1, blockSize))}
	f := &numbered{shape: shape{syntax: r.format}, reader: r}
	if err := cmp.Or(r.refuseNames(), f.readHeader(source)); err != nil {
		return err
	}
	// An edge takes two bytes at least, so a false header takes no memory.
	r.Graph.Edges = make([]graph.Edge, min(int64(f.edges), size/2+1))
	if len(r.Graph.Edges) < f.edges {
		return input.Errorf(f.line, "the header promises %d edges, but the file has only %d bytes: is it cut short?", f.edges, size)
	}
	r.Graph.Domains = make([]graph.Domain, f.order)
	f.stated = make([]uint64, f.order/64+1)

	stages := make([]stage, min(r.opts.Threads, maxWorkers, int(size/(blockSize*blocksPerWorker))+1))
	for i := range stages {
		stages[i] = &batch{file: f, shape: f.shape}
	}
	if err := source.run(stages); err != nil {
		return err
	}
	if f.filled < f.edges {
		return input.Errorf(f.line, "the file ends after %d of the %d edges that its header promises", f.filled, f.edges)
	}
	for v := range r.Graph.Domains {
		if f.stated[v/64]>>(v%64)&1 == 0 {
			r.Graph.Domains[v] = r.Default
		}
	}
	if f.syntax == MatrixMarket {
		return f.finishMatrix()
	}
	if f.assignment {
		f.finishAssignment()
	}
	return nil
}

// readHeader reads up to the line that states the sizes.
func (f *numbered) readHeader(source *blocks) error {
	parse, missing := f.problemLine, `there is no problem line, such as "p edge 4 3"`
	if f.syntax == MatrixMarket {
		parse, missing = f.matrixHeader(), "there is no line with the matrix's size"
	}
	var buffer []byte
	for {
		var err error
		buffer, err = source.next(buffer)
		if err != nil || len(buffer) == 0 {
			return cmp.Or(err, errors.New(missing))
		}
		for rest := buffer; len(rest) > 0; {
			var line []byte
			line, rest = cutLine(rest)
			f.line++
			if done, err := parse(strings.TrimSpace(string(line))); done || err != nil {
				source.unread(rest)
				return input.At(f.line, err)
			}
		}
	}
}

// parseCount reads a size in a header, which must keep the named limit.
func parseCount(field, name string, limit int64) (int, error) {
	if !text.IsDigits(field) {
		return 0, fmt.Errorf("%.40q is not a number of %s", field, name)
	}
	count, err := strconv.ParseInt(field, 10, 64)
	if err != nil {
		count = math.MaxInt64
	}
	return int(count), input.Check(name, count, limit)
}

// parseVertex reads a vertex's number, which runs from 1 to most.
func parseVertex(field []byte, most uint64) (graph.Vertex, error) {
	number, err := strconv.ParseUint(string(field), 10, 64)
	if err != nil || number-1 >= most {
		return 0, fmt.Errorf("there is no vertex %.40q: the header allows the numbers 1 to %d", field, most)
	}
	return graph.Vertex(number - 1), nil
}

func (f *numbered) setDomain(v graph.Vertex, d graph.Domain) error {
	word, bit := &f.stated[v/64], uint64(1)<<(v%64)
	if *word&bit != 0 && f.Graph.Domains[v] != d {
		return fmt.Errorf("the vertex %d is given the domain %v, but has %v already", v+1, d, f.Graph.Domains[v])
	}
	*word |= bit
	f.Graph.Domains[v] = d
	return nil
}
