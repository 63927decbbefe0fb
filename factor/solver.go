package factor

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/worklist"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// Solver solves a graph again and again while it changes. It keeps its memory, its
// solution and its duals, so a solve costs about as much as the changes since the last
// one disturb. Once it has grown to its work, it allocates nothing.
//
// Changes take effect at the next solve, in any order. One with a bad argument returns an
// error that matches [graph.ErrInvalid], and does nothing. After that, after a solve that
// finds no solution and after one that is cancelled, the solver is as usable as before.
//
// It starts afresh where that is quicker: if most of a large graph has changed, or if
// edges can be used more than a few times on average. The zero value holds an empty graph. A
// Solver is not safe for concurrent use.
type Solver struct {
	g    graph.Graph // the solver's own
	opts Options
	// limits is indexed by edge. It confines the amount within the capacity.
	limits []span
	// repeated lists, by vertex, its edges that have had a capacity above 1. How often they
	// are usable depends on its domain. It may be shorter than the vertices.
	repeated [][]graph.EdgeID
	listed   worklist.List[graph.EdgeID] // the edges in repeated

	staleEdges    worklist.List[graph.EdgeID]
	staleVertices worklist.List[graph.Vertex]
	ledger
	engines
	choice
}

// span is the amounts from least to most.
type span struct{ least, most int32 }

var (
	released  = span{0, graph.Unbounded}
	forbidden = span{0, 0}
	forced    = span{graph.Unbounded, graph.Unbounded}
)

// NewSolver returns a solver for a copy of g, which must be one that [Solve] takes. The
// seed of opts bears only on solves that start afresh, such as the first.
func NewSolver(g *graph.Graph, opts Options) (*Solver, error) {
	if err := validate(g, opts, nil); err != nil {
		return nil, err
	}
	if _, err := newPlan(g, 1); err != nil {
		return nil, err
	}
	own := graph.Graph{
		Domains: slices.Clone(g.Domains), Edges: slices.Clone(g.Edges), Capacities: slices.Clone(g.Capacities),
		Groups: cloneGroups(g.Groups), Names: slices.Clone(g.Names), Decimals: g.Decimals,
	}
	return newSolver(own, opts), nil
}

// newSolver takes over g.
func newSolver(g graph.Graph, opts Options) *Solver {
	s := &Solver{g: g, opts: opts, limits: slices.Repeat([]span{released}, len(g.Edges))}
	s.openLedger()
	for id := range graph.EdgeID(len(g.Edges)) {
		s.noteCapacity(id)
	}
	return s
}

func cloneGroups(groups []graph.Group) []graph.Group {
	groups = slices.Clone(groups)
	for i := range groups {
		groups[i].Members = slices.Clone(groups[i].Members)
	}
	return groups
}

// Solve returns an optimum of the graph as it now stands. Its errors are those of [Solve].
//
// The solution's slices are the solver's own, and last until the next call of Solve. It
// has no certificate, since that is as large as the graph: see [Solver.Certificate].
func (s *Solver) Solve(ctx context.Context) (_ Solution, err error) {
	defer parallel.Recover(&err)
	if err := s.solveOrExplain(ctx); err != nil {
		return Solution{}, err
	}
	s.work += int64(len(s.chosen) + len(s.edges))
	return s.list(), nil
}

// Certificate solves as [Solver.Solve] does, unless nothing has changed since, and returns
// the proof that the solution is optimal in [Solver.Graph]. It takes linear time, or a
// fresh solve if there are groups or capacities above 1.
func (s *Solver) Certificate(ctx context.Context) (_ *Certificate, err error) {
	defer parallel.Recover(&err)
	if err := s.solveOrExplain(ctx); err != nil {
		return nil, err
	}
	return s.prove(ctx)
}

// Work returns a measure of the time that the solves so far have taken, in about nanoseconds.
// It is counted from operations, so it is the same on every run and every machine.
func (s *Solver) Work() int64 {
	if s == nil {
		return 0
	}
	return s.work
}

// Graph returns a copy of the graph as it now stands, for which the solver's certificates
// hold. Its vertices and edges keep their numbers. A forbidden edge has the capacity 0. A
// forced one is moved to two new vertices that need it, and its ends' domains are lowered.
func (s *Solver) Graph() *graph.Graph {
	if s == nil {
		return nil
	}
	g := &graph.Graph{
		Domains: slices.Clone(s.g.Domains), Edges: slices.Clone(s.g.Edges),
		Groups: cloneGroups(s.g.Groups), Names: slices.Clone(s.g.Names), Decimals: s.g.Decimals,
	}
	taken := make([]int, g.Order())
	for i, e := range s.g.Edges {
		id := graph.EdgeID(i)
		least, free := s.bounds(id)
		for _, v := range [...]graph.Vertex{e.U, e.V} {
			taken[v] += min(int(least), graph.Unbounded-taken[v])
		}
		switch {
		case s.limits[id] == released:
			g.SetCapacity(id, s.g.Capacity(id))
		case least > 0 && free == 0:
			need := graph.Exactly(int(least))
			g.Edges[id].U, g.Edges[id].V = g.AddVertex("", need), g.AddVertex("", need)
			g.SetCapacity(id, int(least))
		default:
			g.SetCapacity(id, int(free))
		}
	}
	for v, k := range taken {
		g.Domains[v] = g.Domains[v].Minus(k)
	}
	for i, group := range g.Groups {
		for _, v := range group.Members {
			g.Groups[i].Domain = g.Groups[i].Domain.Minus(taken[v])
		}
	}
	return g
}

