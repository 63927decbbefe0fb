package factor

// This file finds what all optima have in common.
//
// The duals of one optimum rule out most changes, and alternating trails among the tight
// edges show most of the others to be possible, in near-linear time (package face). Each
// question that is left is put to a solver for the tight edges, and each optimum that it
// finds answers others too. That is at most one small solve for each edge and vertex.
// For largest matchings, the Gallai–Edmonds decomposition spares most of those.

import (
	"context"
	"errors"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// Structure says what the optima of an instance have in common. Each list is in increasing order.
type Structure struct {
	// Every holds the edges that every optimum uses, and Some those that some use but not all.
	Every, Some []graph.EdgeID
	// Avoidable holds the vertices that some optimum leaves without an edge.
	Avoidable []graph.Vertex
	// UndecidedEdges and UndecidedVertices are what a call that was stopped could not place.
	UndecidedEdges    []graph.EdgeID
	UndecidedVertices []graph.Vertex
}

// StructureOf returns the structure of the solutions that are optimal for opts and then for
// the tiebreaks, as in [SolveInOrder], whose errors it shares. If ctx ends, it returns all
// that it has found out, with the error of ctx.
//
// It usually costs a few solves. Where ties fill a large blossom, each edge and vertex in
// that may take a pass over it.
func StructureOf(ctx context.Context, g *graph.Graph, opts Options, tiebreaks ...[]graph.Weight) (_ Structure, err error) {
	defer parallel.Recover(&err)
	p, err := prepare(ctx, g, opts, tiebreaks)
	if p == nil {
		return Structure{}, err
	}
	v := &survey{bares: make([]question, g.Order())}
	v.uses, v.avoids = make([]question, len(g.Edges)), make([]question, len(g.Edges))
	if err == nil {
		err = v.run(ctx, p, opts, tiebreaks)
	}
	if err != nil && !errors.Is(err, ctx.Err()) {
		return Structure{}, err
	}
	return v.structure(), err
}

// question is whether some optimum has a property.
type question int8

const (
	open question = iota
	yes
	no
)

// survey is the answers so far.
type survey struct {
	uses, avoids []question // by edge
	bares        []question // by vertex

	*stage
	face   *face.Face
	kernel *kernel
	// pieces lists, by the caller's edge, its edges in the kernel. Others have fixed amounts.
	pieces [][]graph.EdgeID
	// amounts is indexed by the caller's edge, and degrees by vertex. They are those of the last optimum.
	amounts, degrees []int32
	held             []int32 // the same by the kernel's edge
}

func (v *survey) run(ctx context.Context, p *plan, opts Options, tiebreaks [][]graph.Weight) (err error) {
	v.stage, _, err = p.inOrder(ctx, opts, tiebreaks)
	if err == nil && v.origin != nil {
		// A solution that breaks an earlier criterion may tie in the last. With the departures alone, none does.
		v.stage, _, err = v.next(ctx, func(graph.EdgeID) int64 { return 0 })
	}
	if err != nil {
		return err
	}
	best := v.solution(p.g)
	v.amounts, v.degrees = make([]int32, len(p.g.Edges)), make([]int32, p.g.Order())
	(&problem.Solution{Edges: best.Edges, Times: best.Times}).AddAmounts(v.amounts)
	for id, e := range p.g.Edges {
		v.degrees[e.U] += v.amounts[id]
		v.degrees[e.V] += v.amounts[id]
	}
	v.face = v.stage.face()
	possible, sure := v.face.Ties()
	v.readMoves(p, possible, sure)
	if v.hasOpen() && asksForLargestMatchings(p.g, opts, tiebreaks) {
		if err := v.readGallaiEdmonds(ctx, p.g); err != nil {
			return err
		}
	}
	if !v.hasOpen() {
		return nil
	}
	return v.probeAll(ctx, possible)
}

func (v *survey) hasOpen() bool {
	return slices.Contains(v.uses, open) || slices.Contains(v.avoids, open) || slices.Contains(v.bares, open)
}

// asksForLargestMatchings reports whether the optima are just the largest matchings of g.
func asksForLargestMatchings(g *graph.Graph, opts Options, tiebreaks [][]graph.Weight) bool {
	isSpecial := func(d graph.Domain) bool { return d != graph.AtMostOne() }
	if len(g.Edges) == 0 || len(g.Groups) > 0 || slices.ContainsFunc(g.Domains, isSpecial) {
		return false
	}
	varies := func(weights []graph.Weight) bool { return slices.Min(weights) < slices.Max(weights) }
	isSizeFirst := opts.Objective != ByWeight || opts.sign()*int64(g.Edges[0].Weight) > 0
	weightMatters := opts.Objective != BySize && varies(weightsOf(g))
	return isSizeFirst && !weightMatters && !slices.ContainsFunc(tiebreaks, varies)
}

// readGallaiEdmonds answers for the largest matchings all but the edges among the covered
// vertices. A solve would find just one more bare vertex in each deficient component. An
// edge at a deficient vertex is left out where that is bare, and can then replace the edge
// at its other end.
func (v *survey) readGallaiEdmonds(ctx context.Context, g *graph.Graph) error {
	f, err := growAlternatingForest(ctx, g)
	if err != nil {
		return err
	}
	for u, label := range f.labels {
		v.bares[u] = answer(label == outerVertex, false)
	}
	for i, e := range g.Edges {
		switch ends := []forestLabel{f.labels[e.U], f.labels[e.V]}; {
		case g.Usable(graph.EdgeID(i)) == 0:
			v.uses[i] = no
		case slices.Contains(ends, outerVertex):
			v.uses[i], v.avoids[i] = yes, yes
		case slices.Contains(ends, innerVertex):
			v.uses[i] = no
		}
	}
	return nil
}

// callers returns the caller's edge for one of the stage.
func (v *survey) callers(id graph.EdgeID) graph.EdgeID {
	if v.origin == nil {
		return id
	}
	return v.origin[id]
}

// readMoves answers what the optimum and its moves can.
func (v *survey) readMoves(whole *plan, possible, sure face.Moves) {
	mayRise, mayDrop := make([]bool, len(v.amounts)), make([]int32, len(v.amounts)) // by the caller's edge
	for i, ways := range possible.Edges {
		id := v.callers(graph.EdgeID(i))
		mayRise[id] = mayRise[id] || ways&face.Rise != 0
		if ways&face.Fall != 0 {
			mayDrop[id] += v.face.Amounts[i]
		}
	}
	for id, amount := range v.amounts {
		v.uses[id] = answer(amount > 0, mayRise[id])
		v.avoids[id] = answer(amount == 0, mayDrop[id] == amount)
	}
	for i, ways := range sure.Edges {
		id := v.callers(graph.EdgeID(i))
		if ways&face.Rise != 0 {
			v.uses[id] = yes
		}
		// With a second piece, the same trail might put back what it takes off.
		if ways&face.Fall != 0 && copiesOf(whole.g, id) == 1 {
			v.avoids[id] = yes
		}
	}
	pinned := make([]bool, len(v.degrees))
	for id, e := range whole.g.Edges {
		if v.avoids[id] == no {
			pinned[e.U], pinned[e.V] = true, true
		}
	}
	for u, degree := range v.degrees {
		r, step := v.face.Ranges[u], int32(1)
		if r.ByTwos {
			step = 2
		}
		mayEmpty := !pinned[u] && r.Lo == 0 && possible.Vertices[u]&face.Fall != 0
		v.bares[u] = answer(degree == 0 || (degree == step && sure.Vertices[u]&face.Fall != 0), mayEmpty)
	}
}

func answer(sure, possible bool) question {
	switch {
	case sure:
		return yes
	case possible:
		return open
	}
	return no
}

// probeAll answers the open questions with a solver for what may move.
func (v *survey) probeAll(ctx context.Context, possible face.Moves) error {
	ids := mobileEdges(possible)
	k, err := newKernel(ctx, v.face.Restrict(ids, possible.Vertices), v.threads)
	if err != nil {
		return err
	}
	v.kernel, v.pieces, v.held = k, make([][]graph.EdgeID, len(v.amounts)), make([]int32, len(ids))
	for own, id := range ids {
		v.held[own] = v.face.Amounts[id]
		v.pieces[v.callers(id)] = append(v.pieces[v.callers(id)], graph.EdgeID(own))
	}
	v.noteOptimum()
	for id := range graph.EdgeID(len(v.amounts)) {
		if err := v.probeEdge(ctx, id); err != nil {
			return err
		}
	}
	for u := range graph.Vertex(len(v.bares)) {
		if err := v.probeVertex(ctx, u); err != nil {
			return err
		}
	}
	return nil
}

func (v *survey) probeEdge(ctx context.Context, id graph.EdgeID) error {
	k, pieces := v.kernel, v.pieces[id]
	ask := func(own graph.EdgeID, to span) error {
		_, found, err := k.probeEdge(ctx, own, span{0, copiesOf(&k.g, own)}, to, budget{})
		if found {
			v.noteOptimum()
		}
		return err
	}
	for i := 0; i < len(pieces) && v.uses[id] == open; i++ {
		if err := ask(pieces[i], span{1, graph.Unbounded}); err != nil {
			return err
		}
	}
	if v.uses[id] == open {
		v.uses[id] = no
	}
	if v.avoids[id] != open {
		return nil
	}
	for _, other := range pieces[1:] {
		k.confine(other, forbidden)
		defer k.confine(other, released)
	}
	err := ask(pieces[0], forbidden)
	if err == nil && v.avoids[id] == open {
		v.avoids[id] = no
	}
	return err
}

func (v *survey) probeVertex(ctx context.Context, u graph.Vertex) error {
	if v.bares[u] != open {
		return nil
	}
	k := v.kernel
	own := k.part.Vertices[u] // each of its chosen edges can fall, and so is in the kernel
	_, found, err := k.probeVertex(ctx, own, span{}, budget{})
	if found {
		v.noteOptimum()
	}
	if err == nil && !found {
		v.bares[u] = no
	}
	return err
}

// noteOptimum notes what the kernel's solution shows, which loses nothing.
func (v *survey) noteOptimum() {
	k := v.kernel
	for _, own := range k.moved.Members() {
		e, change := v.face.Edges[k.part.Chains[own][0]], k.amounts[own]-v.held[own]
		v.held[own] += change
		v.amounts[v.callers(k.part.Chains[own][0])] += change
		v.degrees[e.U] += change
		v.degrees[e.V] += change
	}
	for _, own := range k.moved.Members() {
		e, id := v.face.Edges[k.part.Chains[own][0]], v.callers(k.part.Chains[own][0])
		if v.amounts[id] > 0 {
			v.uses[id] = yes
		} else {
			v.avoids[id] = yes
		}
		for _, u := range [...]graph.Vertex{e.U, e.V} {
			if v.degrees[u] == 0 {
				v.bares[u] = yes
			}
		}
	}
	k.moved.Clear()
}

func (v *survey) structure() (s Structure) {
	for i, uses := range v.uses {
		switch id, avoids := graph.EdgeID(i), v.avoids[i]; {
		case uses == open || avoids == open:
			s.UndecidedEdges = append(s.UndecidedEdges, id)
		case avoids == no:
			s.Every = append(s.Every, id)
		case uses == yes:
			s.Some = append(s.Some, id)
		}
	}
	for u, bares := range v.bares {
		switch bares {
		case open:
			s.UndecidedVertices = append(s.UndecidedVertices, graph.Vertex(u))
		case yes:
			s.Avoidable = append(s.Avoidable, graph.Vertex(u))
		}
	}
	return s
}
