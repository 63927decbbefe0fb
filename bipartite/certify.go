package bipartite

// The proof of an allocation: the whole plan as one instance, with every objective as
// weights on its edges, and a certificate for that. None of the shortcuts that found the
// allocation is part of it.

import (
	"context"
	"fmt"
	"strings"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// Proof restates a problem and its outcome in the solver's terms, so that
// [dmatch.Certificate.CheckInstance] can confirm the outcome. That the instance says what
// the problem does is taken on trust, and the lottery is left out.
type Proof struct {
	// Instance has a named vertex for each post, and for each applicant or team.
	Instance dmatch.Instance
	// Objectives say what the graph's weights stand for, and then each tiebreak.
	Objectives []string
	// Edges are the allocation, unless there is none.
	Edges       []graph.EdgeID
	Certificate *dmatch.Certificate
}

// certify returns the proof of an optimiser's outcome, or nil if it was not finished.
func (s *solver) certify(ctx context.Context, o *optimiser) (*Proof, error) {
	if o.best.status != dmatch.Optimal && o.best.status != dmatch.Infeasible {
		return nil, nil
	}
	proof, m := &Proof{}, newModel(o.whole, terms{}, s.split)
	var stages []stage
	for _, objective := range s.objectives {
		list := o.whole.stagesOf(objective, o.best.placements)
		for i := range list {
			name := objective.String()
			if len(list) > 1 {
				name = fmt.Sprintf("%s, step %d of %d", name, i+1, len(list))
			}
			proof.Objectives = append(proof.Objectives, name)
		}
		stages = append(stages, list...)
	}
	for i, extra := range o.extra {
		stages, proof.Objectives = append(stages, extra), append(proof.Objectives, fmt.Sprintf("filling or keeping places, step %d", i+1))
	}
	if len(stages) == 0 || !o.best.found() {
		stages, proof.Objectives = []stage{bySize}, []string{Size.String()}
	}
	proof.Instance, _ = m.instance(stages)
	m.nameVertices()
	opts := dmatch.Options{SearchLimit: s.opts.SearchLimit, MemoryLimit: s.opts.MemoryLimit, Threads: s.opts.Threads, Certificate: true}
	var err error
	if o.best.found() {
		proof.Edges = m.edges(o.best.placements)
		proof.Certificate, err = dmatch.Certify(ctx, proof.Instance, proof.Edges, opts)
	} else {
		var sol dmatch.Solution
		sol, err = dmatch.Solve(ctx, proof.Instance, opts)
		proof.Certificate = sol.Certificate
	}
	if err != nil {
		return nil, fmt.Errorf("internal error: certifying the allocation: %w", err)
	}
	if proof.Certificate.Status() != o.best.status {
		return nil, nil
	}
	return proof, nil
}

// stagesOf returns stages in which an allocation is the best just if it is in the objective.
func (pl *plan) stagesOf(o Objective, best []Placement) []stage {
	switch o {
	case Minimax:
		worst := worstRank(best)
		return []stage{sum(func(p Placement) graph.Weight { return -countIf(p.Rank > worst) }), allBetterThan(max(worst, 1))}
	case Greedy:
		return mostAt(pl.ranks())
	case Generous:
		return fewestAt(pl.ranks())
	}
	return []stage{pl.stageOf(o)}
}

// allBetterThan is 1 if nobody gets this rank or a worse one, and otherwise 0.
type allBetterThan int

func (s allBetterThan) total(placements []Placement) graph.Weight {
	return countIf(worstRank(placements) < int(s))
}

// encode adds a slack that fills the row of those ranks by itself.
func (s allBetterThan) encode(m *model) encoding {
	var entries []entry
	for _, r := range m.routes {
		if worstRank(r.placements) >= int(s) {
			entries = append(entries, entry{r.column, 1})
		}
	}
	full := max(1, len(entries))
	row := m.addRow(graph.Between(0, full), entries...)
	slack := m.addSlack([]graph.Vertex{row}, 1)
	m.enter(entry{slack, full}, row)
	return encoding{prices: []price{{slack, 1}}}
}

// nameVertices names the posts' vertices, and the far ends of the routes' edges, so that a
// finished model can be held against the tables. No two names are the same.
func (m *model) nameVertices() {
	m.g.Names = make([]string, m.g.Order())
	for id, vertices := range m.vertices {
		for _, v := range vertices {
			m.g.Names[v] = m.Posts[id].Name
		}
	}
	for _, r := range m.routes {
		var members []string
		for _, id := range m.units[r.unit].members {
			members = append(members, m.Applicants[id].Name)
		}
		e, post := m.g.Edges[m.firstEdge[r.column]], m.vertices[r.post][max(r.section, 1)-1]
		if len(m.ends[r.column]) == 2 && e.U == post {
			m.g.Names[e.V] = strings.Join(members, " + ")
		} else if e.U != post {
			m.g.Names[e.U] = strings.Join(members, " + ") + " in " + m.Posts[r.post].Name
		}
	}
	for v, name := range m.g.Names {
		m.g.Names[v] = strings.TrimSpace(fmt.Sprintf("%s #%d", name, v+1))
	}
}
