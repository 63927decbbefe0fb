package dmatch

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
)

// Outline is what [Solve] would do with an instance.
type Outline struct {
	// Counters hold what simplification finds: Forced, Impossible and Components.
	Counters Counters
	// Infeasible reports that simplification alone shows that there is no solution.
	Infeasible bool
	// Choices has one entry for each engine that gets a component, in the order
	// of the engines.
	Choices []Choice
}

// Choice is the share of an instance that goes to one engine.
type Choice struct {
	Algorithm         Algorithm
	Components, Edges int
	// Reason says in whole sentences why the largest of these components goes there.
	Reason string
}

// Inspect simplifies an instance and picks the engines as [Solve] does, without
// running them. It fails where Solve would, and if ctx ends.
func Inspect(ctx context.Context, inst Instance, opts Options) (Outline, error) {
	if err := inst.validate(); err != nil {
		return Outline{}, err
	}
	s, err := newSolver(inst.summed(inst.withoutBottleneck(), inst.Tiebreaks, 0), opts)
	if err != nil {
		return Outline{}, err
	}
	if opts.Algorithm == Greedy {
		return Outline{}, unsupportedf("greedy takes an instance as it stands, so there is nothing to outline")
	}
	if err := cmp.Or(s.forEachTask(ctx, func(*task, int) error { return nil }), ctx.Err()); err != nil {
		return Outline{}, err
	}
	outline := Outline{Counters: s.counters(), Infeasible: s.infeasible()}
	slices.SortStableFunc(s.tasks, func(a, b *task) int { return cmp.Or(cmp.Compare(a.engine, b.engine), b.size()-a.size()) })
	for i, t := range s.tasks {
		if i == 0 || t.engine != s.tasks[i-1].engine {
			outline.Choices = append(outline.Choices, Choice{Algorithm: t.engine, Reason: s.reason(t)})
		}
		choice := &outline.Choices[len(outline.Choices)-1]
		choice.Components += t.Components
		choice.Edges += t.size()
	}
	return outline, nil
}

func (s *solver) reason(t *task) string {
	switch {
	case s.opts.Algorithm != Auto:
		return "It was asked for."
	case t.engine == Factor && len(t.Graph.Groups) > 0:
		return "It is a flow problem, with bipartite edges, disjoint groups and no gaps in the domains."
	case t.engine == Factor:
		return "Every domain is an interval or goes in steps of two, so it takes polynomial time."
	}
	reason := s.whyNotFactor(t).Error() + ". "
	reason = strings.ToUpper(reason[:1]) + reason[1:]
	if t.byCases {
		return reason + "The capacities are large, so the search splits on degrees, and solves each case as a factor."
	}
	if t.plan == nil {
		return reason + fmt.Sprintf("Nor does the DP: %v.", t.notTreewidth)
	}
	reason += fmt.Sprintf("The DP's cheapest decomposition, of width %d, takes about %.2g steps", t.cost.Width, t.cost.Work)
	if t.engine == Treewidth {
		return reason + ", which no search is likely to beat."
	}
	return reason + ", so the search tries first, and the DP takes over if that fails."
}
