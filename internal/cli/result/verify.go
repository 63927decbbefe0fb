package result

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"math/big"
	"slices"

	"golang.org/x/text/unicode/norm"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/textio/text"
)

func rejectf(format string, args ...any) error {
	return fmt.Errorf("%w: %s", dmatch.ErrRejected, fmt.Sprintf(format, args...))
}

// Finding is what a check of a claim proves.
type Finding struct {
	Status dmatch.Status `json:"status"`
	Weight *json.Number  `json:"weight"` // nil if there is no solution
	// Bound is set if a certificate proves a bound, and no more.
	Bound *json.Number `json:"bound,omitempty"`
	// Objective is set if what is proved is not about the weight alone.
	Objective string `json:"objective,omitempty"`
	detail    string
}

// Write writes the finding as "text" or "json", in one line.
func (f Finding) Write(w io.Writer, format string) error {
	if format == "json" {
		return json.NewEncoder(w).Encode(struct {
			Version int `json:"version"`
			Finding
		}{Version, f})
	}
	_, err := fmt.Fprintf(w, "%v: %s\n", f.Status, f.detail)
	return err
}

// Verify holds the claim against an instance, and against a certificate unless that is
// nil, and returns what is proved. If the instance minimises, so must the certificate.
// If it has no objectives, the claim's count. A false claim matches [dmatch.ErrRejected].
func (c *Claim) Verify(inst dmatch.Instance, certificate *dmatch.Certificate) (Finding, error) {
	g := inst.Graph
	if certificate.Status() == dmatch.Infeasible {
		if c.Status != dmatch.Infeasible.String() && len(c.Edges) > 0 {
			return Finding{}, rejectf("the certificate says that there is no solution, but the file holds one")
		}
		if err := certificate.Check(g, nil); err != nil {
			return Finding{}, rejectf("%v", err)
		}
		return Finding{Status: dmatch.Infeasible, detail: "the certificate proves that there is no solution"}, nil
	}
	best := "greatest"
	if certificate.Minimize() {
		best = "least"
	}
	if certificate != nil && (inst.Minimize && !certificate.Minimize() || c.Minimize != nil && *c.Minimize != certificate.Minimize()) {
		return Finding{}, rejectf("the certificate is for the %s weight, which is not what was asked for", best)
	}
	if certificate != nil && inst.Objectives == nil {
		var err error
		if inst.Objectives, err = parseObjectives(c.Objective); err != nil {
			return Finding{}, err
		}
	}
	isBound, order := certificate.Status() == dmatch.Feasible, orderOf(inst.Objectives)
	if isBound {
		order = order[:1]
	}
	if proved := certificate.Objectives(); certificate != nil && !slices.Equal(proved, order) {
		return Finding{}, rejectf("the certificate is for --objective %s, not %s", listObjectives(proved),
			listObjectives(order))
	}
	if isBound && c.Status == dmatch.Unknown.String() {
		return Finding{Status: dmatch.Unknown, detail: "the file holds no solution"}.withBound(g, certificate)
	}
	sol, found, err := c.solution(g)
	switch {
	case err != nil:
		return Finding{}, err
	case certificate == nil:
		found.detail += "; every degree is allowed"
		return found, nil
	case isBound && c.Status != dmatch.Optimal.String():
		return found.withBound(g, certificate)
	}
	inst.Minimize, sol.Status, sol.Certificate = certificate.Minimize(), dmatch.Optimal, certificate
	if err := sol.Check(inst); err != nil {
		return Finding{}, rejectf("%v", err)
	}
	found.Status = dmatch.Optimal
	if isByWeight(order) {
		found.detail += ", which the certificate proves the " + best + " possible"
	} else {
		found.Objective = listObjectives(order)
		found.detail += ", which the certificate proves the best in " + found.Objective
		if inst.Minimize {
			found.detail += " when minimising"
		}
	}
	if len(inst.Tiebreaks) > 0 {
		found.detail += ", and then the best in " + text.Count(len(inst.Tiebreaks), "tiebreak")
	}
	return found, nil
}

// solution returns the claim's edges, if they are a solution of the weight that it states.
func (c *Claim) solution(g *graph.Graph) (sol dmatch.Solution, _ Finding, _ error) {
	if c.Status == dmatch.Infeasible.String() || c.Status == dmatch.Unknown.String() {
		return sol, Finding{}, rejectf("the file holds no solution: its status is %q", c.Status)
	}
	chosen, err := c.resolve(g)
	if err != nil {
		return sol, Finding{}, err
	}
	sol = dmatch.Solution{Status: dmatch.Feasible, Edges: chosen.Edges, Times: chosen.Times, Weight: chosen.Weigh(g)}
	if err := sol.Check(dmatch.Instance{Graph: g}); err != nil {
		return sol, Finding{}, rejectf("%v", err)
	}
	total := json.Number(g.FormatWeight(sol.Weight))
	if !agrees(c.Weight, g, sol.Weight) {
		return sol, Finding{}, rejectf("the solution claims the weight %s, but its edges weigh %s", c.Weight, total)
	}
	detail := countEdges(sol) + " of weight " + string(total)
	return sol, Finding{Status: dmatch.Feasible, Weight: &total, detail: detail}, nil
}

