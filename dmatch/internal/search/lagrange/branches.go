package lagrange

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Branches returns, in the memory of list, the candidates for a tree to choose from. There
// are none only if every column is fixed. Gaps come before columns, and unless onColumns
// is set, a relaxation that has decided its gaps counts as whole.
func (r *Relaxation) Branches(list []tree.Candidate, onColumns bool) []tree.Candidate {
	list = r.Candidates(list[:0], Undecided)
	if len(list) == 0 && onColumns {
		list = r.FractionalColumns(list, Undecided)
	}
	if len(list) > 0 {
		return list
	}
	// The relaxation looks whole, yet does not close the node.
	list = r.Candidates(list, AllOpen)
	if len(list) == 0 {
		list = r.FractionalColumns(list, AllOpen)
	}
	if len(list) > 0 {
		byFractionality := func(a, b tree.Candidate) int { return cmp.Compare(a.Fractionality(), b.Fractionality()) }
		return append(list[:0], slices.MaxFunc(list, byFractionality))
	}
	// Only the assignment may close a node, since a share that is NaN is no candidate.
	if c := slices.Index(r.partial.Values, program.Free); c >= 0 {
		return append(list, tree.Candidate{Var: program.Col(c).Var()})
	}
	return list
}
