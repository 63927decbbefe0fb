package dot

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
)

const (
	nameFont    = 12 // points
	smallFont   = 10
	longestName = 36 // characters
)

// describeDomain writes a domain as a set, such as {0, 3–5}, {odd} or {2, 4, …, 20}.
func describeDomain(d graph.Domain) string {
	const mostParts = 5
	switch {
	case d == graph.Odd() || d == graph.Even():
		return "{" + d.String() + "}"
	case d.InStepsOfTwo() && d.Max() >= graph.Odd().Max():
		return fmt.Sprintf("{%d, %d, …}", d.Min(), d.Min()+2)
	case d.InStepsOfTwo() && d.Max()-d.Min() >= 2*mostParts:
		return fmt.Sprintf("{%d, %d, …, %d}", d.Min(), d.Min()+2, d.Max())
	}
	var parts []string
	for in := range d.Intervals() {
		part := strconv.Itoa(in.Lo)
		switch {
		case len(parts) == mostParts:
			return "{" + strings.Join(parts, ", ") + ", …}"
		case in.Hi == graph.Unbounded:
			part += "+"
		case in.Lo == 0 && in.Hi == 1:
			part = "0, 1"
		case in.Hi > in.Lo:
			part += "–" + strconv.Itoa(in.Hi)
		}
		parts = append(parts, part)
	}
	return "{" + strings.Join(parts, ", ") + "}"
}

// against sets a degree against its domain, if there is a solution to give one.
func (d *drawing) against(degree int, domain graph.Domain) string {
	switch {
	case !d.solved:
		return describeDomain(domain)
	case domain.Contains(degree):
		return strconv.Itoa(degree) + " ∈ " + describeDomain(domain)
	}
	return strconv.Itoa(degree) + " ∉ " + describeDomain(domain)
}

func (d *drawing) vertexLabel(v graph.Vertex) (name, detail string) {
	detail = d.against(d.degree[v], d.g.Domains[v])
	if d.isClosed(v) && d.columns != nil && d.hasTwoLines(v) {
		detail = "closed: " + detail
	}
	return d.g.Name(v), detail
}

func (d *drawing) hasTwoLines(v graph.Vertex) bool {
	return d.columns == nil || d.height[d.side(v)] == tallHeight
}

func (d *drawing) groupLabel(i int) (name, detail string) {
	group, sum := d.g.Groups[i], 0
	for _, v := range group.Members {
		sum += d.degree[v]
	}
	return cmp.Or(group.Name, "group "+strconv.Itoa(i+1)), d.against(sum, group.Domain)
}

// labelWidth estimates the width of a vertex, margins included.
func (d *drawing) labelWidth(v graph.Vertex) float64 {
	name, detail := d.vertexLabel(v)
	nameWidth, detailWidth := textWidth(shorten(displayable(name), longestName), nameFont), textWidth(detail, smallFont)
	if d.hasTwoLines(v) {
		return max(1.08*nameWidth, detailWidth) + 24
	}
	return nameWidth + detailWidth + 26
}

// textWidth estimates the width of s in a sans-serif font, a little on the wide side.
func textWidth(s string, fontSize float64) (width float64) {
	for _, r := range s {
		switch {
		case strings.ContainsRune(" .,:;'!|iljtfrI(){}[]-/", r):
			width += 0.34
		case r >= 0x2e80 || strings.ContainsRune("mwMW@%…", r):
			width += 1
		case r >= 'A' && r <= 'Z' || r > 0x24f:
			width += 0.76
		default:
			width += 0.58
		}
	}
	return width * fontSize
}

// edgeLabel gives an edge's weight, and its use and capacity unless that is 1: "5 (2 of 3)"
// if it is chosen, and "5 (≤ 3)" if not. It is empty if there is nothing to tell.
func (d *drawing) edgeLabel(id graph.EdgeID) string {
	weight, capacity := "", d.g.Capacity(id)
	if d.weighted {
		weight = d.g.FormatWeight(d.g.Edges[id].Weight)
	}
	if capacity == 1 {
		return weight
	}
	most := strconv.Itoa(capacity)
	if capacity == graph.Unbounded {
		most = "∞"
	}
	use := "≤ " + most
	if d.chosen[id] {
		use = strconv.Itoa(d.times[id]) + " of " + most
	}
	if weight == "" {
		return use
	}
	return weight + " (" + use + ")"
}

