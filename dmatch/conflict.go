package dmatch

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Conflict is a set of vertices and groups whose domains cannot all be met,
// even if every other vertex and group may have any degree.
type Conflict struct {
	// Vertices are in increasing order.
	Vertices []graph.Vertex
	// Groups are indices into [graph.Graph.Groups], in increasing order.
	Groups []int
	// Minimal reports that the conflict is known to vanish without any one of
	// its members. The effort spent on that is bounded.
	Minimal bool
}

// mostListed is the most items that a description spells out in one list.
const mostListed = 10

// Describe says in one sentence, without a full stop, why a conflict that
// [Solve] found in g cannot be met. For example: "ann, bob and cyd must be
// placed, but can only go to Lab, which takes 2". It shortens long lists, and
// returns "" for a Conflict that is nil or is not one of g.
func (c *Conflict) Describe(g *graph.Graph) string {
	if c == nil || !c.liesIn(g) {
		return ""
	}
	d := description{Conflict: c, g: g, incidence: g.Incidence()}
	if len(c.Vertices) == 1 && len(c.Groups) == 0 {
		v := c.Vertices[0]
		if g.Domains[v].IsEmpty() {
			return g.Name(v) + " is allowed no degree at all, not even 0"
		}
		return fmt.Sprintf("%s must have degree %s, but has %s", g.Name(v), inWords(g.Domains[v]), d.edgesAt(v))
	}
	if sentence, ok := d.shortage(); ok {
		return sentence
	}
	rules := d.rules(c.Vertices)
	if len(rules) == 1 && d.isOddAndClosed() {
		return rules[0] + ", an odd sum, but have edges only among themselves"
	}
	return "no set of edges lets all of this hold: " + joinRules(rules)
}

// liesIn reports whether c has members, and g is valid and has all of them.
func (c *Conflict) liesIn(g *graph.Graph) bool {
	return len(c.Vertices)+len(c.Groups) > 0 && g.Validate() == nil &&
		!slices.ContainsFunc(c.Vertices, func(v graph.Vertex) bool { return v < 0 || int(v) >= g.Order() }) &&
		!slices.ContainsFunc(c.Groups, func(i int) bool { return i < 0 || i >= len(g.Groups) })
}

type description struct {
	*Conflict
	g         *graph.Graph
	incidence graph.Incidence
}

// edgesAt says what the edges at v are.
func (d description) edgesAt(v graph.Vertex) string {
	ends, loopEnds, room := len(d.incidence.At(v)), 0, int64(0)
	for _, id := range d.incidence.At(v) {
		room += int64(d.g.Capacity(id))
		if d.g.Edges[id].Other(v) == v {
			loopEnds++
		}
	}
	switch {
	case loopEnds == ends && room > 0 && room >= int64(d.g.Domains[v].Min()):
		return "only loops, which count twice"
	case room != int64(ends):
		return fmt.Sprintf("edges whose capacities allow a degree of only %d", room)
	case ends == 0:
		return "no edges"
	case loopEnds == 0:
		return "only " + text.Count(ends, "edge")
	}
	return fmt.Sprintf("only %s, counting a loop as two", text.Count(ends, "edge"))
}

// shortage describes a conflict in which the vertices that need edges have none
// between them, and can only get them from vertices that the conflict limits.
func (d description) shortage() (sentence string, ok bool) {
	g := d.g
	const needy, limited, reached = 1, 2, 4
	role := make([]uint8, g.Order())
	var wanting, others, targets []graph.Vertex
	need, capacity, placing := 0, 0, true
	for _, i := range d.Groups {
		capacity += g.Groups[i].Domain.Max()
		for _, v := range g.Groups[i].Members {
			role[v] = limited
		}
	}
	for _, v := range d.Vertices {
		least := g.Domains[v].Min()
		if least > 0 {
			role[v], wanting, need, placing = needy, append(wanting, v), need+least, placing && least == 1
		} else {
			role[v], others, capacity = limited, append(others, v), capacity+g.Domains[v].Max()
		}
	}
	for _, v := range wanting {
		for _, id := range d.incidence.At(v) {
			other := g.Edges[id].Other(v)
			if g.Capacity(id) == 0 {
				continue
			}
			if role[other]&limited == 0 {
				return "", false
			}
			role[other] |= reached
		}
	}
	for v, r := range role {
		if r&reached != 0 {
			targets = append(targets, graph.Vertex(v))
		}
	}
	if len(targets) == 0 {
		return "", false
	}
	sentence = d.names(wanting) + " must be placed"
	if !placing {
		sentence = d.names(wanting) + byNumber(wanting, " needs ", " need ") + text.Count(need, "edge") + byNumber(wanting, "", " in all")
	}
	sentence += ", but can only go to " + d.names(targets)
	switch {
	case capacity < need && len(d.Groups) == 0:
		return sentence + byNumber(targets, ", which takes ", ", which together take ") + strconv.Itoa(capacity), true
	case slices.ContainsFunc(wanting, func(v graph.Vertex) bool { return g.Domains[v].InStepsOfTwo() }):
		return "", false // the sentence would leave out their parity
	case g.HasCapacities():
		return sentence + ", within the edges' capacities, while " + joinRules(d.rules(others)), true
	case len(others) == 1 && len(d.Groups) == 0:
		return sentence + fmt.Sprintf(", which takes %s and has %s", inWords(g.Domains[others[0]]), d.edgesAt(others[0])), true
	}
	return sentence + ", while " + joinRules(d.rules(others)), true
}

