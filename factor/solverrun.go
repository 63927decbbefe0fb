package factor

// This file decides how a Solver gets its next optimum.
//
// The first comes as it does for Solve, from whichever engine suits. If that was the blossom
// engine on the whole graph, the solver keeps it. Otherwise it starts one from the duals,
// when it is first asked again. From then on that engine repairs each change, unless a fresh
// solve is quicker, or must say what is wrong.

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/factor/internal/repair"
	"github.com/gfactor/gfactor/graph"
)

// engines is what a solver keeps of its solves.
type engines struct {
	// levels has the objective, or size and then weight. It is empty if the next solve must
	// be a fresh one.
	levels []level
	sides  []network.Side // by vertex, if there are groups

	solved bool // whether the choice is optimal for the ledger
	// proof is the certificate of a fresh solve, or its barrier, until the next change.
	proof *Certificate
	none  *InfeasibleError
	work  int64
}

// The work that is counted, in rough nanoseconds.
const (
	freshWork  = 300 // for each edge and vertex of a fresh solve
	changeWork = 100 // for each change
	stepWork   = 15  // for each step of a live engine
)

// level is one gain that is being maximised.
type level struct {
	gain   problem.Gain
	start  problem.Duals // for a model, if there is none; it may be empty
	engine *blossom.Live // only until a model adopts it
	model  *repair.Model
}

func (e *engines) dropEngines() { e.levels = nil }

// outgrowsEngines reports whether a fresh solve suits the stale edges and vertices better.
func (s *Solver) outgrowsEngines() bool {
	const (
		fewChanges, changedShare = 4096, 4 // a fresh solve allocates, so a small graph does without
		fewCopies, copiesPerEdge = 256, 4
	)
	edges := len(s.g.Edges)
	return s.staleEdges.Len()+s.staleVertices.Len() > max(fewChanges, edges/changedShare) ||
		s.copies > fewCopies+copiesPerEdge*int64(edges)
}

// solve brings the choice up to date, and reports whether there is any solution.
func (s *Solver) solve(ctx context.Context) (feasible bool, err error) {
	if err := ctx.Err(); err != nil {
		return false, err
	}
	if s.solved && s.staleEdges.Len()+s.staleVertices.Len() == 0 {
		return true, nil
	}
	s.solved, s.proof, s.none = false, nil, nil
	for i := range s.levels {
		if l := &s.levels[i]; l.model != nil && l.model.Room() < s.g.Order() {
			l.start, l.model = l.model.Duals(), nil
		}
	}
	s.work += changeWork * int64(s.staleEdges.Len()+s.staleVertices.Len())
	s.enterEdges()
	s.enterRows()
	if err := s.validate(); err != nil {
		return false, err
	}
	switch {
	case len(s.levels) == 0:
		err = blossom.ErrStalled
	case s.staleVertices.Len()+s.staleGroups.Len() == 0:
		s.solved, err = s.repair(ctx)
	}
	if errors.Is(err, blossom.ErrStalled) || errors.Is(err, ErrOverflow) {
		s.solved, err = s.solveAfresh(ctx)
	}
	return s.solved, err
}

// repair solves by the live engines.
func (s *Solver) repair(ctx context.Context) (feasible bool, err error) {
	for i := range s.levels {
		l := &s.levels[i]
		if l.model == nil {
			s.work += freshWork * int64(len(s.entries)+len(s.rows))
			p, least := s.problem(l.gain)
			l.model, err = repair.New(ctx, p, least, l.start)
		}
		if l.model == nil && err == nil {
			err = blossom.ErrStalled
		}
		if err != nil {
			return false, err
		}
		report := s.setAmount
		if i < len(s.levels)-1 {
			report = func(graph.EdgeID, int32) {}
		}
		feasible, err = l.model.Solve(ctx, report)
		s.work += stepWork * int64(l.model.Steps())
		if !feasible {
			return false, err
		}
		if l.model.Size() != s.levels[0].model.Size() {
			return false, blossom.ErrStalled // the bonus for size has become too small
		}
	}
	return true, nil
}

