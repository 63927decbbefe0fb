package result

// Objectives and tiebreaks in words.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/decimal"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// orderOf returns the objectives, or the weight if there are none.
func orderOf(objectives []dmatch.Objective) []dmatch.Objective {
	if len(objectives) == 0 {
		return []dmatch.Objective{dmatch.ByWeight}
	}
	return objectives
}

func isByWeight(objectives []dmatch.Objective) bool {
	return slices.Equal(orderOf(objectives), orderOf(nil))
}

// listObjectives writes objectives as --objective takes them.
func listObjectives(objectives []dmatch.Objective) string {
	var names []string
	for _, o := range objectives {
		names = append(names, o.String())
	}
	return strings.Join(names, ",")
}

// parseObjectives reads what listObjectives writes.
func parseObjectives(list string) ([]dmatch.Objective, error) {
	var objectives []dmatch.Objective
	for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return r == ',' }) {
		var o dmatch.Objective
		if err := o.UnmarshalText([]byte(name)); err != nil {
			return nil, fmt.Errorf("the solution's objective: %w", err)
		}
		objectives = append(objectives, o)
	}
	return objectives, nil
}

// FormatValue writes a size as a whole number, and any other objective's value as a weight of g.
func FormatValue(g *graph.Graph, o dmatch.Objective, value graph.Weight) string {
	if o == dmatch.BySize {
		return strconv.FormatInt(int64(value), 10)
	}
	return g.FormatWeight(value)
}

// countEdges writes the size of a solution.
func countEdges(s dmatch.Solution) string {
	if s.Times == nil {
		return text.Count(len(s.Edges), "edge")
	}
	return fmt.Sprintf("%d uses of %s", s.Size(), text.Count(len(s.Edges), "edge"))
}

// attained says what a solution attains in an objective, as in "weight 7".
func (r Result) attained(s dmatch.Solution, o dmatch.Objective) string {
	switch {
	case o == dmatch.ByWeight:
		return "weight " + r.Instance.Graph.FormatWeight(s.Weight)
	case o == dmatch.BySize:
		return countEdges(s)
	case len(s.Edges) == 0:
		return "no worst edge"
	}
	return "worst edge " + r.Instance.Graph.FormatWeight(s.Worst)
}

// superlative says what the best value of an objective is called.
func (r Result) superlative(o dmatch.Objective) string {
	switch {
	case o == dmatch.BySize:
		return "most"
	case o == dmatch.ByBottleneck:
		return "best"
	case r.Instance.Minimize:
		return "least"
	}
	return "greatest"
}

// beyondBound says what no solution does, given the bound on the first objective.
func (r Result) beyondBound() string {
	first, beyond := r.Instance.Objectives[0], "more"
	bound := FormatValue(r.Instance.Graph, first, r.Solution.Bound)
	switch {
	case first == dmatch.BySize:
		return "has more than " + bound
	case first == dmatch.ByBottleneck:
		return "has a better worst edge than " + bound
	case r.Instance.Minimize:
		beyond = "less"
	}
	return "weighs " + beyond + " than " + bound
}

// headlineInOrder is the headline for objectives other than the weight alone.
func (r Result) headlineInOrder() string {
	s, order := r.Solution, r.Instance.Objectives
	if s.Status == dmatch.Unknown {
		beyond := r.beyondBound()
		if order[0] == dmatch.BySize {
			beyond = "has more than " + text.Count(int(s.Bound), "edge")
		}
		return "Unknown: stopped before any solution was found; none " + beyond
	}
	proved, among := "the ", " for so many"
	if s.Status != dmatch.Optimal {
		proved = "not proved the "
	}
	if s.Status != dmatch.Optimal && s.Gap() > 0 {
		return "Feasible: " + r.summary(s) + "; no solution " + r.beyondBound()
	}
	line := r.attained(s, order[0]) + ", the " + r.superlative(order[0]) + " possible"
	for i, o := range order[1:] {
		lead := "; "
		if order[i] != dmatch.BySize || i > 0 {
			among = " among those"
		} else if o == dmatch.ByWeight {
			lead = ", of "
		}
		line += lead + r.attained(s, o) + ", " + proved + r.superlative(o) + among
	}
	if len(order) == 1 && order[0] == dmatch.BySize {
		line += ", of " + r.attained(s, dmatch.ByWeight)
	} else if !slices.Contains(order, dmatch.ByWeight) {
		line += "; " + r.attained(s, dmatch.ByWeight)
	}
	if s.Status == dmatch.Optimal {
		return "Optimal: " + line
	}
	return "Feasible: " + line
}

// summary says what a solution attains in the objectives, and what it weighs.
func (r Result) summary(s dmatch.Solution) string {
	order := r.Instance.Objectives
	line := r.attained(s, dmatch.ByWeight)
	if slices.Contains(order, dmatch.BySize) {
		line = countEdges(s) + " of " + line
	}
	if slices.Contains(order, dmatch.ByBottleneck) {
		line += ", " + r.attained(s, dmatch.ByBottleneck)
	}
	return line
}

type tiebreakTotal struct{ name, total string }

// tiebreakTotals returns a solution's total in each tiebreak that was read by name.
func (r Result) tiebreakTotals(s dmatch.Solution) (totals []tiebreakTotal) {
	if len(r.Units) != 1+len(r.Instance.Tiebreaks) {
		return nil
	}
	for i, unit := range r.Units[1:] {
		total := choiceOf(s).Total(r.Instance.Tiebreaks[i])
		totals = append(totals, tiebreakTotal{unit.Tiebreak, string(decimal.Append(nil, int64(total), unit.Decimals))})
	}
	return totals
}

func describeTotals(totals []tiebreakTotal) (items []string) {
	for _, t := range totals {
		items = append(items, text.Printable(t.name)+" "+t.total)
	}
	return items
}