// isOddAndClosed reports whether the conflict is a set of vertices whose degrees
// can only have an odd sum, and that no edge leaves.
func (d description) isOddAndClosed() bool {
	inside := make([]bool, d.g.Order())
	for _, v := range d.Vertices {
		inside[v] = true
	}
	sum := 0
	for _, v := range d.Vertices {
		if domain := d.g.Domains[v]; domain.Min() != domain.Max() && !domain.InStepsOfTwo() {
			return false
		}
		sum += d.g.Domains[v].Min()
		for _, id := range d.incidence.At(v) {
			if !inside[d.g.Edges[id].Other(v)] && d.g.Capacity(id) > 0 {
				return false
			}
		}
	}
	return sum%2 == 1
}

// rules states the domains of some vertices, those with the same one together,
// and then of the conflict's groups.
func (d description) rules(vertices []graph.Vertex) []string {
	var domains []graph.Domain
	having := map[graph.Domain][]graph.Vertex{}
	for _, v := range vertices {
		domain := d.g.Domains[v]
		if having[domain] == nil {
			domains = append(domains, domain)
		}
		having[domain] = append(having[domain], v)
	}
	var rules []string
	for _, domain := range domains {
		rules = append(rules, d.names(having[domain])+byNumber(having[domain], " must", " must each")+" have degree "+inWords(domain))
	}
	for _, i := range d.Groups {
		group := d.g.Groups[i]
		rules = append(rules, fmt.Sprintf("the degrees in %s (%s) must sum to %s", groupName(d.g, i), d.names(group.Members), inWords(group.Domain)))
	}
	return rules
}

func joinRules(rules []string) string {
	if len(rules) > mostListed {
		return fmt.Sprintf("%s; and %d more rules", strings.Join(rules[:mostListed-1], "; "), len(rules)-mostListed+1)
	}
	return strings.Join(rules, "; ")
}

// names lists vertices as in "a, b and c".
func (d description) names(vertices []graph.Vertex) string {
	names := make([]string, len(vertices))
	for i, v := range vertices[:min(len(vertices), mostListed)] {
		names[i] = d.g.Name(v)
	}
	return text.List(names, mostListed)
}

// inWords writes a domain as in "0 or 3 to 5".
func inWords(domain graph.Domain) string {
	const mostSpelledOut = 2 * mostListed
	if least, most := domain.Min(), domain.Max(); domain.InStepsOfTwo() && most-least > mostSpelledOut {
		parity := [...]string{"even", "odd"}[least%2]
		switch {
		case most < graph.Unbounded-1:
			return fmt.Sprintf("%s, from %d to %d", parity, least, most)
		case least > 1:
			return fmt.Sprintf("%s, at least %d", parity, least)
		}
		return parity
	}
	var ranges []string
	for in := range domain.Intervals() {
		switch {
		case in.Hi == graph.Unbounded:
			ranges = append(ranges, fmt.Sprintf("at least %d", in.Lo))
		case in.Lo == in.Hi:
			ranges = append(ranges, strconv.Itoa(in.Lo))
		case in.Lo == 0:
			ranges = append(ranges, fmt.Sprintf("at most %d", in.Hi))
		default:
			ranges = append(ranges, fmt.Sprintf("%d to %d", in.Lo, in.Hi))
		}
	}
	return cmp.Or(strings.Join(ranges, " or "), "none")
}

func byNumber(vertices []graph.Vertex, singular, plural string) string {
	if len(vertices) == 1 {
		return singular
	}
	return plural
}
