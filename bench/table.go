package main

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/bench/internal/solver"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// table writes results as rows of Markdown, and tallies them.
type table struct {
	peers                []string
	cases, proved, wrong int
	speedUps             []float64
}

func (t *table) head() string {
	titles := slices.Concat([]string{"Case", "Vertices", "Edges", "Optimum", "gfactor"}, t.peers, []string{"Speed-up"})
	return row(titles) + "|---" + strings.Repeat("|--:", len(titles)-1) + "|\n"
}

func row(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }

// add tallies a result, and returns its row.
func (t *table) add(r result) string {
	t.cases++
	if ours, ok := r.outcome("gfactor"); ok && ours.Proved() {
		t.proved++
	}
	cells := []string{strings.ReplaceAll(text.Printable(r.name), "|", `\|`), strconv.Itoa(r.vertices), strconv.Itoa(r.edges), r.optimum()}
	for _, name := range slices.Concat([]string{"gfactor"}, t.peers) {
		cells = append(cells, r.cell(name))
	}
	speedUp := ""
	if ratio, relation, ok := r.speedUp(); len(r.faults) > 0 {
		t.wrong++
	} else if ok {
		t.speedUps, speedUp = append(t.speedUps, ratio), relation+significant(ratio)+"×"
	}
	return row(append(cells, speedUp))
}

func (t *table) summary() string {
	s := fmt.Sprintf("gfactor proved %d of %s.", t.proved, text.Count(t.cases, "case"))
	if len(t.speedUps) > 0 {
		logs, losses := 0.0, 0
		for _, ratio := range t.speedUps {
			logs += math.Log(ratio)
			if ratio < 1 {
				losses++
			}
		}
		s += fmt.Sprintf(" Of the %d that have a speed-up, it lost %d; the geometric mean is %s×.",
			len(t.speedUps), losses, significant(math.Exp(logs/float64(len(t.speedUps)))))
	}
	if t.wrong > 0 {
		return s + fmt.Sprintf(" **In %s a solver failed or was wrong.**", text.Count(t.wrong, "case"))
	}
	return s + " No answer contradicts another."
}

func (r result) outcome(name string) (solver.Outcome, bool) {
	for _, o := range r.outcomes {
		if o.Solver == name {
			return o, true
		}
	}
	return solver.Outcome{}, false
}

// optimum returns what the solvers know of the optimum between them.
func (r result) optimum() string {
	best := math.Inf(-1)
	for _, o := range r.outcomes {
		switch best = max(best, o.Weight); o.Status {
		case dmatch.Infeasible:
			return "infeasible"
		case dmatch.Optimal:
			return strconv.FormatFloat(o.Weight, 'f', -1, 64)
		case dmatch.Feasible, dmatch.Unknown:
		}
	}
	if math.IsInf(best, -1) {
		return "unknown"
	}
	return "≥ " + strconv.FormatFloat(best, 'f', -1, 64)
}

// cell returns a solver's time or how far it got, and its memory.
func (r result) cell(name string) string {
	o, ran := r.outcome(name)
	cell := significant(o.Time.Seconds()) + " s"
	switch {
	case slices.Contains(r.disqualified, name):
		return "**failed**"
	case !ran:
		return ""
	case o.Status == dmatch.Unknown:
		cell = "no solution"
	case math.IsInf(o.Gap(), 1):
		cell = "no bound"
	case !o.Proved():
		cell = "gap " + significant(100*o.Gap()) + "%"
	}
	if o.Bytes == 0 {
		return cell
	}
	return fmt.Sprintf("%s, %d MB", cell, (o.Bytes+1<<19)>>20)
}

// speedUp compares gfactor with the first peer to prove the answer. Where only one
// side proved it, the other's time is a lower bound, as the relation says.
func (r result) speedUp() (ratio float64, relation string, ok bool) {
	ours, ran := r.outcome("gfactor")
	peers := slices.DeleteFunc(slices.Clone(r.outcomes), func(o solver.Outcome) bool { return o.Solver == "gfactor" })
	switch {
	case !ran || len(peers) == 0:
		return 0, "", false
	case slices.ContainsFunc(peers, solver.Outcome.Proved):
		peers = slices.DeleteFunc(peers, func(o solver.Outcome) bool { return !o.Proved() })
		if !ours.Proved() {
			relation = "< "
		}
	case ours.Proved():
		relation = "> "
	default:
		return 0, "", false
	}
	first := slices.MinFunc(peers, func(a, b solver.Outcome) int { return cmp.Compare(a.Time, b.Time) })
	return first.Time.Seconds() / ours.Time.Seconds(), relation, true
}

// significant writes two significant digits, or all those before the point.
func significant(x float64) string {
	if x >= 10 || x <= 0 {
		return strconv.FormatFloat(x, 'f', 0, 64)
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'e', 1, 64), 64)
	return strconv.FormatFloat(rounded, 'f', 1-int(math.Floor(math.Log10(rounded)+1e-9)), 64)
}