// SetWeight changes the weight of an edge.
func (s *Solver) SetWeight(id graph.EdgeID, w graph.Weight) error {
	if err := s.checkEdge(id); err != nil {
		return err
	}
	if err := checkWeight(w); err != nil {
		return err
	}
	s.g.Edges[id].Weight = w
	s.staleEdges.Add(id)
	return nil
}

// SetDomain changes the degrees that a vertex may have. Whether the engine takes the
// domain depends on the edges, so it is the next solve that says if it does not.
func (s *Solver) SetDomain(v graph.Vertex, d graph.Domain) error {
	if err := s.checkVertex(v); err != nil {
		return err
	}
	s.setDomain(v, d)
	return nil
}

func (s *Solver) setDomain(v graph.Vertex, d graph.Domain) {
	if int(v) < len(s.repeated) && d.Max() != s.g.Domains[v].Max() {
		for _, id := range s.repeated[v] {
			s.staleEdges.Add(id)
		}
	}
	s.g.Domains[v] = d
	s.staleVertices.Add(v)
}

// SetCapacity changes how often an edge may be used.
func (s *Solver) SetCapacity(id graph.EdgeID, capacity int) error {
	if err := s.checkEdge(id); err != nil {
		return err
	}
	if capacity < 0 {
		return errkind.Errorf(graph.ErrInvalid, "edge %d: the capacity %d is negative", id, capacity)
	}
	s.g.SetCapacity(id, capacity)
	s.noteCapacity(id)
	return nil
}

func (s *Solver) noteCapacity(id graph.EdgeID) {
	s.staleEdges.Add(id)
	if s.g.Capacity(id) <= 1 || s.listed.Has(id) {
		return
	}
	s.listed.Add(id)
	e := s.g.Edges[id]
	for int(max(e.U, e.V)) >= len(s.repeated) {
		s.repeated = append(s.repeated, nil)
	}
	s.repeated[e.U] = append(s.repeated[e.U], id)
	s.repeated[e.V] = append(s.repeated[e.V], id)
}

// AddVertex adds a vertex and returns it. The name may be empty.
func (s *Solver) AddVertex(name string, d graph.Domain) (graph.Vertex, error) {
	if s == nil {
		return 0, errNilSolver
	}
	if s.g.Order() == graph.MaxSize {
		return 0, errkind.Errorf(graph.ErrInvalid, "the graph has reached the limit of %d vertices", graph.MaxSize)
	}
	v := s.g.AddVertex(name, d)
	s.rows = append(s.rows, row{group: noGroup})
	s.staleVertices.Add(v)
	return v, nil
}

// AddEdge adds an edge and returns its ID. To take one away, see [Solver.Forbid].
func (s *Solver) AddEdge(u, v graph.Vertex, w graph.Weight) (graph.EdgeID, error) {
	for _, err := range [...]error{s.checkVertex(u), s.checkVertex(v), checkWeight(w)} {
		if err != nil {
			return 0, err
		}
	}
	if len(s.g.Edges) == graph.MaxSize {
		return 0, errkind.Errorf(graph.ErrInvalid, "the graph has reached the limit of %d edges", graph.MaxSize)
	}
	id := s.g.AddEdge(u, v, w)
	s.limits, s.entries, s.amounts = append(s.limits, released), append(s.entries, entry{}), append(s.amounts, 0)
	s.staleEdges.Add(id)
	return id, nil
}

// Forbid keeps an edge out of the solutions, until it is released or forced.
func (s *Solver) Forbid(id graph.EdgeID) error { return s.limit(id, forbidden) }

// Force keeps an edge in the solutions, until it is released or forbidden. One with a
// capacity is used as often as that and its ends' domains allow: see [graph.Graph.Usable].
func (s *Solver) Force(id graph.EdgeID) error { return s.limit(id, forced) }

// Release undoes [Solver.Forbid] and [Solver.Force].
func (s *Solver) Release(id graph.EdgeID) error { return s.limit(id, released) }

func (s *Solver) limit(id graph.EdgeID, to span) error {
	if err := s.checkEdge(id); err != nil {
		return err
	}
	s.confine(id, to)
	return nil
}

// confine limits the amount of an edge. Either end is cut down to its copies.
func (s *Solver) confine(id graph.EdgeID, to span) {
	if s.limits[id] != to {
		s.limits[id] = to
		s.staleEdges.Add(id)
	}
}

// bounds returns how often an edge must be used, and how often more it may.
func (s *Solver) bounds(id graph.EdgeID) (least, free int32) {
	copies := copiesOf(&s.g, id)
	least = min(s.limits[id].least, copies)
	return least, min(s.limits[id].most, copies) - least
}

var errNilSolver = errkind.Errorf(graph.ErrInvalid, "the solver is nil")

func (s *Solver) checkEdge(id graph.EdgeID) error {
	if s == nil {
		return errNilSolver
	}
	if id < 0 || int(id) >= len(s.g.Edges) {
		return errkind.Errorf(graph.ErrInvalid, "there is no edge %d: the graph has %d", id, len(s.g.Edges))
	}
	return nil
}

func (s *Solver) checkVertex(v graph.Vertex) error {
	if s == nil {
		return errNilSolver
	}
	if v < 0 || int(v) >= s.g.Order() {
		return errkind.Errorf(graph.ErrInvalid, "there is no vertex with the index %d: the graph has %d", v, s.g.Order())
	}
	return nil
}

func checkWeight(w graph.Weight) error {
	if w > graph.MaxWeight || w < -graph.MaxWeight {
		return errkind.Errorf(graph.ErrInvalid, "the weight %d passes the limit of 10^12", w)
	}
	return nil
}
