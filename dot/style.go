package dot

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
)

// Blue and orange are from Okabe and Ito's palette, which stays distinct under
// every common colour blindness. Each state also differs in its line.
const (
	blue       = `"#0072B2"`
	paleBlue   = `"#E3F0F8"`
	orange     = `"#D55E00"`
	paleOrange = `"#FCE9DB"`
	ink        = `"#1B2733"`
	slate      = `"#55626E"`
	grey       = `"#9AA3AB"`
	greyText   = `"#6B747C"`
	paleGrey   = `"#F0F1F2"`
	font       = `"Helvetica,Arial,sans-serif"`
)

func number(x float64) string { return strconv.FormatFloat(math.Round(100*x)/100, 'f', -1, 64) }

func inches(points float64) string { return strconv.FormatFloat(points/72, 'f', 3, 64) }

// place writes p in Graphviz's coordinates, in which y grows upwards.
func (d *drawing) place(p point) string {
	return number(d.origin.x+p.x) + "," + number(0-d.origin.y-p.y)
}

// zoom is how much larger than usual the caption must be to be seen at all.
func (d *drawing) zoom() float64 {
	return max(1, min(d.size.x, 4*d.size.y)/700)
}

func (d *drawing) styleGraph(s *statement) {
	s.Text("\tgraph [layout=nop2, outputorder=edgesfirst, bgcolor=white, pad=0.25, fontname=", font)
	if !d.placed {
		s.Text(", ", madeAttribute, "=true")
	}
	if d.isLayered() {
		s.Text(`, layers="others:chosen"`)
	}
	s.Line(",").Text("\t\tlabelloc=b, label=<<table border=\"0\" cellspacing=\"0\" cellpadding=\"2\"><tr><td height=\"", strconv.Itoa(int(14*d.zoom())), `"></td></tr>`)
	for i, line := range d.caption() {
		size, colour := smallFont*d.zoom(), slate
		if i == 0 {
			size, colour, line = 1.5*size, ink, "<b>"+line+"</b>"
		}
		s.Line().Text("\t\t<tr><td><font point-size=\"", strconv.Itoa(int(size)), `" color=`, colour, ">", line, "</font></td></tr>")
	}
	s.Line("</table>>]")

	outline, fill := d.colours()
	if d.isLayered() {
		s.Line("\tnode [layer=chosen]").Line("\tedge [layer=others]")
	}
	if d.labelled[0] {
		s.Line("\tnode [shape=box, style=\"rounded,filled\", width=0.4, height=0.3, margin=\"0.08,0.03\", color=", outline, ", fillcolor=", fill, ",")
		s.Line("\t\tfontname=", font, ", fontsize=", strconv.Itoa(nameFont), ", fontcolor=", ink, "]")
	} else {
		s.Line("\tnode [shape=point, width=", inches(d.pens.dot), ", penwidth=0, color=", outline, ", fontname=", font, ", fontsize=", strconv.Itoa(nameFont), ", fontcolor=", ink, "]")
	}
	s.Line("\tedge [color=", fmt.Sprintf(`"#66727D%02X"`, int(255*d.pens.opacity)), ", fontname=", font, ", fontsize=", strconv.Itoa(smallFont), ", fontcolor=", greyText, "]")
}

// colours returns those of an ordinary vertex.
func (d *drawing) colours() (outline, fill string) {
	if d.solved {
		return blue, paleBlue
	}
	return slate, "white"
}

func (d *drawing) isLayered() bool { return d.format == SVG && d.solved && !d.hiding }

// pens are the strokes of a drawing. The more that share the space, the finer.
type pens struct {
	chosen  float64 // the width of a chosen edge
	opacity float64 // of any other edge
	dot     float64 // the width of a vertex without a label
}

func (d *drawing) choosePens() pens {
	p := pens{chosen: 2.4, opacity: 0.75, dot: 5}
	if !d.labelled[0] {
		p.chosen = 1.8
	}
	if d.solved {
		p.opacity = 0.4
	}
	chosen, others := d.ink()
	area := (d.size.x + spacing) * (d.size.y + spacing)
	p.chosen = max(0.1, min(p.chosen, 0.25*area/(chosen+1)))
	p.opacity = max(0.02, min(p.opacity, 0.08*area/(others+1)))
	p.dot = max(1, min(p.dot, math.Sqrt(area/float64(d.g.Order()+1))/4))
	switch {
	case d.columns != nil:
		p.dot = min(p.dot, max(1, d.pitch[0]))
	case d.labelled[0]:
		p.chosen = max(p.chosen, 1.6)
	default:
		if len(d.half) > 0 && d.half[0].x > 0 { // the layout has left room for so much
			p.dot = 2 * d.half[0].x
		}
		p.chosen = min(p.chosen, p.dot/2)
	}
	return p
}

