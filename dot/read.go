package dot

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// ReadOptions say how [Read] reads. The zero value is useful.
type ReadOptions struct {
	// Domain is for the vertices that state none. Nil stands for [graph.AtMostOne].
	Domain *graph.Domain
	// Weight names the attribute that holds the weights, in place of utility and weight.
	Weight string
	// Capacity names the attribute that says how often an edge may be used. The
	// capacities that [Write] writes are read without it. "none" reads no capacities.
	Capacity string
	// The limits refuse a file before it takes the memory. Zero stands for 8 GB,
	// 100 million vertices, 100 million edges and 1,000 levels of subgraphs.
	MaxBytes, MaxVertices, MaxEdges, MaxNesting int64
}

// ParseError reports a file that is malformed or passes a limit. It matches
// [graph.ErrInvalid].
type ParseError struct {
	Line int // from 1, or 0 if the fault has no one line
	Err  error
}

func (e *ParseError) Error() string { return (&input.Error{Line: e.Line, Err: e.Err}).Error() }

// Unwrap returns the cause.
func (e *ParseError) Unwrap() error { return e.Err }

// Is reports whether target is [graph.ErrInvalid].
func (e *ParseError) Is(target error) bool { return target == graph.ErrInvalid }

// Read reads an instance from DOT in UTF-8, UTF-16 or Windows-1252, in time and
// memory linear in the file and the graph. Vertices and edges are in the order in
// which Graphviz creates them. A digraph is read as undirected.
//
// The notes tell of whatever may not be what the file's author meant, such as
// rounded weights or a misspelt attribute. An error is a [*ParseError] or r's own.
func Read(r io.Reader, opts ReadOptions) (g *graph.Graph, notes []string, err error) {
	if l, ok := r.(input.Loaded); ok {
		return l.Builder.Graph, nil, newReader(l.Builder, l.Content, opts.Weight).read()
	}
	b := input.NewBuilder(input.Limits{
		Bytes: opts.MaxBytes, Vertices: opts.MaxVertices, Edges: opts.MaxEdges, Nesting: opts.MaxNesting,
	}, opts.Domain)
	b.Ask(opts.Capacity, nil)
	source, err := b.Load(r)
	if err == nil {
		err = input.At(0, newReader(b, source, opts.Weight).readWhole())
	} else if _, ok := errors.AsType[*input.LimitError](err); ok {
		err = input.At(0, err)
	}
	if e, ok := errors.AsType[*input.Error](err); ok {
		return nil, nil, &ParseError{e.Line, e.Err}
	} else if err != nil {
		return nil, nil, err
	}
	return b.Graph, b.Texts(), nil
}

// reader gives the statements of a file the meaning that Graphviz gives them.
type reader struct {
	*input.Builder
	pieces     splitter
	source     string
	strict     bool
	madeLayout bool   // the positions are those of a drawing of ours
	weight     string // the attribute that was asked for, if any

	stack    []frame
	mentions []graph.Vertex // inside subgraphs, in order
	groups   []*scope

	quotaOf  []*attributes // by vertex: all that applies to it
	renamed  map[graph.Vertex]string
	merged   map[edgeKey]mergedEdge // the edges that a later statement can mean again
	checked  map[attributeUse]bool
	weighted bool   // some edge states a weight
	numeric  string // an attribute of edges that holds a number, and may be meant as the weight

	joins     int64 // pairs of ends joined so far, which the limit on edges bounds
	counted   bool  // the whole file is known to keep that limit
	countOnly bool  // make no edges
}

func newReader(b *input.Builder, source, weight string) *reader {
	return &reader{
		Builder: b, source: source, weight: weight,
		pieces:  splitter{lexer: lexer{rest: source, line: 1, note: b.Note}, maxNesting: b.Limits.Nesting},
		renamed: map[graph.Vertex]string{}, merged: map[edgeKey]mergedEdge{}, checked: map[attributeUse]bool{},
	}
}

// readWhole is read for a builder that nobody else finishes.
func (r *reader) readWhole() error {
	for _, step := range []func() error{r.read, r.CloseColumns, r.Finish} {
		if err := step(); err != nil {
			return err
		}
	}
	if r.Graph.HasCapacities() {
		return r.Graph.Validate()
	}
	return nil
}

func (r *reader) read() (err error) {
	r.strict, err = r.pieces.header()
	if err != nil {
		return err
	}
	if r.pieces.directed {
		r.Note(input.DirectedNote)
	}
	root := &scope{}
	for !r.pieces.done {
		statements, err := r.pieces.piece()
		if err == nil {
			err = r.walk(root, statements)
		}
		if err != nil {
			return err
		}
	}
	if root.own.statedQuota() != (input.Quota{}) {
		r.Warn(`quotas on the graph itself are ignored: write "node [upper=2]" for all vertices, or put a group in a subgraph`)
	}
	switch {
	case r.weighted || r.weight == "none":
	case r.weight != "":
		return fmt.Errorf("--weight %.40q: no edge has this attribute", r.weight)
	case r.numeric != "":
		r.Warnf("every edge weighs 1, though %.40q holds numbers; say --weight %s, or --weight none", r.numeric, r.numeric)
	default:
		r.Unweighted(func(name string) bool { return name == "utility" || name == "weight" })
	}
	if err := r.setDomains(); err != nil {
		return err
	}
	return r.addGroups()
}

// count adds to the edges made. Once there are more of them than the file has
// bytes, it counts the rest without making them, so that a small file that means
// too many is refused before it takes the memory.
func (r *reader) count(joins int64) error {
	r.joins += joins
	if err := input.Check("edges", r.joins, r.Limits.Edges); err != nil || r.counted || r.joins <= int64(len(r.source)) {
		return err
	}
	r.counted = true
	trial := newReader(input.NewBuilder(r.Limits, nil), r.source, r.weight)
	trial.counted, trial.countOnly = true, true
	return trial.read()
}

func (r *reader) setDomains() error {
	g := r.Graph
	for v, name := range r.renamed {
		g.Names = append(g.Names, make([]string, g.Order()-len(g.Names))...)
		g.Names[v] = name
	}
	var last input.Quota
	domain := r.Default
	for v, a := range r.quotaOf {
		if quota := a.statedQuota(); quota != last {
			var err error
			domain, err = quota.Resolve(r.Default)
			if err != nil {
				return input.Errorf(a.line, "the vertex %.60q: %w", g.Name(graph.Vertex(v)), err)
			}
			last = quota
		}
		g.Domains[v] = domain
		if a != nil && !r.madeLayout {
			x, y, _ := strings.Cut(a.position, ",")
			r.SetPosition(graph.Vertex(v), x, y)
		}
	}
	return nil
}

func (r *reader) addGroups() error {
	listedBy := make([]*scope, r.Graph.Order())
	for _, s := range r.groups {
		if quota := s.own.statedQuota(); quota == (input.Quota{}) || quota.Domain == input.CapacityGuard {
			continue
		}
		domain, err := s.own.statedQuota().Resolve(graph.Between(0, graph.Unbounded))
		if err != nil {
			return input.At(s.own.line, fmt.Errorf("the subgraph %.60q: %w", s.name, err))
		}
		group := graph.Group{Name: s.name, Domain: domain}
		for _, span := range s.spans {
			for _, v := range r.mentions[span.start:span.end] {
				if listedBy[v] != s {
					listedBy[v], group.Members = s, append(group.Members, v)
				}
			}
		}
		if err := r.AddGroup(group); err != nil {
			return input.At(s.own.line, err)
		}
	}
	return nil
}
