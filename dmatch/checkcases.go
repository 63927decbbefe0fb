package dmatch

// The checker of a proof by cases, each of which is relaxed until the factor engine's
// proofs apply. It takes a pass over the part for each case, and keeps a stack of its own.
// It shares only the form of a step with the search that finds the cases.

import (
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/cases"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

// caseTree is the domains of the present case, and the splits that lead to it.
type caseTree struct {
	inst    Instance
	domains []graph.Domain // by row
	path    []caseSplit
	kept    []int // the groups that a relaxation has
	fillAll bool  // whether it fills in steps of two as well
}

type caseSplit struct {
	row, most int
	before    graph.Domain
	second    bool
}

// newCaseTree cuts the domains down to the sums that the rows can reach.
func newCaseTree(inst Instance, kept *[]int) (*caseTree, error) {
	g := inst.Graph
	t, reach := &caseTree{inst: inst}, make([]int64, g.Order())
	for id, e := range g.Edges {
		for _, end := range [2]graph.Vertex{e.U, e.V} {
			reach[end] += int64(copies.Of(g, graph.EdgeID(id)))
		}
	}
	for v, d := range g.Domains {
		t.domains = append(t.domains, d.Within(0, capped(reach[v])))
	}
	for i, group := range g.Groups {
		var sum int64
		for _, v := range group.Members {
			sum += reach[v]
		}
		t.domains, t.kept = append(t.domains, group.Domain.Within(0, capped(sum))), append(t.kept, i)
	}
	if kept != nil {
		t.kept, t.fillAll = *kept, len(*kept) > 0
	}
	for i, group := range t.kept {
		if group < 0 || group >= len(g.Groups) || (i > 0 && group <= t.kept[i-1]) {
			return nil, rejectf("it keeps group %d, which does not exist or is out of order", group)
		}
	}
	return t, nil
}

func (t *caseTree) split(row, most int) {
	t.path = append(t.path, caseSplit{row, most, t.domains[row], false})
	t.domains[row] = t.domains[row].Within(0, most)
}

// next ends the present case, and reports whether there is another.
func (t *caseTree) next() bool {
	for ; len(t.path) > 0; t.path = t.path[:len(t.path)-1] {
		s := &t.path[len(t.path)-1]
		t.domains[s.row] = s.before
		if !s.second {
			t.domains[s.row], s.second = s.before.Within(s.most+1, graph.Unbounded), true
			return true
		}
	}
	return false
}

// relaxed returns the present case with only the kept groups, and the gaps filled in.
func (t *caseTree) relaxed() Instance {
	inst, g := t.inst, *t.inst.Graph
	inst.Graph, g.Domains, g.Groups = &g, nil, nil
	for _, d := range t.domains[:t.inst.Graph.Order()] {
		if t.fillAll || !d.InStepsOfTwo() {
			d = graph.Between(d.Min(), d.Max())
		}
		g.Domains = append(g.Domains, d)
	}
	for _, i := range t.kept {
		group, d := t.inst.Graph.Groups[i], t.domains[g.Order()+i]
		group.Domain = graph.Between(d.Min(), d.Max())
		g.Groups = append(g.Groups, group)
	}
	return inst
}

// isUnmet reports whether a group exists, and its members' ranges give it no sum that it allows.
func (t *caseTree) isUnmet(group int) bool {
	g := t.inst.Graph
	if group < 0 || group >= len(g.Groups) {
		return false
	}
	var least, most int64
	for _, v := range g.Groups[group].Members {
		if t.domains[v].IsEmpty() {
			return true
		}
		least += int64(t.domains[v].Min())
		most += int64(t.domains[v].Max())
	}
	return t.domains[g.Order()+group].Within(capped(least), capped(most)).IsEmpty()
}

// take follows a step, and reports whether a case is still open. No solution may pass the
// gains or, if they are nil, exist.
func (t *caseTree) take(c cases.Step, gains []graph.Weight) (open bool, err error) {
	best := choice{Edges: c.Edges, Times: c.Times}
	bare := c.Proof == nil && c.Edges == nil && c.Times == nil
	switch {
	case c.Proof != nil && c.Split == nil && c.Unmet == nil:
		if err := checkFactorProof(c.Proof, t.relaxed(), best); err != nil {
			return false, err
		}
		if c.Proof.Barrier == nil && (gains == nil || slices.Compare(t.inst.gains(best), gains) > 0) {
			return false, rejectf("it leaves room for a better solution")
		}
		return t.next(), nil
	case bare && c.Split == nil && c.Unmet != nil && t.isUnmet(*c.Unmet):
		return t.next(), nil
	case bare && c.Unmet == nil && len(c.Split) == 2:
		if row, most := c.Split[0], c.Split[1]; uint(row) < uint(len(t.domains)) && uint(most) < graph.Unbounded {
			t.split(row, most)
			return true, nil
		}
	}
	return false, rejectf("it is malformed")
}

// checkCases confirms that no solution of a part passes the gains or, if they are nil, exists.
func checkCases(inst Instance, part *certifiedPart, gains []graph.Weight) error {
	t, err := newCaseTree(inst, part.Kept)
	if err != nil {
		return err
	}
	open := true
	for i, c := range part.Cases {
		if !open {
			return rejectf("case %d comes after the last", i+1)
		}
		open, err = t.take(c, gains)
		if err != nil {
			return fmt.Errorf("case %d: %w", i+1, err)
		}
	}
	if open {
		return rejectf("a case is still open at the end")
	}
	return nil
}
