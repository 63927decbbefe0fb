package bipartite

// The stages: numbers to maximise, one after another. Each can be read off an allocation,
// and written as weights on a model's columns, for which it may add rows and slacks. With
// the slacks at their best, the two agree.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

type stage interface {
	total([]Placement) graph.Weight
	encode(*model) encoding
}

// An encoding is a stage in a model: the sum of its three parts.
type encoding struct {
	share  sum // of each placement, or nil
	prices []price
	offset graph.Weight
}

// A price is the weight of a column that places nobody.
type price struct {
	column columnID
	weight graph.Weight
}

// compare returns a positive number if a is better than b by the stages in turn,
// a negative one if it is worse, and 0 if they are equally good.
func compare(stages []stage, a, b []Placement) int {
	for _, s := range stages {
		if order := cmp.Compare(s.total(a), s.total(b)); order != 0 {
			return order
		}
	}
	return 0
}

// instance finishes the model and weighs its edges by the stages or, without any, by what
// bending costs. The first stage exceeds the graph's weight by the offset.
func (m *model) instance(stages []stage) (inst dmatch.Instance, offset graph.Weight) {
	encodings := []encoding{{prices: m.prices}}
	for i, s := range stages {
		encodings = append(encodings[:i], s.encode(m))
	}
	m.finish()
	inst.Graph = m.g
	for e, w := range m.weigh(encodings[0]) {
		m.g.Edges[e].Weight = w
	}
	for _, later := range encodings[1:] {
		inst.Tiebreaks = append(inst.Tiebreaks, m.weigh(later))
	}
	return inst, encodings[0].offset
}

func (m *model) weigh(e encoding) []graph.Weight {
	weights := make([]graph.Weight, len(m.g.Edges))
	for _, p := range e.prices {
		weights[m.firstEdge[p.column]] = p.weight
	}
	if e.share == nil {
		return weights
	}
	for _, r := range m.routes {
		// Each member's share has an edge of its own, so that none passes the limit on weights.
		for k, p := range r.placements {
			weights[int(m.firstEdge[r.column])+k] = e.share(p)
		}
	}
	for _, s := range m.pool {
		weights[m.firstEdge[s.column]] = e.share(s.placement())
	}
	return weights
}

// A sum is a stage to which each placement gives a share.
type sum func(Placement) graph.Weight

func (s sum) encode(*model) encoding { return encoding{share: s} }

func (s sum) total(placements []Placement) (total graph.Weight) {
	for _, p := range placements {
		total += s(p)
	}
	return total
}

var (
	bySize   sum = func(p Placement) graph.Weight { return countIf(p.Basis != Filled) }
	byWeight sum = func(p Placement) graph.Weight { return p.Weight }
	byFilled sum = func(p Placement) graph.Weight { return countIf(p.Basis == Filled) }
	byAny    sum = func(Placement) graph.Weight { return 1 }
)

func countIf(holds bool) graph.Weight {
	if holds {
		return 1
	}
	return 0
}

// squareSum returns the sum of the squares of the loads, which the key tells apart.
func squareSum[Key comparable](placements []Placement, counted sum, key func(Placement) Key) (total graph.Weight) {
	loads := map[Key]graph.Weight{}
	for _, p := range placements {
		total += counted(p) * (2*loads[key(p)] + 1)
		loads[key(p)] += counted(p)
	}
	return total
}

// addSquare charges the square of the entries' sum, which is one of the
// sizes. Slacks take up the room that is left, each worth what one more would have cost.
// Across a gap in the sizes they are worth the same, which keeps the relaxation tight.
func (e *encoding) addSquare(m *model, entries []entry, sizes graph.Domain) {
	sizes = sizes.Within(0, sumOf(entries))
	row := m.addRow(graph.Between(0, sizes.Max()), entries...)
	watched, below := []graph.Vertex{row}, 0
	for in := range sizes.Intervals() {
		for size := in.Lo; size <= in.Hi; size++ {
			for k := below + 1; k <= size; k++ {
				slope := graph.Weight(below + size)
				e.prices = append(e.prices, price{m.addSlack(watched, k, row), slope})
				e.offset -= slope
			}
			below = size
		}
	}
}

