package dot

// A bipartite graph stands in two columns. Each post on the right faces a block of
// the applicants that it takes, so that where each takes one post no chosen edges
// cross. Closed posts and unplaced applicants face each other at the bottom, and
// the posts of a group stay together in a box.

import (
	"math"

	"github.com/gfactor/gfactor/graph"
)

// Sizes in points.
const (
	rowHeight    = 22 // of a vertex whose label has one line
	tallHeight   = 38 // and two lines
	rowGap       = 5
	boxMargin    = 9
	boxHeading   = 18
	tallestPanel = 900 // before a column is worth breaking
	dotPitch     = 6   // between vertices without labels
	tallestDots  = 2000
)

// columns is what the two-column layout adds to the vertices' places.
type columns struct {
	right         []bool     // by vertex
	width, height [2]float64 // of the vertices on the left and on the right
	pitch         [2]float64 // from one of those to the next
	span          float64    // between the two sides
	gap, panelGap float64    // between blocks, and between panels
}

// block is a run of posts and the applicants that face them.
type block struct {
	posts, applicants []graph.Vertex
}

// section is blocks that stay together: a group's, or a single one.
type section struct {
	group  int // or -1
	blocks []block
}

func (d *drawing) side(v graph.Vertex) int {
	if d.columns != nil && d.right[v] {
		return 1
	}
	return 0
}

func (d *drawing) standInColumns(right []bool, incidence graph.Incidence) {
	d.columns, d.at, d.boxes, d.curves = &columns{right: right}, make([]point, d.g.Order()), map[int]box{}, nil
	inPanels := d.fallsApart()
	var count [2]int
	for v := range graph.Vertex(d.g.Order()) {
		count[d.side(v)]++
	}
	d.labelled[0] = d.g.Order() <= mostLabelledInColumns || inPanels && d.g.Order() <= mostLabelledInPanels
	d.labelled[1] = d.labelled[0] || count[1] <= mostLabelledInColumns || count[1] <= mostLabelledInPanels && 3*count[1] <= 2*count[0]
	sections := d.sections(incidence)
	d.pitch, d.gap, d.panelGap, d.span = [2]float64{dotPitch, dotPitch}, dotPitch/2, 3*dotPitch, 8*dotPitch
	if d.labelled[1] {
		d.measure(sections, count)
	}
	widest := d.widestCapacityLabel()
	d.span += widest
	if widest > 0 && d.shown <= mostWeighed { // the labels stand between the edges
		d.pitch[0], d.pitch[1] = d.pitch[0]+2*rowHeight, d.pitch[1]+2*rowHeight
	}
	whole := d.stack(sections, math.Inf(1))
	switch {
	case inPanels && whole.y > tallestPanel: // a little wider than tall, in all
		panels := math.Ceil(math.Sqrt(1.3 * whole.y / (whole.x + d.panelGap)))
		d.size = d.stack(sections, whole.y/panels)
	case inPanels:
		d.size = whole
	case d.labelled[1]:
		d.span = min(max(190, whole.y/2.4), 800) + 2*widest
		d.size = d.stack(sections, math.Inf(1))
	default: // dots, as close together as it takes
		squeeze := min(1, tallestDots/whole.y)
		d.pitch, d.gap, d.span = [2]float64{squeeze * dotPitch, squeeze * dotPitch}, squeeze*d.gap, tallestDots/2
		d.size = d.stack(sections, math.Inf(1))
	}
	d.origin.y = -d.size.y
	if d.labelled[1] {
		d.route()
	}
}

// widestCapacityLabel returns the width that labels need beyond that of a mere weight.
func (d *drawing) widestCapacityLabel() (widest float64) {
	for id := range graph.EdgeID(len(d.g.Capacities)) {
		if d.g.Capacity(id) != 1 && !d.isHidden(id) && d.showsWeight(id) {
			widest = max(widest, d.edgeLabelWidth(id))
		}
	}
	return widest
}

// fallsApart reports whether no edge that is shown leaves its block.
func (d *drawing) fallsApart() bool {
	for v, degree := range d.degree {
		if degree > 1 && !d.right[v] {
			return false
		}
	}
	return d.hiding
}

