package graphio

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// The headings of a table of quotas, the surest first.
const (
	nameHeadings  = "vertex node name id post project"
	lowerHeadings = "lower min minimum lowerquota lowerbound lq lb lo minsize mincap mincapacity"
	upperHeadings = "upper max maximum upperquota upperbound uq ub hi maxsize maxcap maxcapacity capacity cap"
)

// quotaColumns says where a table of quotas keeps what: -1 for nowhere.
type quotaColumns struct {
	name, lower, upper, required, domain, members int
	width, firstLine                              int
}

// readQuotas gives the vertices of a finished graph their domains, and adds groups.
func readQuotas(b *input.Builder, r io.Reader) error {
	content, err := b.Load(r)
	if err != nil {
		return err
	}
	t := newTable(content, CSV, nameHeadings+" "+lowerHeadings+" "+upperHeadings+" required domain members")
	c, err := findQuotaColumns(b, t.top())
	if err != nil {
		return err
	}
	q := quotaReader{Builder: b, known: b.Graph.Order(), lineOf: map[graph.Vertex]int{}}
	for _, groups := range []bool{false, true} { // a group may list a vertex from a later row
		for r, err := range t.rows(c.firstLine) {
			if err == nil && groups == (r.cell(c.members) != "") {
				err = q.row(r, c)
			}
			if err != nil {
				return input.At(r.line, err)
			}
		}
	}
	if more := b.Graph.Order() - q.known - mostUnknown; more > 0 {
		b.Note(fmt.Sprintf("%d more vertices have quotas but no edges", more))
	}
	return nil
}

const mostUnknown = 10 // vertices that get a note each

type quotaReader struct {
	*input.Builder
	known  int // the vertices of the instance itself
	lineOf map[graph.Vertex]int
}

func (q *quotaReader) row(r row, c quotaColumns) error {
	name := r.name(c.name)
	quota := input.Quota{Lower: r.cell(c.lower), Upper: r.cell(c.upper), Required: r.cell(c.required), Domain: r.cell(c.domain)}
	switch members := r.cell(c.members); {
	case len(r.cells) > c.width:
		return fmt.Errorf(`the row has %d cells, and the first only %d; a domain such as "0,3-5" needs quotes`, len(r.cells), c.width)
	case members != "":
		return q.group(name, quota, members)
	case name == "":
		return errors.New("the row names no vertex")
	}
	if _, ok := q.Find(name); !ok && q.Graph.Order()-q.known < mostUnknown {
		known := q.Graph.Names[:min(q.known, len(q.Graph.Names))]
		q.Note(fmt.Sprintf("%.60q on line %d is not in the graph, and is added without edges%s", name, r.line, suggestion(name, known)))
	}
	v, err := q.Vertex(name)
	if err != nil {
		return err
	}
	d, err := quota.Resolve(q.Graph.Domains[v])
	if err != nil {
		return fmt.Errorf("the vertex %.60q: %w", name, err)
	}
	if line, twice := q.lineOf[v]; twice && d != q.Graph.Domains[v] {
		return fmt.Errorf("the vertex %.60q has another quota on line %d", name, line)
	}
	q.Graph.Domains[v], q.lineOf[v] = d, r.line
	return nil
}

// group reads a list of members, which is itself a row with semicolons.
func (q *quotaReader) group(name string, quota input.Quota, members string) error {
	group, separator := graph.Group{Name: name}, byte(';')
	if _, one := q.Find(members); !one && !strings.ContainsAny(members, `;"`) {
		if separator = ','; !strings.Contains(members, ",") {
			separator = text.Blanks
		}
	}
	for record, err := range text.Records(members, separator) {
		for _, member := range record.Fields {
			if err == nil && member != "" {
				err = addMember(q.Builder, &group, text.Unguard(member))
			}
		}
		if err != nil {
			return err
		}
	}
	return addGroup(q.Builder, group, quota)
}

// findQuotaColumns reads the header. Without one, there must be three columns.
func findQuotaColumns(b *input.Builder, top []row) (quotaColumns, error) {
	for _, r := range top {
		c := quotaColumns{
			name:     r.column(nameHeadings),
			lower:    r.column(lowerHeadings),
			upper:    r.column(upperHeadings),
			required: r.column("required"),
			domain:   r.column("domain degree degrees"),
			members:  r.column("members"),
			width:    len(r.cells), firstLine: r.line + 1,
		}
		used := []int{c.lower, c.upper, c.required, c.domain}
		if slices.Max(used) < 0 || len(r.cells) < 2 || slices.ContainsFunc(r.cells, isNumber) {
			continue
		}
		for used = append(used, c.members); c.name < 0 || slices.Contains(used, c.name); {
			c.name++
		}
		if others := r.others(append(used, c.name)...); len(others) > 0 {
			b.Note(fmt.Sprintf("these columns are ignored: %.200s", strings.Join(others, ", ")))
		}
		return c, nil
	}
	if len(top) > 0 && len(top[0].cells) == 3 && isNumber(top[0].cells[1]) {
		b.Note("there is no header: the columns are read as vertex, lower and upper")
		return quotaColumns{name: 0, lower: 1, upper: 2, required: -1, domain: -1, members: -1, width: 3}, nil
	}
	return quotaColumns{}, input.Errorf(1, `a table of quotas needs a header such as "vertex,lower,upper" or "vertex,domain"`)
}

// writeQuotas writes what an edge list leaves out.
func writeQuotas(w *text.Writer, g *graph.Graph) (notes []string) {
	cells, notes := nameCells(g)
	quota := func(d graph.Domain) {
		q := input.QuotaOf(d)
		w.Text(",", q.Lower, ",", q.Upper, ",").Cell(q.Domain).Text(",")
	}
	w.Line("vertex,lower,upper,domain,members")
	for v, d := range g.Domains {
		if d != graph.AtMostOne() {
			w.Text(cells[v])
			quota(d)
			w.Line()
		}
	}
	for _, group := range g.Groups {
		var members strings.Builder
		for _, v := range group.Members {
			members.WriteString(cells[v] + ";")
		}
		list := cmp.Or(members.String(), ";") // an empty cell would make the row a vertex's
		if len(group.Members) > 1 {
			list = strings.TrimSuffix(list, ";")
		}
		if strings.ContainsAny(group.Name, "\r\x00") {
			group.Name = text.Printable(group.Name)
			notes = append(notes, fmt.Sprintf("the control characters in the group name %.60s are written as escapes", group.Name))
		}
		w.Cell(group.Name)
		quota(group.Domain)
		w.Line(`"`, strings.ReplaceAll(list, `"`, `""`), `"`)
	}
	return notes
}
