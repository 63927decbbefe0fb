package graphio

import (
	"cmp"
	"errors"
	"fmt"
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

// The names of a vertex's coordinates.
const (
	xHeadings = "x lon long lng longitude"
	yHeadings = "y lat latitude"
)

// quotaColumns says where a table of quotas keeps what: -1 for nowhere.
type quotaColumns struct {
	name, lower, upper, required, domain, members, x, y int
	width, firstLine                                    int
	kind                                                string // the heading of the names
}

const mostUnknown = 10 // vertices that get a note each

// quotaReader gives the vertices of a finished graph their domains, and adds groups.
type quotaReader struct {
	*reader
	known  int    // the vertices before this table
	table  string // its name
	stated map[graph.Vertex]quotaSource
}

type quotaSource struct {
	table string
	line  int
}

func newQuotaReader(r *reader) *quotaReader {
	return &quotaReader{reader: r, stated: map[graph.Vertex]quotaSource{}}
}

func (q *quotaReader) read(source Table) error {
	content, err := q.Load(source.Content)
	if err != nil {
		return err
	}
	t := newTable(content, CSV, nameHeadings+" "+lowerHeadings+" "+upperHeadings+" required domain members x y")
	c, err := findQuotaColumns(q.Builder, t.top())
	if err != nil {
		return err
	}
	q.known, q.table = q.Graph.Order(), source.Name
	q.LearnNames()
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
	if more := q.Graph.Order() - q.known - mostUnknown; more > 0 {
		q.Notef("%d more vertices have quotas but no edges", more)
	}
	return nil
}

// fullName puts its side before a name, where the graph's names have one. The heading
// of the names decides if both sides have it.
func (q *quotaReader) fullName(name, kind string) (string, error) {
	if _, found := q.Find(name); found || !q.prefixed {
		return name, nil
	}
	var matches []string
	for _, side := range q.sides {
		full := side + " " + name
		if kindOf(side) == kindOf(kind) {
			return full, nil
		}
		if _, found := q.Find(full); found {
			matches = append(matches, full)
		}
	}
	if len(matches) > 1 {
		return "", fmt.Errorf("%.60q could be %.60q or %.60q: write one of them, or head the names %.40q or %.40q", name, matches[0], matches[1], q.sides[0], q.sides[1])
	}
	return append(matches, name)[0], nil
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
	name, err := q.fullName(name, c.kind)
	if err != nil {
		return err
	}
	if _, ok := q.Find(name); !ok && q.Graph.Order()-q.known < mostUnknown {
		known := q.Graph.Names[:min(q.known, len(q.Graph.Names))]
		hint := suggestion(name, known)
		note := fmt.Sprintf("%.60q on line %d is not in the graph, and is added without edges%s", name, r.line, hint)
		if hint == "" {
			q.Note(note)
		} else {
			q.Warn(note)
		}
	}
	v, err := q.Vertex(name)
	if err != nil {
		return err
	}
	q.SetPosition(v, r.cell(c.x), r.cell(c.y))
	if quota == (input.Quota{}) && c.x >= 0 {
		return nil
	}
	d, err := quota.Resolve(q.Graph.Domains[v])
	if err != nil {
		return fmt.Errorf("the vertex %.60q: %w", name, err)
	}
	if other, twice := q.stated[v]; twice && d != q.Graph.Domains[v] {
		return fmt.Errorf("the vertex %.60q has another quota on line %d of %s", name, other.line, other.table)
	}
	q.Graph.Domains[v], q.stated[v] = d, quotaSource{q.table, r.line}
	return nil
}

// group reads a list of members, which is itself a row with semicolons.
func (q *quotaReader) group(name string, quota input.Quota, members string) error {
	group, separator := graph.Group{Name: name}, byte(';')
	if _, one := q.Find(members); !one && !strings.ContainsAny(members, `;"`) {
		separator = ','
		if !strings.Contains(members, ",") {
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
			x:        r.column(xHeadings), y: r.column(yHeadings),
			width: len(r.cells), firstLine: r.line + 1,
		}
		if min(c.x, c.y) < 0 {
			c.x, c.y = -1, -1
		}
		used := []int{c.lower, c.upper, c.required, c.domain, c.x, c.y}
		if slices.Max(used) < 0 || len(r.cells) < 2 || slices.ContainsFunc(r.cells, isNumber) {
			continue
		}
		for used = append(used, c.members); c.name < 0 || slices.Contains(used, c.name); {
			c.name++
		}
		c.kind = r.cell(c.name)
		if others := r.others(append(used, c.name)...); len(others) > 0 {
			b.Note(fmt.Sprintf("these columns are ignored: %.200s", strings.Join(others, ", ")))
		}
		return c, nil
	}
	if len(top) > 0 && len(top[0].cells) == 3 && isNumber(top[0].cells[1]) {
		b.Note("there is no header: the columns are read as vertex, lower and upper")
		return quotaColumns{name: 0, lower: 1, upper: 2, required: -1, domain: -1, members: -1, x: -1, y: -1, width: 3}, nil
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
