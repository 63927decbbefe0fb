package dmatch

// What each method has cost and brought.

import (
	"github.com/gfactor/gfactor/dmatch/internal/stats"
	"github.com/gfactor/gfactor/graph"
)

// Method is the record of an engine, or of one method of the search, summed over the
// components and the objectives. A run that ends by itself or at [Options.WorkLimit] has
// the same records on any number of threads.
type Method struct {
	// Name is one of those in docs/command.md. They may change between releases.
	Name string
	// Work is its part of [Counters.Work]. The DP is no part of that, and has its
	// predicted work instead. That of the factor engine and of greedy is not counted.
	Work int64
	// Solutions counts how often it gave a component its first solution or a better one.
	// Those that it finds within one turn of the search count once.
	Solutions int
	// WeightGain is by how much it improved on solutions that were known, and BoundGain
	// by how much it tightened the bound. They are in [Solution.Objective], or 0 if that
	// is the bottleneck, and never negative. A component's first solution gains nothing.
	WeightGain, BoundGain graph.Weight
}

// record credits an engine with some work, and with what has changed since a score.
func (t *task) record(name string, work int64, was score) {
	entry := stats.Method{Name: name, Work: work}
	if t.found && (!was.found || t.gain > was.gain) {
		entry.Solutions = 1
	}
	if was.found {
		entry.WeightGain = t.gain - was.gain
	}
	if t.bounded {
		entry.BoundGain = was.bound - t.bound
	}
	t.methods.Add(entry)
}

func (s *solver) methods() []Method {
	var sum stats.Table
	for _, t := range s.tasks {
		sum.Add(t.methods...)
	}
	return exported(sum)
}

func exported(table stats.Table) (methods []Method) {
	for _, m := range table {
		methods = append(methods, Method(m))
	}
	return methods
}

// countMethods adds the records of a solve. Only the first can be in the series' objective.
func (s *series) countMethods(methods []Method) {
	for _, m := range methods {
		if s.begun || s.inst.order()[0] == ByBottleneck {
			m.WeightGain, m.BoundGain = 0, 0
		}
		s.methods.Add(stats.Method(m))
	}
}