func (d *drawing) styleVertex(s *statement, v graph.Vertex) {
	s.set("pos").Text(`"`, d.place(d.at[v]), `"`)
	labelled := d.isLabelled(v)
	if labelled && !d.labelled[0] {
		outline, fill := d.colours()
		s.set("shape").Text(`box, margin="0.08,0.03", penwidth=1`)
		if !d.inConflict[v] && !d.isClosed(v) {
			s.set("color").Text(outline, ", fillcolor=", fill)
		}
		if !d.isClosed(v) {
			s.set("style").Text(`"rounded,filled"`)
		}
	}
	switch {
	case !labelled && d.inConflict[v]:
		s.set("color").Text(orange, ", width=", inches(12))
	case !labelled && d.isClosed(v):
		s.set("color").Text(grey)
	case !labelled:
	case d.inConflict[v]:
		s.set("color").Text(orange, ", fillcolor=", paleOrange, ", penwidth=2.5")
	case d.isClosed(v):
		s.set("color").Text(grey, ", fillcolor=", paleGrey, ", fontcolor=", greyText, `, style="rounded,filled,dashed"`)
	}
	if !labelled {
		return
	}
	name, detail := d.vertexLabel(v)
	detailWidth := int(textWidth(detail, smallFont)) + 4
	name, detail = inHTML(name, longestName), `<font point-size="`+strconv.Itoa(smallFont)+`" color=`+slate+">"+detail+"</font>"
	if d.hasTwoLines(v) {
		s.set("label").Text(`<<table border="0" cellspacing="0" cellpadding="1"><tr><td><b>`, name, "</b></td></tr><tr><td>", detail, "</td></tr></table>>")
	} else {
		s.set("label").Text(`<<table border="0" cellspacing="0" cellpadding="0"><tr><td align="left" width="`).Int(int(d.width[d.side(v)])-16-detailWidth).
			Text(`">`, name, `</td><td align="right" width="`).Int(detailWidth).Text(`">`, detail, "</td></tr></table>>")
	}
	if d.columns != nil {
		s.set("width").Text(inches(d.width[d.side(v)]), ", height=", inches(d.height[d.side(v)]))
	} else {
		s.set("width").Text(inches(2*d.half[v].x), ", height=", inches(2*d.half[v].y))
	}
}

func (d *drawing) styleBox(s *statement, group int, b box) {
	name, detail := d.groupLabel(group)
	s.set("bb").Text(`"`, d.place(point{b.from.x, b.to.y}), ",", d.place(point{b.to.x, b.from.y}), `"`)
	s.set("lp").Text(`"`, d.place(point{(b.from.x + b.to.x) / 2, b.from.y + boxHeading/2 + 3}), `"`)
	s.set("label").Text("<<b>", inHTML(name, longestName), "</b>  ", detail, ">")
	if d.isLayered() {
		s.set("layer").Text("others")
	}
	s.set("style").Text("rounded, color=", grey, ", fontcolor=", slate, ", fontsize=", strconv.Itoa(smallFont))
}

func (d *drawing) styleEdge(s *statement, id graph.EdgeID) {
	if d.isHidden(id) {
		s.set("style").Text("invis")
		return
	}
	if d.chosen[id] {
		s.set("chosen").Text("true, color=", blue, ", penwidth=", number(d.chosenWidth(id)))
		if d.times[id] > 1 {
			s.set("times").Int(d.times[id])
		}
		if d.isLayered() {
			s.set("layer").Text("chosen")
		}
	}
	c, curved := d.curves[id]
	if curved {
		d.styleCurve(s, c)
	}
	if !c.weighed {
		return
	}
	label := d.edgeLabel(id)
	if d.chosen[id] {
		label = "<font color=" + blue + "><b>" + label + "</b></font>"
	}
	if d.standsOnLine(id) {
		label = `<table border="0" cellspacing="0" cellpadding="1" bgcolor="white"><tr><td>` + label + "</td></tr></table>"
	}
	s.set("label").Text("<", label, ">")
}

// chosenWidth is that of a chosen edge. The most used is twice as wide as one used once.
func (d *drawing) chosenWidth(id graph.EdgeID) float64 {
	return d.pens.chosen * (1 + float64(d.times[id]-1)/float64(max(1, d.mostTimes-1)))
}

func (d *drawing) styleCurve(s *statement, c curve) {
	places := make([]string, len(c.control))
	for i, p := range c.control {
		places[i] = d.place(p)
	}
	s.set("pos").Text(`"`, strings.Join(places, " "), `"`)
	if c.weighed {
		s.set("lp").Text(`"`, d.place(c.label), `"`)
	}
}
