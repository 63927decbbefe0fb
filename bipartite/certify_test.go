package bipartite

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

func TestEveryOutcomeHasAProof(t *testing.T) {
	forRandomProblems(t, 800, func(p *Problem, opts Options, _ *rand.Rand) string {
		opts.Certificate = true
		r := solved(t, p, opts)
		if r.Proof == nil || r.Proof.Certificate.Status() != r.Status || len(r.Proof.Objectives) != 1+len(r.Proof.Instance.Tiebreaks) {
			return fmt.Sprintf("the status %v has the proof %+v", r.Status, r.Proof)
		}
		if err := r.Proof.Certificate.CheckInstance(r.Proof.Instance, r.Proof.Edges); err != nil {
			return err.Error()
		}
		return ""
	})
}

// The instance of a proof must rank allocations as the objectives do, or it would prove
// something else. So an allocation that is best for other objectives gets a proof for
// these just if the definition calls it as good.
func TestOnlyTheBestAllocationsHaveProofs(t *testing.T) {
	refused := 0
	forRandomProblems(t, 800, func(p *Problem, opts Options, rng *rand.Rand) string {
		p.Fill = false
		best, other := solved(t, p, opts), solved(t, p, Options{Objectives: randomObjectives(rng), Threads: 1})
		if !best.Found() {
			return ""
		}
		s, _ := newSolver(p, opts)
		o := s.optimise(t.Context(), newPlan(p, opts.Seed), nil)
		o.best.placements = append([]Placement{}, other.Placements...)
		proof, err := s.certify(t.Context(), o)
		asGood := slices.Equal(merit(p, best.Objectives, allocationOf(p, best)), merit(p, best.Objectives, allocationOf(p, other)))
		if asGood && proof == nil || !asGood && !errors.Is(err, dmatch.ErrRejected) {
			return fmt.Sprintf("%v is as good as %v: %t, but has the proof %+v, %v", other.Placements, best.Placements, asGood, proof, err)
		}
		refused += int(countIf(!asGood))
		return ""
	})
	if refused < 5 { // -short tries only a hundred problems
		t.Errorf("only %d were refused", refused)
	}
}

func TestAProofNamesApplicantsTeamsAndPosts(t *testing.T) {
	chess := []Choice{{Post: 0, Rank: 1}}
	p := &Problem{
		Posts:      []Post{{Name: "Chess", Min: 2, Max: 3}},
		Applicants: []Applicant{{Name: "Ann", Choices: chess}, {Name: "Bob", Team: "t", Choices: chess}, {Name: "Cyd", Team: "t", Choices: chess}},
	}
	proof := solved(t, p, Options{Certificate: true}).Proof
	g, ends := proof.Instance.Graph, map[string]int{}
	for _, id := range proof.Edges {
		for _, v := range []graph.Vertex{g.Edges[id].U, g.Edges[id].V} {
			ends[g.Name(v)[:len(g.Name(v))-len(fmt.Sprintf("#%d", v+1))]]++
		}
	}
	if ends["Chess "] != 3 || ends["Ann "] != 1 || ends["Bob + Cyd in Chess "]+ends["Cyd + Bob in Chess "] != 3 {
		t.Errorf("the chosen edges end in %v", ends)
	}
}
