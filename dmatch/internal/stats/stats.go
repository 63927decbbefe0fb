// Package stats keeps what each method of a solve has cost and what it has brought.
package stats

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Method is the record of all work done under one name.
type Method struct {
	Name                  string
	Work                  int64
	Solutions             int
	WeightGain, BoundGain graph.Weight
}

// Table has one record for each name, in the order in which they were first added.
type Table []Method

// Add adds each record to that of its name.
func (t *Table) Add(records ...Method) {
	for _, m := range records {
		i := slices.IndexFunc(*t, func(have Method) bool { return have.Name == m.Name })
		if i < 0 {
			*t = append(*t, m)
			continue
		}
		sum := &(*t)[i]
		sum.Work += m.Work
		sum.Solutions += m.Solutions
		sum.WeightGain += m.WeightGain
		sum.BoundGain += m.BoundGain
	}
}