// edgeLabelWidth estimates the width of an edge's label. Bold type tells only in a long one.
func (d *drawing) edgeLabelWidth(id graph.EdgeID) float64 {
	const bold = 1.2
	width := textWidth(d.edgeLabel(id), smallFont)
	if d.chosen[id] && d.g.Capacity(id) != 1 {
		return bold * width
	}
	return width
}

// capacityKey returns the lines that explain how the edges show their capacities.
func (d *drawing) capacityKey() (lines []string) {
	labelled := false
	for id, c := range d.curves {
		labelled = labelled || (c.weighed && d.g.Capacity(id) != 1)
	}
	switch {
	case labelled && d.solved:
		lines = append(lines, "“2 of 3” on an edge: it is used twice, and may be used 3 times")
	case labelled:
		lines = append(lines, "“≤ 3” on an edge: it may be used 3 times")
	}
	if d.mostTimes > 1 {
		lines = append(lines, fmt.Sprintf("A wider edge is used more often, the widest %d times", d.mostTimes))
	}
	return lines
}

// showsWeight reports whether there is room, and reason, for an edge's label.
func (d *drawing) showsWeight(id graph.EdgeID) bool {
	switch {
	case (!d.weighted && d.g.Capacity(id) == 1) || !d.labelled[0]:
		return false
	case d.chosen[id]:
		return d.columns != nil || len(d.Solution.Edges) <= mostWeighed
	case d.solved: // the others are to recede
		return d.shown <= mostWeighed/2
	}
	return d.shown <= mostWeighed
}

// caption returns the lines under the drawing, in HTML. The first is the headline.
func (d *drawing) caption() []string {
	g := d.g
	headline, sizes := "", count(g.Order(), "vertex", "vertices")+", "+count(len(g.Edges), "edge", "edges")
	if d.Solution != nil {
		headline = cmp.Or(d.Solution.Caption, "No solution")
	}
	key := "{…} is the degrees that a vertex may have"
	if d.solved {
		var weight graph.Weight
		closed := 0
		for _, id := range d.Solution.Edges {
			weight += g.Edges[id].Weight * graph.Weight(d.times[id])
		}
		for v := range graph.Vertex(g.Order()) {
			if d.isClosed(v) {
				closed++
			}
		}
		headline = cmp.Or(d.Solution.Caption, "Weight "+g.FormatWeight(weight))
		sizes = fmt.Sprintf("%d of %s chosen (blue)", len(d.Solution.Edges), count(len(g.Edges), "edge", "edges"))
		if closed > 0 {
			sizes += fmt.Sprintf(", %d of %s unused (grey)", closed, count(g.Order(), "vertex", "vertices"))
		}
		key = "Each vertex shows its degree ∈ {the degrees that it may have}"
	}
	lines := []string{inHTML(sizes, 200)}
	if headline != "" {
		lines = []string{inHTML(headline, 120), lines[0]}
	}
	if d.hiding && !d.ChosenOnly {
		lines = append(lines, "The other edges are too many to draw")
	}
	if d.Solution != nil && len(d.Solution.Conflict) > 0 {
		lines = append(lines, "These cannot all be satisfied (orange): "+d.list(d.Solution.Conflict, ", "))
	}
	if d.covered > 0 {
		lines = append(lines, "There is no room for "+count(d.covered, "chosen edge", "chosen edges")+" to go round other vertices")
	}
	if d.labelled[1] && g.Order() > 0 {
		lines = append(append(lines, key), d.groupLines()...)
	}
	return append(lines, d.capacityKey()...)
}

// groupLines describes the groups that have no box.
func (d *drawing) groupLines() (lines []string) {
	const mostGroups = 8
	for i, group := range d.g.Groups {
		if _, boxed := d.boxes[i]; boxed {
			continue
		}
		if len(lines) == mostGroups {
			return append(lines, "and "+count(len(d.g.Groups)-len(d.boxes)-mostGroups, "more group", "more groups"))
		}
		name, detail := d.groupLabel(i)
		lines = append(lines, inHTML(name, longestName)+" ("+d.list(group.Members, " + ")+"): "+detail)
	}
	return lines
}

// list names the first few of the vertices, in HTML.
func (d *drawing) list(vertices []graph.Vertex, separator string) string {
	const most = 6
	var names []string
	for _, v := range vertices[:min(len(vertices), most)] {
		names = append(names, inHTML(d.g.Name(v), 16))
	}
	if len(vertices) > most {
		names = append(names, "…")
	}
	return strings.Join(names, separator)
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return strconv.Itoa(n) + " " + many
}
