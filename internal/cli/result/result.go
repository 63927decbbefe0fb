// Package result writes the outcome of a solve as text, JSON, CSV or a drawing,
// checks a solution that it reads back, and describes an instance.
package result

import (
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Formats are those that [Result.Write] knows.
const Formats = "text, json, csv, dot, svg, png"

// Result is a solution with all that is needed to present it.
type Result struct {
	// Instance has no graph if the time ran out before it was ready. Only text and
	// JSON can then be written.
	Instance dmatch.Instance
	Solution dmatch.Solution
	// Next and Structure are nil unless they were asked for.
	Next      *Next
	Structure *dmatch.Structure
	Elapsed   time.Duration
	// Warnings are the doubts about whether the instance is the one that was meant.
	Warnings []string
	// Units say how the weights and the tiebreaks were rounded when they were read.
	Units []graphio.Unit
	// ChosenOnly leaves the other edges out of a drawing.
	ChosenOnly bool
	// Stats adds to text and JSON what each method has done.
	Stats bool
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
	case s.Status != dmatch.Infeasible && !isByWeight(r.Instance.Objectives):
		return r.headlineInOrder()
	case s.Status == dmatch.Optimal:
		return fmt.Sprintf("Optimal: weight %s, the %s possible", g.FormatWeight(s.Weight), best)
	case s.Status == dmatch.Feasible:
		return fmt.Sprintf("Feasible: weight %s; no solution weighs %s than %s (gap %s)", g.FormatWeight(s.Weight), beyond, g.FormatWeight(s.Bound), Percent(s.Gap()))
	case s.Status == dmatch.Infeasible:
		return "Infeasible: there is no solution"
	}
	return fmt.Sprintf("Unknown: stopped before any solution was found; none weighs %s than %s", beyond, g.FormatWeight(s.Bound))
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
	s := r.Solution
	drawn := &dot.Solution{Edges: s.Edges, Times: s.Times, Caption: r.Headline(), Missing: !s.Found()}
	if c := r.Solution.Conflict; c != nil {
		drawn.Conflict = append(drawn.Conflict, c.Vertices...)
		for _, i := range c.Groups {
			drawn.Conflict = append(drawn.Conflict, r.Instance.Graph.Groups[i].Members...)
		}
	}
	return dot.Options{Solution: drawn, ChosenOnly: r.ChosenOnly}
}

// writeCSV writes the edges of the solution and of the runners-up. The column of times is there
// only if some edge is used more than once. Among several solutions, an empty one has a row
// with only its number.
func (r Result) writeCSV(out io.Writer) error {
	g, w, hasTimes := r.Instance.Graph, text.NewWriter(out), r.hasTimes()
	w.Text("id,from,to,weight")
	blank := ",,,"
	if hasTimes {
		w.Text(",times")
		blank += ","
	}
	if r.Next != nil {
		w.Text(",solution")
	}
	w.Line()
	endRow := func(place int) {
		if r.Next != nil {
			w.Text(",").Int(place)
		}
		w.Line()
	}
	for i, s := range r.solutions() {
		for id, times := range choiceOf(s).All() {
			e := g.Edges[id]
			w.Int(int(id)).Text(",").Cell(g.Name(e.U)).Text(",").Cell(g.Name(e.V))
			w.Text(",").Decimal(int64(e.Weight), g.Decimals)
			if hasTimes {
				w.Text(",").Int(times)
			}
			endRow(i + 1)
		}
		if r.Next != nil && s.Found() && len(s.Edges) == 0 {
			w.Text(blank)
			endRow(i + 1)
		}
	}
	return w.Flush()
}

// solutions returns the solution and the runners-up.
func (r Result) solutions() []dmatch.Solution {
	if r.Next == nil {
		return []dmatch.Solution{r.Solution}
	}
	return append([]dmatch.Solution{r.Solution}, r.Next.Solutions...)
}

func (r Result) hasTimes() bool {
	return slices.ContainsFunc(r.solutions(), func(s dmatch.Solution) bool { return s.Times != nil })
}

func choiceOf(s dmatch.Solution) copies.Choice { return copies.Choice{Edges: s.Edges, Times: s.Times} }
