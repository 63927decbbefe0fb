package graphio

import (
	"bytes"
	"fmt"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// batch is one worker of the numbered reader, and what it found in its block.
// Lines are counted from the start of the block.
type batch struct {
	shape
	file *numbered

	block    []byte
	lines    int
	edges    []graph.Edge
	places   []int16 // by edge, up to the last that has decimal places
	domains  []domainLine
	deferred []deferredLine
	directed bool
	err      error        // on the last line counted
	target   []graph.Edge // where commit has put the edges

	fields [][]byte                // of the line in hand
	known  map[string]graph.Domain // a file uses few domains, many times each
}

type domainLine struct {
	line   int
	vertex graph.Vertex
	domain graph.Domain
}

// deferredLine is a line of a rare kind, which commit reads.
type deferredLine struct {
	line int
	text []byte
}

func (b *batch) parse(block []byte) {
	b.block, b.lines, b.err = block, 0, nil
	b.edges, b.places, b.domains, b.deferred = b.edges[:0], b.places[:0], b.domains[:0], b.deferred[:0]
	if b.edges == nil {
		b.edges = make([]graph.Edge, 0, len(block)/8)
	}
	for b.err == nil {
		block = block[b.plainLines(block):]
		if len(block) == 0 {
			return
		}
		var line []byte
		line, block = cutLine(block)
		b.lines++
		b.err = b.parseLine(line)
	}
}

func (b *batch) parseLine(line []byte) error {
	fields := b.fields[:0]
	for i, start := 0, 0; i <= len(line); i++ {
		if i == len(line) || line[i] <= ' ' {
			if start < i {
				fields = append(fields, line[start:i])
			}
			start = i + 1
		}
	}
	b.fields = fields
	switch {
	case len(fields) == 0:
		return nil
	case isComment(string(fields[0][:1])):
		if bytes.HasPrefix(line, []byte(namePrefix)) {
			b.deferred = append(b.deferred, deferredLine{b.lines, line})
		}
		return nil
	case b.syntax == DIMACS:
		return b.dimacsLine(line, fields)
	case b.dense && len(fields) == 1:
		return b.addEdge(0, 0, fields)
	case b.dense:
		return fmt.Errorf("a dense matrix has one number on each line, not %d", len(fields))
	}
	return b.parseEdge(fields)
}

// parseEdge reads two vertices and perhaps a weight.
func (b *batch) parseEdge(fields [][]byte) error {
	if len(fields) < 2 || len(fields) > 3 || b.weighted && len(fields) == 2 {
		return fmt.Errorf("an edge needs two vertices and a weight, not %.60q", bytes.Join(fields, []byte(" ")))
	}
	u, err := parseVertex(fields[0], b.rows)
	if err != nil {
		return err
	}
	v, err := parseVertex(fields[1], b.columns)
	if err != nil {
		return err
	}
	return b.addEdge(u, v+graph.Vertex(b.shift), fields[2:])
}

func (b *batch) addEdge(u, v graph.Vertex, weightField [][]byte) (err error) {
	weight := input.One
	if len(weightField) > 0 {
		weight, err = input.ParseWeight(string(weightField[0]))
		if err != nil {
			return err
		}
	}
	if weight.Places > 0 {
		b.places = append(append(b.places, make([]int16, len(b.edges)-len(b.places))...), weight.Places)
	}
	b.edges = append(b.edges, graph.Edge{U: u, V: v, Weight: graph.Weight(weight.Digits)})
	return nil
}

func (b *batch) commit() error {
	f := b.file
	if room := f.edges - f.filled; len(b.edges) > room {
		return input.Errorf(f.line+b.lineOfEdge(room), "there are more edges than the %d that the header promises", f.edges)
	}
	if b.err != nil {
		return input.At(f.line+b.lines, b.err)
	}
	for _, d := range b.domains {
		if err := f.setDomain(d.vertex, d.domain); err != nil {
			return input.At(f.line+d.line, err)
		}
	}
	for _, d := range b.deferred {
		if err := f.deferredLine(d.text); err != nil {
			return input.At(f.line+d.line, err)
		}
	}
	for i, places := range b.places {
		f.SetPlaces(graph.EdgeID(f.filled+i), places)
	}
	if b.directed && !b.assignment {
		f.Note(input.DirectedNote)
	}
	b.target = f.Graph.Edges[f.filled:]
	f.filled += len(b.edges)
	f.line += b.lines
	return nil
}

// store is where the pages of the result are first touched, which is slow enough
// to be worth doing outside commit.
func (b *batch) store() { copy(b.target, b.edges) }

// lineOfEdge parses the block again to find the line of its edge i.
func (b *batch) lineOfEdge(i int) int {
	again := batch{shape: b.shape}
	for rest := b.block; len(again.edges) <= i; again.lines++ {
		var line []byte
		line, rest = cutLine(rest)
		_ = again.parseLine(line) // no line before that edge had an error
	}
	return again.lines
}
