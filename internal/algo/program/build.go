package program

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Builder assembles a program one column at a time.
type Builder struct {
	p    Program
	last []int32 // by row: 1 + the index in p.uses of its latest use
}

// NewBuilder starts a program with the given rows, and room for cols columns.
func NewBuilder(domains []graph.Domain, cols int) *Builder {
	return &Builder{
		p: Program{
			Domains:  domains,
			Weights:  make([]graph.Weight, 0, cols),
			useStart: make([]int32, 1, cols+1),
			uses:     make([]Use, 0, 2*cols),
		},
		last: make([]int32, len(domains)),
	}
}

// Use adds coef to the share in r of the column being built.
func (b *Builder) Use(r Row, coef int32) {
	if at := b.last[r]; at > b.p.useStart[b.p.Cols()] {
		b.p.uses[at-1].Coef += coef
		return
	}
	b.p.uses = append(b.p.uses, Use{r, coef})
	b.last[r] = int32(len(b.p.uses))
}

// EndCol gives the column being built its weight, and starts the next.
func (b *Builder) EndCol(w graph.Weight) {
	b.p.Weights = append(b.p.Weights, w)
	b.p.useStart = append(b.p.useStart, int32(len(b.p.uses)))
}

// Program indexes the columns by row and returns the result. It ends the
// builder's use.
func (b *Builder) Program() *Program {
	p := b.p
	start := make([]int32, p.Rows()+2)
	for _, u := range p.uses {
		start[u.Row+2]++
	}
	for r := 2; r < len(start); r++ {
		start[r] += start[r-1]
	}
	p.terms = make([]Term, len(p.uses))
	for c := range Col(p.Cols()) {
		for _, u := range p.Uses(c) {
			p.terms[start[u.Row+1]] = Term{c, u.Coef}
			start[u.Row+1]++
		}
	}
	p.termStart = start[:p.Rows()+1]
	return &p
}

// FromGraph returns the program whose columns are the edges of a valid graph,
// and whose rows are its vertices and then its groups. It may share the graph's domains.
func FromGraph(g *graph.Graph) *Program {
	domains := slices.Grow(slices.Clip(g.Domains), len(g.Groups))
	var groupsOf [][]Row
	if len(g.Groups) > 0 {
		groupsOf = make([][]Row, g.Order())
	}
	for _, group := range g.Groups {
		for _, v := range group.Members {
			groupsOf[v] = append(groupsOf[v], Row(len(domains)))
		}
		domains = append(domains, group.Domain)
	}
	b := NewBuilder(domains, len(g.Edges))
	for _, e := range g.Edges {
		if groupsOf == nil && e.U != e.V { // no row can be met twice
			b.p.uses = append(b.p.uses, Use{Row(e.U), 1}, Use{Row(e.V), 1})
			b.EndCol(e.Weight)
			continue
		}
		for _, v := range [2]graph.Vertex{e.U, e.V} {
			b.Use(Row(v), 1)
			if groupsOf != nil {
				for _, r := range groupsOf[v] {
					b.Use(r, 1)
				}
			}
		}
		b.EndCol(e.Weight)
	}
	return b.Program()
}

// Choice turns a list of edges into a choice of the columns of [FromGraph].
func Choice(cols int, edges []graph.EdgeID) []bool {
	chosen := make([]bool, cols)
	for _, id := range edges {
		chosen[id] = true
	}
	return chosen
}
