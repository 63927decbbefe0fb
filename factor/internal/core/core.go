// Package core solves a dense problem on few of its edges.
//
// Good duals settle most edges: those that gain far more than their ends' duals
// will be taken, and those that gain far less will not. The core is the rest. An
// engine solves the core, with the settled edges as they are, and its duals then
// price all the edges. If none would be better the other way, the answer and its
// duals hold for the whole problem. Otherwise the core grows and is solved again,
// from its own duals if they were nearly right. It grows geometrically, and gives way
// to the whole problem once the rounds have cost as much. One or two is usual.
//
// Source: Derigs and Metz, and Applegate and Cook, price and repair for matchings.
package core

import (
	"bytes"
	"context"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/estimate"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// width is how many of its closest calls a vertex first offers to the core.
const width = 8

// fewOffenders is how many edges of a core there must be for each offender, if its
// duals are to be a better start than the estimate.
const fewOffenders = 32

// crowdedDegree is the degree above which a core leaves out most of a vertex's edges.
const crowdedDegree = 8 * width

// narrowRounds is how many repairs are tried before a core is widened as well.
const narrowRounds = 2

// Engine solves a problem exactly, from the given duals.
type Engine func(*problem.Problem, problem.Duals) (*problem.Solution, error)

// state is what an edge is assumed to be.
type state = byte

const (
	left state = iota
	taken
	open // in the core
)

// Pays reports whether a core is worth its rounds: whether, on average, three edges
// in four have an end at a vertex of high degree.
func Pays(p *problem.Problem, degrees []int32) bool {
	crowded := 0
	for _, degree := range degrees {
		if degree > crowdedDegree {
			crowded += int(degree)
		}
	}
	return len(p.Groups) == 0 && 4*crowded > 3*len(p.Edges)
}

// Solve solves p, which has no groups, on cores that the estimator picks.
func Solve(ctx context.Context, p *problem.Problem, guess *estimate.Estimator, engine Engine) (*problem.Solution, error) {
	duals, states := guess.Duals(), make([]state, len(p.Edges))
	start, spent := duals, 0 // the edges in all cores so far
	for round, k := 0, width; ; round++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		ids := choose(p, states, duals.Vertices, guess.Margins(k))
		spent += len(ids)
		if spent+len(ids) >= len(p.Edges) {
			return engine(p, start)
		}
		s, err := engine(restrict(p, states, ids), start)
		if err != nil {
			return nil, err
		}
		if s.Infeasible {
			scatter(states, len(p.Ranges)<<round)
			k *= 2
			continue
		}
		offenders := price(p, states, s)
		if offenders == 0 {
			return lift(p, states, ids, s), nil
		}
		// Each offender would start the next round with two degrees wrong.
		if offenders <= len(ids)/fewOffenders {
			start = s.Relaxed
		}
		if round >= narrowRounds {
			k *= 2
		}
	}
}

// choose opens each edge that lies within the margins of both its ends, settles
// the others by their reduced gains, and returns the core.
func choose(p *problem.Problem, states []state, duals, margins []int64) []graph.EdgeID {
	for id, e := range p.Edges {
		reduced := 2*p.Gain.Of(e) - duals[e.U] - duals[e.V]
		if states[id] == open || max(reduced, -reduced) <= min(margins[e.U], margins[e.V]) {
			states[id] = open
		} else if reduced > 0 {
			states[id] = taken
		}
	}
	return edgesIn(states, open)
}

func edgesIn(states []state, wanted state) []graph.EdgeID {
	ids := make([]graph.EdgeID, 0, bytes.Count(states, []byte{wanted}))
	for id, state := range states {
		if state == wanted {
			ids = append(ids, graph.EdgeID(id))
		}
	}
	return ids
}

// scatter opens about count edges, spread evenly. Even poor edges join up the
// parts of a core that has no solution, and pricing then finds better ones.
func scatter(states []state, count int) {
	for i := range uint64(min(count, len(states))) {
		states[i*problem.Golden>>32*uint64(len(states))>>32] = open
	}
}

// restrict returns the problem that remains once the settled edges are as assumed.
func restrict(p *problem.Problem, states []state, core []graph.EdgeID) *problem.Problem {
	rest := p.Restrict(core)
	rest.Ranges = slices.Clone(p.Ranges)
	for id, state := range states {
		if state == taken {
			for _, v := range [...]graph.Vertex{p.Edges[id].U, p.Edges[id].V} {
				rest.Ranges[v].Lo--
				rest.Ranges[v].Hi--
			}
		}
	}
	return rest
}

// price counts the settled edges for which the duals of s do not hold, and opens
// the worst offender at each vertex.
func price(p *problem.Problem, states []state, s *problem.Solution) (offenders int) {
	type offender struct {
		slack int64
		edge  int
	}
	var worst []offender
	sets := problem.NewLaminar(s.Sets, s.Innermost)
	for id, e := range p.Edges {
		if states[id] == open {
			continue
		}
		slack := s.Duals.Vertices[e.U] + s.Duals.Vertices[e.V] - 2*p.Gain.Of(e)
		if states[id] == taken {
			slack = -slack
		}
		if slack >= sets.Around(e.U)+sets.Around(e.V) {
			continue
		}
		slack -= sets.Between(e.U, e.V)
		if slack < 0 {
			offenders++
			if worst == nil {
				worst = make([]offender, len(p.Ranges))
			}
			for _, v := range [...]graph.Vertex{e.U, e.V} {
				if slack < worst[v].slack {
					worst[v] = offender{slack, id}
				}
			}
		}
	}
	for _, o := range worst {
		if o.slack < 0 {
			states[o.edge] = open
		}
	}
	return offenders
}

// lift turns the solution of a core into that of p.
func lift(p *problem.Problem, states []state, core []graph.EdgeID, s *problem.Solution) *problem.Solution {
	s.Rename(core)
	sets := problem.NewLaminar(s.Sets, s.Innermost)
	for id, state := range states {
		if e := p.Edges[id]; state == taken {
			s.AddTeeth(sets, graph.EdgeID(id), e, true, true)
		}
	}
	for _, id := range s.Edges {
		states[id] = taken
	}
	s.Edges = edgesIn(states, taken)
	return s
}