// evenSizes wants the least sum of the posts' squared sizes. Counted gives 1 or 0 for each
// placement.
type evenSizes struct{ counted sum }

func (s evenSizes) total(placements []Placement) graph.Weight {
	return -squareSum(placements, s.counted, func(p Placement) PostID { return p.Post })
}

func (s evenSizes) encode(m *model) (e encoding) {
	var rows ledger[PostID]
	partial := map[PostID]bool{} // those that can have someone who is not counted
	add := func(column columnID, placements ...Placement) {
		count, post := int(s.counted.total(placements)), placements[0].Post
		rows.add(post, entry{column, count})
		partial[post] = partial[post] || count < len(placements)
	}
	for _, r := range m.routes {
		add(r.column, r.placements...)
	}
	for _, seat := range m.pool {
		add(seat.column, seat.placement())
	}
	for _, post := range rows.keys {
		sizes := m.sizes(post)
		if partial[post] {
			sizes = graph.Between(0, sizes.Max())
		}
		e.addSquare(m, rows.entries[post], sizes)
	}
	return e
}

// evenLoads wants the least sum of the applicants' squared numbers of places.
type evenLoads struct{ counted sum }

func (s evenLoads) total(placements []Placement) graph.Weight {
	return -squareSum(placements, s.counted, func(p Placement) ApplicantID { return p.Applicant })
}

func (s evenLoads) encode(m *model) encoding {
	// With one place at most, the square is the number itself.
	single := func(id ApplicantID) bool { return id == anyone || m.Applicants[id].places() == 1 }
	e := encoding{share: func(p Placement) graph.Weight { return -s.counted(p) * countIf(single(p.Applicant)) }}
	var rows ledger[ApplicantID]
	for _, r := range m.routes {
		for _, p := range r.placements {
			if !single(p.Applicant) {
				rows.add(p.Applicant, entry{r.column, int(s.counted(p))})
			}
		}
	}
	for _, id := range rows.keys {
		e.addSquare(m, rows.entries[id], graph.Between(0, m.Applicants[id].places()))
	}
	return e
}

// unmoved wants the most applicants who had places to keep them all.
type unmoved struct{ *Problem }

func (s unmoved) total(placements []Placement) (count graph.Weight) {
	for _, a := range s.Applicants {
		count += countIf(len(a.Previous) > 0)
	}
	return count - graph.Weight(len(s.moved(placements)))
}

// encode gives a slack to each applicant who had several places: they have moved. It must
// be taken if any one of those places is not.
func (s unmoved) encode(m *model) encoding {
	e := encoding{share: func(p Placement) graph.Weight {
		return countIf(s.had(p) && len(s.Applicants[p.Applicant].Previous) == 1)
	}}
	var rows ledger[seat]
	for _, r := range m.routes {
		for _, p := range r.placements {
			if s.had(p) {
				rows.add(p.seat(), entry{r.column, 1})
			}
		}
	}
	for _, u := range m.units {
		for _, id := range u.members {
			var kept []graph.Vertex
			previous := s.Applicants[id].Previous
			for _, o := range u.options {
				if entries := rows.entries[seat{id, o.post}]; len(entries) > 0 && len(previous) > 1 {
					kept = append(kept, m.addRow(anyDegree(), entries...))
				}
			}
			if len(previous) > 1 && len(kept) == len(previous) {
				e.prices = append(e.prices, price{m.addSlack(kept, len(kept), slices.Clone(kept)...), -1})
				e.offset++
				for i := range kept {
					m.require(1, kept[i:i+1], false)
				}
			}
		}
	}
	return e
}

// had reports whether a placement is among the applicant's previous places.
func (p *Problem) had(at Placement) bool {
	return at.Applicant != anyone && slices.ContainsFunc(p.Applicants[at.Applicant].Previous, func(old Place) bool { return old.Post == at.Post })
}

// moved returns the applicants who lose one of their previous places.
func (p *Problem) moved(placements []Placement) (moved []ApplicantID) {
	kept := make([]int, len(p.Applicants))
	for _, at := range placements {
		kept[at.Applicant] += int(countIf(p.had(at)))
	}
	for id, a := range p.Applicants {
		if kept[id] < len(a.Previous) {
			moved = append(moved, ApplicantID(id))
		}
	}
	return moved
}
