// Package result writes the outcome of a solve as text, JSON, CSV or a drawing,
// checks a solution that it reads back, and describes an instance.
package result

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Formats are those that [Result.Write] knows.
const Formats = "text, json, csv, dot, svg, png"

// Result is a solution with all that is needed to present it.
type Result struct {
	// Instance has no graph if the time ran out before it was ready. Only text and
	// JSON can then be written.
	Instance dmatch.Instance
	// Objective says what is sought. Unless it is the weight, the solution's Bound
	// counts edges.
	Objective factor.Objective
	Solution  dmatch.Solution
	Elapsed   time.Duration
	// Warnings are the doubts about whether the instance is the one that was meant.
	Warnings []string
	// Units say how the weights and the tiebreaks were rounded when they were read.
	Units []graphio.Unit
	// ChosenOnly leaves the other edges out of a drawing.
	ChosenOnly bool
}

// Write writes the result in one of the [Formats]. Ending ctx stops Graphviz.
func (r Result) Write(ctx context.Context, w io.Writer, format string) error {
	switch format {
	case "json":
		return r.WriteJSON(w)
	case "csv":
		return r.writeCSV(w)
	case "dot":
		return dot.Write(w, r.Instance.Graph, r.drawing())
	case "svg", "png":
		return dot.Render(ctx, w, r.Instance.Graph, dot.Format(format), r.drawing())
	}
	return r.writeText(w)
}

// Headline gives the status and the weight in one line.
func (r Result) Headline() string {
	g, s := r.Instance.Graph, r.Solution
	best, beyond := "greatest", "more"
	if r.Instance.Minimize {
		best, beyond = "least", "less"
	}
	switch {
	case g == nil:
		return "Unknown: the time ran out while the instance was being read and prepared"
	case s.Status != dmatch.Infeasible && r.Objective != factor.ByWeight:
		return r.sizeHeadline(best)
	case s.Status == dmatch.Optimal:
		return fmt.Sprintf("Optimal: weight %s, the %s possible", g.FormatWeight(s.Weight), best)
	case s.Status == dmatch.Feasible:
		return fmt.Sprintf("Feasible: weight %s; no solution weighs %s than %s (gap %s)", g.FormatWeight(s.Weight), beyond, g.FormatWeight(s.Bound), Percent(s.Gap()))
	case s.Status == dmatch.Infeasible:
		return "Infeasible: there is no solution"
	}
	return fmt.Sprintf("Unknown: stopped before any solution was found; none weighs %s than %s", beyond, g.FormatWeight(s.Bound))
}

func (r Result) sizeHeadline(best string) string {
	s := r.Solution
	size, weight := text.Count(len(s.Edges), "edge"), r.Instance.Graph.FormatWeight(s.Weight)
	switch {
	case s.Status == dmatch.Unknown:
		return fmt.Sprintf("Unknown: stopped before any solution was found; none has more than %s", text.Count(int(s.Bound), "edge"))
	case s.Status == dmatch.Optimal && r.Objective == factor.BySize:
		return fmt.Sprintf("Optimal: %s, the most possible, of weight %s", size, weight)
	case s.Status == dmatch.Optimal:
		return fmt.Sprintf("Optimal: %s, the most possible, of weight %s, the %s for so many", size, weight, best)
	case int(s.Bound) == len(s.Edges):
		return fmt.Sprintf("Feasible: %s, the most possible, of weight %s, not proved the %s for so many", size, weight, best)
	}
	return fmt.Sprintf("Feasible: %s of weight %s; no solution has more than %d", size, weight, s.Bound)
}

// Verdict is the headline, or for an infeasible instance its cause, as a sentence.
func (r Result) Verdict() string {
	if c := r.Solution.Conflict; c != nil {
		return "Infeasible: " + text.Printable(c.Describe(r.Instance.Graph)) + "."
	}
	return r.Headline() + "."
}

// Percent writes a share with about two digits, and without an exponent.
func Percent(share float64) string {
	decimals := 0
	for x := 100 * share; x > 0 && x < 10; x *= 10 {
		decimals++
	}
	number := fmt.Sprintf("%.*f", decimals, 100*share)
	if decimals > 0 {
		number = strings.TrimSuffix(strings.TrimRight(number, "0"), ".")
	}
	return number + "%"
}

func (r Result) drawing() dot.Options {
	drawn := &dot.Solution{Edges: r.Solution.Edges, Caption: r.Headline(), Missing: !r.Solution.Found()}
	if c := r.Solution.Conflict; c != nil {
		drawn.Conflict = append(drawn.Conflict, c.Vertices...)
		for _, i := range c.Groups {
			drawn.Conflict = append(drawn.Conflict, r.Instance.Graph.Groups[i].Members...)
		}
	}
	return dot.Options{Solution: drawn, ChosenOnly: r.ChosenOnly}
}

func (r Result) writeCSV(out io.Writer) error {
	g, w := r.Instance.Graph, text.NewWriter(out)
	w.Line("id,from,to,weight")
	for _, id := range r.Solution.Edges {
		e := g.Edges[id]
		w.Int(int(id)).Text(",").Cell(g.Name(e.U)).Text(",").Cell(g.Name(e.V)).Text(",").Decimal(int64(e.Weight), g.Decimals).Line()
	}
	return w.Flush()
}

// degrees returns, by vertex, the ends of the given edges.
func degrees(g *graph.Graph, edges []graph.EdgeID) []int {
	degree := make([]int, g.Order())
	for _, id := range edges {
		degree[g.Edges[id].U]++
		degree[g.Edges[id].V]++
	}
	return degree
}