// solveAfresh solves as [Solve] does, and keeps what that leaves.
func (s *Solver) solveAfresh(ctx context.Context) (feasible bool, err error) {
	s.dropEngines()
	s.work += freshWork * int64(len(s.entries)+len(s.rows))
	g := s.Graph()
	p, err := newPlan(g, s.opts.threads())
	if err != nil {
		return false, err
	}
	unseeded := s.opts
	unseeded.Seed, p.keeps = 0, true
	r, err := p.answer(ctx, unseeded, nil)
	s.none, _ = errors.AsType[*InfeasibleError](err)
	if err != nil && s.none == nil {
		return false, err
	}
	s.keep(p)
	if s.none != nil {
		return false, nil
	}
	s.proof = r.Certificate
	if s.opts.Seed != 0 {
		r, err = p.answer(ctx, s.opts, nil)
	}
	if err != nil {
		return false, err
	}
	amounts := make([]int32, len(g.Edges))
	(&problem.Solution{Edges: r.Edges, Times: r.Times}).AddAmounts(amounts)
	for id, e := range s.entries {
		s.setAmount(graph.EdgeID(id), e.least+min(amounts[id], e.free))
	}
	return true, nil
}

// keep takes the levels from the solves of a plan.
func (s *Solver) keep(p *plan) {
	p.keeps = false
	wanted := 1
	if s.opts.Objective == BySizeThenWeight {
		wanted = 2
	}
	if len(p.kept) < wanted {
		return
	}
	s.levels, s.sides = append(p.kept[:wanted-1:wanted-1], p.kept[len(p.kept)-1]), nil
	if len(s.g.Groups) > 0 {
		s.sides = p.sides[:s.g.Order()]
	}
	for i := range s.levels {
		l := &s.levels[i]
		if l.engine != nil && p.g.Order() == s.g.Order() { // no edge is forced
			l.model = repair.Adopt(l.engine, l.gain, s.g.Order(), len(s.g.Edges))
		}
		l.engine = nil
	}
}

// solveOrExplain is solve, with an [*InfeasibleError] if there is no solution.
func (s *Solver) solveOrExplain(ctx context.Context) error {
	if s == nil {
		return errNilSolver
	}
	feasible, err := s.solve(ctx)
	switch {
	case feasible || err != nil:
		return err
	case s.none != nil:
		return s.none
	case s.staleVertices.Len() > 0:
		v := s.staleVertices.Members()[0]
		return s.infeasible(&Barrier{Short: []graph.Vertex{v}}, []graph.Vertex{v})
	case s.isPlain():
		short, full, wrong := s.levels[0].model.Barrier()
		return s.infeasible(&Barrier{Short: short, Full: full}, wrong)
	}
	_, err = s.proveAfresh(ctx)
	return cmp.Or(err, errEnginesDisagree)
}

var errEnginesDisagree = errors.New("internal error: solving again finds no solution, but solving afresh does")

func (s *Solver) infeasible(b *Barrier, wrong []graph.Vertex) error {
	var names []string
	for _, v := range wrong[:min(shown, len(wrong))] {
		names = append(names, fmt.Sprintf("%q", s.g.Name(v)))
	}
	return &InfeasibleError{&Certificate{Barrier: b}, someOf(names, len(wrong))}
}

// isPlain reports whether the live engines hold the graph itself, so that their proofs are its own.
func (s *Solver) isPlain() bool { return len(s.g.Groups) == 0 && s.multiple == 0 }

func (s *Solver) proveAfresh(ctx context.Context) (*Certificate, error) {
	opts := s.opts
	opts.Seed = 0
	r, err := Solve(ctx, s.Graph(), opts)
	return r.Certificate, err
}

// prove returns the certificate of the choice, which is up to date.
func (s *Solver) prove(ctx context.Context) (*Certificate, error) {
	if s.proof != nil {
		return s.proof, nil
	}
	if !s.isPlain() {
		return s.proveAfresh(ctx)
	}
	proof := new(Certificate)
	for _, l := range s.levels {
		d := dualOf(l.model.Proof(s.g.Order()), l.gain)
		for id, e := range s.entries {
			if e.least == 0 {
				continue
			}
			// The two ends of a forced edge share its gain, and lie in no odd set.
			gain := l.gain.Of(s.g.Edges[id])
			d.Vertices = append(d.Vertices, gain, gain)
			if d.Innermost != nil {
				d.Innermost = append(d.Innermost, -1, -1)
			}
		}
		if l.gain.Scale == 0 {
			proof.Size = d
		} else {
			proof.Weight = d
		}
	}
	return proof, nil
}