// withBound adds to f what a certificate of a bound proves.
func (f Finding) withBound(g *graph.Graph, certificate *dmatch.Certificate) (Finding, error) {
	if err := certificate.CheckBound(g); err != nil {
		return Finding{}, rejectf("%v", err)
	}
	bound, _ := certificate.Bound()
	beyond := "more"
	if certificate.Minimize() {
		beyond = "less"
	}
	f.Bound = new(json.Number(FormatValue(g, certificate.Objectives()[0], bound)))
	if !isByWeight(certificate.Objectives()) {
		f.Objective = listObjectives(certificate.Objectives())
		f.detail += fmt.Sprintf("; the certificate proves only that no solution has more than %s edges", *f.Bound)
		return f, nil
	}
	f.detail += fmt.Sprintf("; the certificate proves only that no solution weighs %s than %s", beyond, *f.Bound)
	return f, nil
}

// agrees reports whether a stated weight is w. One that is not stated agrees.
func agrees(stated json.Number, g *graph.Graph, w graph.Weight) bool {
	actual := g.FormatWeight(w)
	return stated == "" || string(stated) == actual || canonical(string(stated)) == actual
}

// canonical writes a number as a graph writes its weights.
func canonical(number string) string {
	var x big.Rat
	if _, ok := x.SetString(number); ok {
		if decimals, exact := x.FloatPrec(); exact {
			return x.FloatString(decimals)
		}
	}
	return number
}

// resolve returns the edges of g that the claim states.
func (c *Claim) resolve(g *graph.Graph) (edges copies.Choice, err error) {
	var byEnds []claimedEdge
	taken := make([]bool, len(g.Edges))
	for _, claimed := range c.Edges {
		if claimed.times() == 0 { // as a table of flows may list the unused edges too
			continue
		}
		if claimed.ID == nil {
			byEnds = append(byEnds, claimed)
			continue
		}
		id := *claimed.ID
		if id < 0 || id >= len(g.Edges) {
			return edges, rejectf("there is no edge %d: the instance has %d", id, len(g.Edges))
		}
		e := g.Edges[id]
		if from, to := g.Name(e.U), g.Name(e.V); claimed.From != "" && claimed.ends() != endsOf(from, to) {
			return edges, rejectf("edge %d joins %q and %q, not %q and %q", id, from, to, claimed.From, claimed.To)
		}
		if !agrees(claimed.Weight, g, e.Weight) {
			return edges, rejectf("edge %d (%q to %q) weighs %s, not %s", id, g.Name(e.U), g.Name(e.V),
				g.FormatWeight(e.Weight), claimed.Weight)
		}
		edges.Add(graph.EdgeID(id), claimed.times())
		taken[id] = true
	}
	return findByEnds(g, byEnds, taken, edges)
}

// ends is the names at the ends of an edge in order, and perhaps its weight.
type ends struct{ first, second, weight string }

// endsOf ignores how accents are composed, which some systems change on saving.
func endsOf(u, v string) ends {
	u, v = norm.NFC.String(u), norm.NFC.String(v)
	return ends{first: min(u, v), second: max(u, v)}
}

func (e claimedEdge) ends() ends { return endsOf(string(e.From), string(e.To)) }

// findByEnds adds edges that are not taken for claims that have no ID. Among
// parallel edges a stated weight decides, and then the order of the input.
func findByEnds(g *graph.Graph, claims []claimedEdge, taken []bool, edges copies.Choice) (copies.Choice, error) {
	if len(claims) == 0 {
		return edges, nil
	}
	candidates := map[ends][]graph.EdgeID{}
	for _, claimed := range claims {
		candidates[claimed.ends()] = nil
	}
	for id, e := range g.Edges {
		key := endsOf(g.Name(e.U), g.Name(e.V))
		if list, wanted := candidates[key]; wanted {
			candidates[key] = append(list, graph.EdgeID(id))
			key.weight = g.FormatWeight(e.Weight)
			candidates[key] = append(candidates[key], graph.EdgeID(id))
		}
	}
	slices.SortStableFunc(claims, func(a, b claimedEdge) int {
		return cmp.Or(cmp.Compare(len(b.Weight), len(a.Weight)), cmp.Compare(b.times(), a.times()))
	})
	for _, claimed := range claims {
		key, weighing := claimed.ends(), ""
		if claimed.Weight != "" {
			key.weight, weighing = canonical(string(claimed.Weight)), " of weight "+string(claimed.Weight)
		}
		list := candidates[key]
		fits := func(id graph.EdgeID) bool { return !taken[id] && g.Capacity(id) >= claimed.times() }
		i := slices.IndexFunc(list, fits)
		if i < 0 { // the verdict will name its capacity
			i = slices.IndexFunc(list, func(id graph.EdgeID) bool { return !taken[id] })
		}
		if i < 0 {
			return edges, rejectf("the instance has no edge%s between %q and %q, or not that many", weighing,
				claimed.From, claimed.To)
		}
		edges.Add(list[i], claimed.times())
		taken[list[i]] = true
		for len(list) > 0 && taken[list[0]] {
			list = list[1:]
		}
		candidates[key] = list
	}
	return edges, nil
}
