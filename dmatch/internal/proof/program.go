package proof

// A case as a 0-1 program: columns that are 0, 1 or still free, and rows whose sums must
// lie in their domains. The variables are the columns and then the rows' sums.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// entry is a positive coefficient, with its column in a row or its row in a column.
type entry struct{ index, coef int32 }

const free = -1

type column struct {
	rows  []entry
	value int8 // 0, 1 or free
}

type row struct {
	columns     []entry // in increasing order
	domain      graph.Domain
	taken, open int // the coefficients of the columns that are 1, and of those that are free
	widest      int // the greatest coefficient
}

// reach returns the sums that r may still have.
func (r *row) reach() graph.Domain { return r.domain.Within(r.taken, r.taken+r.open) }

// change is a column that was free, or a row with its former domain.
type change struct {
	variable int
	domain   graph.Domain
}

type program struct {
	columns    []column
	rows       []row
	objectives []Objective
	relaxation

	contradictory bool
	trail         []change
	queue         []int32 // rows to propagate
	held          int     // its size, and that of the programs of the pending cases
}

func (p *program) variables() int { return len(p.columns) + len(p.rows) }

// fromGraph has a column for each edge, and a row for each vertex and then each group.
func fromGraph(g *graph.Graph, objectives []Objective) *program {
	domains, rowsOf := slices.Clone(g.Domains), make([][]entry, g.Order())
	for v := range rowsOf {
		rowsOf[v] = []entry{{int32(v), 1}}
	}
	for _, group := range g.Groups {
		for _, v := range group.Members {
			rowsOf[v] = append(rowsOf[v], entry{int32(len(domains)), 1})
		}
		domains = append(domains, group.Domain)
	}
	columns := make([][]entry, len(g.Edges))
	for id, e := range g.Edges {
		columns[id] = slices.Concat(rowsOf[e.U], rowsOf[e.V])
	}
	return newProgram(domains, columns, objectives)
}

// newProgram adds up the entries that a column has for the same row, and propagates.
func newProgram(domains []graph.Domain, columns [][]entry, objectives []Objective) *program {
	p := &program{columns: make([]column, len(columns)), rows: make([]row, len(domains)), objectives: objectives}
	for c, entries := range columns {
		for _, e := range entries {
			r := &p.rows[e.index]
			if len(r.columns) == 0 || r.columns[len(r.columns)-1].index != int32(c) {
				r.columns = append(r.columns, entry{int32(c), 0})
			}
			r.columns[len(r.columns)-1].coef += e.coef
		}
		p.columns[c] = column{entries[:0], free}
		p.held += len(entries) + len(objectives)
	}
	for i, domain := range domains {
		r := &p.rows[i]
		for _, e := range r.columns {
			r.open, r.widest = r.open+int(e.coef), max(r.widest, int(e.coef))
			p.columns[e.index].rows = append(p.columns[e.index].rows, entry{int32(i), e.coef})
		}
		r.domain = domain
		p.queue = append(p.queue, int32(i))
	}
	p.held += len(domains)
	p.relaxation = p.unblocked()
	p.propagate()
	return p
}

// confine keeps a variable from lo to hi.
func (p *program) confine(variable, lo, hi int) {
	if i := variable - len(p.columns); i >= 0 {
		p.trail, p.queue = append(p.trail, change{variable, p.rows[i].domain}), append(p.queue, int32(i))
		p.rows[i].domain = p.rows[i].domain.Within(lo, hi)
		return
	}
	c := &p.columns[variable]
	lo, hi = max(lo, 0), min(hi, 1)
	switch {
	case c.value != free:
		p.contradictory = p.contradictory || int(c.value) < lo || int(c.value) > hi
	case lo > hi:
		p.contradictory = true
	case lo == hi:
		c.value = int8(lo)
		p.trail = append(p.trail, change{variable: variable})
		p.count(c, 1)
		for _, e := range c.rows {
			p.queue = append(p.queue, e.index)
		}
	}
}

