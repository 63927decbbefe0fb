package dmatch

// What the optima have in common.
//
// The optima of a bottleneck are those of the other objectives above the best floor. Those are
// sums, so their optima are all combinations of the components' own, and each component is
// examined alone: by the factor engine's duals where it applies, and otherwise by solves.
//
// Every optimum that a solve finds is a witness for many edges and vertices at once. A last
// tiebreak steers the solve to the optimum that shows the most that is new, and once that
// shows nothing, all that it asked for is ruled out together. What no sum can ask for, such as
// that an edge with a capacity goes unused, takes a solve of its own.

import (
	"context"
	"errors"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// Structure says what the optimal solutions of an instance have in common. Each list is in
// increasing order. An edge with a capacity is in a solution that uses it at all.
type Structure struct {
	// Solution is what [Solve] returns. If it is infeasible, the lists are empty.
	Solution Solution
	// Every are the edges in every optimum, and Some those in some but not all.
	Every, Some []graph.EdgeID
	// Avoidable are the vertices that some optimum leaves without an edge.
	Avoidable []graph.Vertex
	// UndecidedEdges and UndecidedVertices are those that a stopped run could not place. They
	// are in no other list.
	UndecidedEdges    []graph.EdgeID
	UndecidedVertices []graph.Vertex
}

// StructureOf solves an instance, and finds what is common to all solutions that are best in
// its objectives and tiebreaks. When ctx or a limit in opts ends it, it returns what it has
// proved, with a nil error. [Options.Gap] is ignored. The errors are those of [Solve].
func StructureOf(ctx context.Context, inst Instance, opts Options) (_ Structure, err error) {
	defer parallel.Recover(&err)
	if opts.Algorithm == Greedy {
		return Structure{}, unsupportedf("greedy is not exact, so it cannot tell what the optima have in common")
	}
	opts.Gap = 0
	s, err := newSeries(ctx, inst, opts)
	if err != nil {
		return Structure{}, err
	}
	sol, err := s.optimum(ctx)
	if err != nil || sol.Status == Infeasible {
		return Structure{Solution: sol}, err
	}
	known := newSurvey(inst.Graph)
	if sol.Status == Optimal {
		if err := s.survey(ctx, sol.choice(), known); err != nil {
			return Structure{}, err
		}
	}
	return known.structure(sol), nil
}

// answer says whether some optimum has a property.
type answer uint8

const (
	undecided answer = iota
	yes
	no
)

func answerOf(holds bool) answer {
	if holds {
		return yes
	}
	return no
}

// survey is what is known of the optima of a graph.
type survey struct {
	used, unused []answer // by edge
	bare         []answer // by vertex: it has no edge
}

func newSurvey(g *graph.Graph) survey {
	return survey{make([]answer, len(g.Edges)), make([]answer, len(g.Edges)), make([]answer, g.Order())}
}

// witness records what one optimum shows.
func (k survey) witness(g *graph.Graph, optimum choice) {
	for id, times := range optimum.Counts(g) {
		if times > 0 {
			k.used[id] = yes
		} else {
			k.unused[id] = yes
		}
	}
	for v, degree := range optimum.Degrees(g) {
		if degree == 0 {
			k.bare[v] = yes
		}
	}
}

func (k survey) structure(sol Solution) Structure {
	st := Structure{Solution: sol}
	for i, used := range k.used {
		switch id, unused := graph.EdgeID(i), k.unused[i]; {
		case used == undecided || unused == undecided:
			st.UndecidedEdges = append(st.UndecidedEdges, id)
		case used == yes && unused == yes:
			st.Some = append(st.Some, id)
		case used == yes:
			st.Every = append(st.Every, id)
		}
	}
	for v, bare := range k.bare {
		if bare == yes {
			st.Avoidable = append(st.Avoidable, graph.Vertex(v))
		}
		if bare == undecided {
			st.UndecidedVertices = append(st.UndecidedVertices, graph.Vertex(v))
		}
	}
	return st
}

// survey fills in what can be found out in time, given one optimum of the series' instance.
func (s *series) survey(ctx context.Context, optimum choice, known survey) error {
	inst := s.inst
	sums := inst.summed(inst.withoutBottleneck(), inst.Tiebreaks, 0)
	if slices.Contains(inst.Objectives, ByBottleneck) {
		g, within := *sums.Graph, everything(inst.Graph).above(inst, inst.worstGain(optimum))
		g.Capacities, sums.Graph = nil, &g
		for id, most := range within.most {
			g.SetCapacity(graph.EdgeID(id), int(most))
		}
	}
	g := sums.Graph
	known.witness(g, optimum)
	residual := presolve.Propagate(g)
	for id, e := range g.Edges {
		switch residual.Fate(graph.EdgeID(id)) {
		case presolve.Forced:
			known.unused[id], known.bare[e.U], known.bare[e.V] = no, no, no
		case presolve.Impossible:
			known.used[id] = no
		case presolve.Free:
		}
	}
	counts := optimum.Counts(g)
	for _, p := range s.partsToSurvey(residual) {
		part := Instance{Graph: p.Graph, Minimize: sums.Minimize, Tiebreaks: sums.tiebreaksOf(p.Part, 1)}
		own := known.ofPart(p.Part)
		if err := s.surveyPart(ctx, part, p.byFactor, shareOf(p.Part, counts), own); err != nil {
			return err
		}
		known.merge(p.Part, own)
	}
	return nil
}

// surveyedPart is a part, and whether the factor engine is to examine it.
type surveyedPart struct {
	presolve.Part
	byFactor bool
}

// partsToSurvey returns the factor engine's parts, which are sure to be quick, and then the
// other components one by one.
func (s *series) partsToSurvey(residual *presolve.Residual) []surveyedPart {
	if d := s.opts.Decomposition; d != nil {
		for _, p := range residual.Split(presolve.Together) { // there is at most one
			s.opts.Decomposition = restrictTo(p, d, s.inst.Graph.Order())
			return []surveyedPart{{Part: p}}
		}
		return nil
	}
	var quick, slow []surveyedPart
	isQuick := func(p presolve.Part) bool { return s.mayUseFactor() && factor.Applies(p.Graph) == nil }
	for _, batch := range residual.Split(presolve.Batched) {
		if isQuick(batch) {
			quick = append(quick, surveyedPart{batch, true})
			continue
		}
		for _, p := range batch.Separate() {
			if isQuick(p) {
				quick = append(quick, surveyedPart{p, true})
			} else {
				slow = append(slow, surveyedPart{p, false})
			}
		}
	}
	slices.SortStableFunc(slow, func(a, b surveyedPart) int { return len(a.Graph.Edges) - len(b.Graph.Edges) })
	return append(quick, slow...)
}

// ofPart returns a copy of what is known of a part. A vertex with a forced edge is never bare.
func (k survey) ofPart(p presolve.Part) survey {
	own := newSurvey(p.Graph)
	for id := range graph.EdgeID(len(own.used)) {
		own.used[id], own.unused[id] = k.used[p.Edge(id)], k.unused[p.Edge(id)]
	}
	for v := range graph.Vertex(len(own.bare)) {
		own.bare[v] = k.bare[p.Vertex(v)]
		if !p.Graph.Domains[v].Contains(0) {
			own.bare[v] = no
		}
	}
	return own
}

// merge takes a part's answers to the questions that are still open.
func (k survey) merge(p presolve.Part, own survey) {
	for id := range graph.EdgeID(len(own.used)) {
		k.used[p.Edge(id)], k.unused[p.Edge(id)] = own.used[id], own.unused[id]
	}
	for v, bare := range own.bare {
		if whole := &k.bare[p.Vertex(graph.Vertex(v))]; *whole == undecided {
			*whole = bare
		}
	}
}

func (s *series) surveyPart(ctx context.Context, part Instance, byFactor bool, optimum choice, known survey) error {
	if ctx.Err() != nil {
		return nil
	}
	if byFactor {
		found, err := factor.StructureOf(ctx, part.Graph, s.factorOptions(part.Minimize), part.Tiebreaks...)
		if err == nil || errors.Is(err, ctx.Err()) {
			known.adopt(found)
			return nil
		}
		if !errors.Is(err, factor.ErrOverflow) {
			return err
		}
	}
	if err := s.steer(ctx, part, optimum, known); err != nil {
		return err
	}
	return s.askOneByOne(ctx, part, part.gains(optimum), known)
}

// adopt takes the factor engine's findings. What they do not list is in no optimum.
func (k survey) adopt(found factor.Structure) {
	for i := range k.used {
		id := graph.EdgeID(i)
		if _, open := slices.BinarySearch(found.UndecidedEdges, id); !open {
			_, every := slices.BinarySearch(found.Every, id)
			_, some := slices.BinarySearch(found.Some, id)
			k.used[id], k.unused[id] = answerOf(every || some), answerOf(!every)
		}
	}
	for v := range graph.Vertex(len(k.bare)) {
		if _, open := slices.BinarySearch(found.UndecidedVertices, v); !open {
			_, avoidable := slices.BinarySearch(found.Avoidable, v)
			k.bare[v] = answerOf(avoidable)
		}
	}
}

// steering returns gains by edge that are higher for each open question that a solution
// answers with yes, and never lower than those of the optima so far, and those questions.
func (k survey) steering(g *graph.Graph) (gains []graph.Weight, asked []*answer) {
	gains = make([]graph.Weight, len(g.Edges))
	isAsked := func(v graph.Vertex) bool { return k.bare[v] == undecided && g.Domains[v].Max() == 1 }
	for id, e := range g.Edges {
		if k.used[id] == undecided {
			gains[id], asked = 1, append(asked, &k.used[id])
		} else if k.unused[id] == undecided && copies.Of(g, graph.EdgeID(id)) == 1 {
			gains[id], asked = -1, append(asked, &k.unused[id])
		}
		for _, v := range [2]graph.Vertex{e.U, e.V} {
			if isAsked(v) {
				gains[id]--
			}
		}
	}
	for v := range graph.Vertex(g.Order()) {
		if isAsked(v) {
			asked = append(asked, &k.bare[v])
		}
	}
	return gains, asked
}

// steer looks for optima that show something new, until there is none or the run is stopped.
func (s *series) steer(ctx context.Context, part Instance, optimum choice, known survey) error {
	target := part.gains(optimum)
	for {
		gains, asked := known.steering(part.Graph)
		if len(asked) == 0 {
			return nil
		}
		for id := range gains {
			gains[id] *= part.sign()
		}
		steered := part
		steered.Tiebreaks = append(slices.Clone(part.Tiebreaks), gains)
		sol, err := s.solveIn(ctx, steered, everything(part.Graph), &optimum)
		if errors.Is(err, errors.ErrUnsupported) {
			return nil // the DP has no room for one more tiebreak
		}
		if err != nil || !attains(sol, part, target) {
			return err
		}
		known.witness(part.Graph, sol.choice())
		if slices.ContainsFunc(asked, func(a *answer) bool { return *a == yes }) {
			continue
		}
		if sol.Status == Optimal {
			for _, a := range asked {
				*a = no
			}
		}
		return nil
	}
}

// askOneByOne gives each open question a solve of its own, until the run is stopped.
func (s *series) askOneByOne(ctx context.Context, part Instance, target []graph.Weight, known survey) (err error) {
	g, stopped := part.Graph, false
	ask := func(a *answer, confine func(region)) {
		if *a != undecided || stopped || err != nil {
			return
		}
		within := everything(g)
		confine(within)
		var sol Solution
		sol, err = s.solveIn(ctx, part, within, nil)
		switch {
		case err != nil:
		case attains(sol, part, target):
			known.witness(g, sol.choice())
		case fallsShort(sol, part, target):
			*a = no
		default:
			stopped = true
		}
	}
	for id, e := range g.Edges {
		ask(&known.used[id], func(r region) { r.least[id] = 1 })
		ask(&known.unused[id], func(r region) { r.most[id] = 0 })
		if known.unused[id] == no {
			known.bare[e.U], known.bare[e.V] = no, no
		}
	}
	incidence := g.Incidence()
	for v := range graph.Vertex(g.Order()) {
		ask(&known.bare[v], func(r region) {
			for _, id := range incidence.At(v) {
				r.most[id] = 0
			}
		})
	}
	return err
}