// sections puts the vertices in their order from the top down.
func (d *drawing) sections(incidence graph.Incidence) []section {
	facing := make([][]graph.Vertex, d.g.Order()) // by post
	var rest block
	for v := range graph.Vertex(d.g.Order()) {
		if d.right[v] {
			continue
		}
		if post, ok := d.home(v, incidence); ok {
			facing[post] = append(facing[post], v)
		} else {
			rest.applicants = append(rest.applicants, v)
		}
	}
	groupOf := d.boxedGroups()
	var sections []section
	for v := range graph.Vertex(d.g.Order()) {
		switch i, grouped := groupOf[v]; {
		case !d.right[v]:
		case grouped && v == d.g.Groups[i].Members[0]:
			s := section{group: i}
			for _, post := range d.g.Groups[i].Members {
				s.blocks = append(s.blocks, block{[]graph.Vertex{post}, facing[post]})
			}
			sections = append(sections, s)
		case grouped:
		case d.isClosed(v):
			rest.posts = append(rest.posts, v)
		default:
			sections = append(sections, section{-1, []block{{[]graph.Vertex{v}, facing[v]}}})
		}
	}
	const most = 12 // in one block, so that panels can break between them
	for len(rest.posts)+len(rest.applicants) > 0 {
		posts, applicants := min(len(rest.posts), most*2/3), min(len(rest.applicants), most)
		sections = append(sections, section{-1, []block{{rest.posts[:posts], rest.applicants[:applicants]}}})
		rest = block{rest.posts[posts:], rest.applicants[applicants:]}
	}
	return sections
}

// home returns the post that an applicant faces: that of its heaviest chosen
// edge, or of its heaviest edge if there is no solution.
func (d *drawing) home(v graph.Vertex, incidence graph.Incidence) (post graph.Vertex, ok bool) {
	var best graph.Weight
	for _, id := range incidence.At(v) {
		if e := d.g.Edges[id]; (d.chosen[id] || !d.solved) && (!ok || e.Weight > best) {
			post, best, ok = e.Other(v), e.Weight, true
		}
	}
	return post, ok
}

// boxedGroups picks groups of posts that do not overlap, and maps their members
// to them.
func (d *drawing) boxedGroups() map[graph.Vertex]int {
	groupOf := map[graph.Vertex]int{}
	for i, group := range d.g.Groups {
		fits := d.labelled[1]
		for _, v := range group.Members {
			_, taken := groupOf[v]
			fits = fits && d.right[v] && !taken
		}
		for _, v := range group.Members {
			if fits {
				groupOf[v] = i
			}
		}
	}
	return groupOf
}

// measure sizes each column to its widest label. Posts get two lines if they are
// few enough.
func (d *drawing) measure(sections []section, count [2]int) {
	d.height = [2]float64{rowHeight, rowHeight}
	if 3*count[1] <= 2*count[0] {
		d.height[1] = tallHeight
	}
	d.pitch, d.gap, d.panelGap, d.span = [2]float64{d.height[0] + rowGap, d.height[1] + rowGap}, 2*rowGap, 48, 110
	for v := range graph.Vertex(d.g.Order()) {
		if side := d.side(v); d.labelled[side] {
			d.width[side] = max(d.width[side], d.labelWidth(v))
		}
	}
	if !d.labelled[0] { // the applicants are dots, which take about as much height as their posts
		d.pitch[0] = min(dotPitch, max(tallestDots, d.pitch[1]*float64(count[1]))/float64(count[0]))
		d.gap, d.panelGap, d.span = rowGap, 4*dotPitch, 10*dotPitch
	}
	for _, s := range sections {
		if s.group >= 0 {
			name, detail := d.groupLabel(s.group)
			d.width[1] = max(d.width[1], textWidth(shorten(name, longestName)+"   "+detail, smallFont))
		}
	}
}

// stack places the sections one below the other, starting a new panel to the right
// once one has passed tallest, and returns the size of it all.
func (d *drawing) stack(sections []section, tallest float64) (size point) {
	pitch, gap, span := d.pitch, d.gap, d.span
	panelWidth := d.width[0] + span + d.width[1] + boxMargin
	var corner point
	for _, s := range sections {
		if corner.y > tallest {
			corner = point{corner.x + panelWidth + d.panelGap, 0}
		}
		x := [2]float64{corner.x + d.width[0]/2, corner.x + d.width[0] + span + d.width[1]/2}
		top := corner.y
		if s.group >= 0 {
			corner.y += boxHeading + rowGap
		}
		for _, b := range s.blocks {
			height := max(float64(len(b.applicants))*pitch[0], float64(len(b.posts))*pitch[1])
			for side, vertices := range [2][]graph.Vertex{b.applicants, b.posts} {
				for i, v := range vertices {
					d.at[v] = point{x[side], corner.y + height/2 + (float64(i)-float64(len(vertices)-1)/2)*pitch[side]}
				}
			}
			corner.y += height + gap
		}
		if s.group >= 0 {
			d.boxes[s.group] = box{point{x[1] - d.width[1]/2 - boxMargin, top}, point{x[1] + d.width[1]/2 + boxMargin, corner.y - rowGap}}
			corner.y += rowGap
		}
		size = point{corner.x + panelWidth, max(size.y, corner.y-gap)}
	}
	return size
}