// count moves a fixed column's coefficients out of its rows' open sums, or with the
// sign -1 back in.
func (p *program) count(c *column, sign int) {
	for _, e := range c.rows {
		p.rows[e.index].open -= sign * int(e.coef)
		p.rows[e.index].taken += sign * int(e.coef) * int(c.value)
	}
}

// undo goes back to a propagated state without contradiction, whose trail had this length.
func (p *program) undo(mark int) {
	for _, old := range slices.Backward(p.trail[mark:]) {
		if i := old.variable - len(p.columns); i >= 0 {
			p.rows[i].domain = old.domain
		} else {
			p.count(&p.columns[old.variable], -1)
			p.columns[old.variable].value = free
		}
	}
	p.trail, p.queue, p.contradictory = p.trail[:mark], p.queue[:0], false
}

// propagate fixes each free column that a row cannot take, or cannot do without.
func (p *program) propagate() {
	for len(p.queue) > 0 && !p.contradictory {
		r := &p.rows[p.queue[len(p.queue)-1]]
		p.queue = p.queue[:len(p.queue)-1]
		reach := r.reach()
		room, spare := reach.Max()-r.taken, r.taken+r.open-reach.Min()
		p.contradictory = reach.IsEmpty()
		if p.contradictory || r.open == 0 || r.widest <= min(room, spare) {
			continue
		}
		for _, e := range r.columns {
			switch {
			case p.columns[e.index].value != free:
			case int(e.coef) > room:
				p.confine(int(e.index), 0, 0)
			case int(e.coef) > spare:
				p.confine(int(e.index), 1, 1)
			}
		}
	}
}

// reduced returns the program of the free columns. Rows that allow every sum go. So do
// those that allow only none or all of their free columns, which become one.
func (p *program) reduced() *program {
	var domains []graph.Domain
	newRow, ties := make([]int32, len(p.rows)), make([]bool, len(p.rows))
	for i := range p.rows {
		r := &p.rows[i]
		rest := r.reach().Minus(r.taken)
		newRow[i], ties[i] = -1, r.open > 1 && rest == graph.Quota(r.open, r.open)
		if !ties[i] && rest != graph.Between(0, r.open) {
			newRow[i], domains = int32(len(domains)), append(domains, rest)
		}
	}
	objectives := make([]Objective, len(p.objectives))
	for j, o := range p.objectives {
		objectives[j].Total = o.Total
		for c, col := range p.columns {
			if col.value == 1 {
				objectives[j].Total -= o.Weights[c]
			}
		}
	}
	var columns [][]entry
	seen := make([]bool, len(p.columns))
	for first, col := range p.columns {
		if col.value != free || seen[first] {
			continue
		}
		bundle := p.bundle(int32(first), ties, seen)
		var entries []entry
		for _, c := range bundle {
			for _, e := range p.columns[c].rows {
				if newRow[e.index] >= 0 {
					entries = append(entries, entry{newRow[e.index], e.coef})
				}
			}
		}
		columns = append(columns, entries)
		for j, o := range p.objectives {
			var weight int64
			for _, c := range bundle {
				weight += o.Weights[c]
			}
			objectives[j].Weights = append(objectives[j].Weights, weight)
		}
	}
	return newProgram(domains, columns, objectives)
}

// bundle returns the free columns that rows tie to the first. It marks them as seen, and
// uses up those ties.
func (p *program) bundle(first int32, ties, seen []bool) []int32 {
	bundle := []int32{first}
	seen[first] = true
	for i := 0; i < len(bundle); i++ {
		for _, use := range p.columns[bundle[i]].rows {
			if !ties[use.index] {
				continue
			}
			ties[use.index] = false
			for _, e := range p.rows[use.index].columns {
				if p.columns[e.index].value == free && !seen[e.index] {
					seen[e.index], bundle = true, append(bundle, e.index)
				}
			}
		}
	}
	return bundle
}
