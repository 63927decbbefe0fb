package input

// Beside its weight, an edge may have further numbers that go by name: its capacity and
// its tiebreaks. A reader only hands over the text that it finds under each name. What
// the text means, and what is said if it is missing, is the same for every format.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/decimal"
	"github.com/gfactor/gfactor/internal/textio/text"
)

const (
	// OwnCapacity is the name under which gfactor writes capacities. It is read unasked.
	OwnCapacity = "gfactor_capacity"
	// OwnCapacityHint ends the error for a capacity that is not found in such a file.
	OwnCapacityHint = "; the capacities that gfactor wrote are read without the flag"
	// NoCapacity is the name that asks for no capacities at all.
	NoCapacity = "none"
	// CapacityGuard is the domain of an empty group that gfactor adds to DOT and GraphML
	// with capacities. A release that would ignore the capacities refuses this domain.
	CapacityGuard = "capacities need a newer gfactor"

	mostUnclaimed = 100 // names that are kept to make suggestions from
)

// unstated stands in a column for an edge that has no number there.
var unstated = decimal.Number{Places: -1}

// Column is a column of a table, or an attribute of edges, that is read by its name.
type Column struct {
	Name       string
	IsCapacity bool // or else it is a tiebreak
	// Values has a tiebreak's weights by edge, once the builder has finished.
	Values  []graph.Weight
	Scaling decimal.Scaling // of Values

	unasked bool             // the file's format gives it its meaning
	numbers []decimal.Number // by edge, up to the last that was set
}

// role is also the name of the column's flag.
func (c *Column) role() string {
	if c.IsCapacity {
		return "capacity"
	}
	return "tiebreak"
}

// Errorf returns an error that starts with the flag that asked for the column.
func (c *Column) Errorf(format string, args ...any) error {
	return fmt.Errorf("--%s %.40q: %w", c.role(), c.Name, fmt.Errorf(format, args...))
}

// Set reads the text that an edge has in the column, which may be empty.
func (c *Column) Set(id graph.EdgeID, cell string) (err error) {
	for len(c.numbers) <= int(id) {
		c.numbers = append(c.numbers, unstated)
	}
	switch cell = strings.TrimSpace(cell); {
	case isMissing(cell):
		c.numbers[id] = unstated
	case c.IsCapacity:
		var capacity int
		capacity, err = ParseCapacity(cell)
		c.numbers[id] = decimal.Number{Digits: int64(capacity)}
	default:
		c.numbers[id], err = decimal.Parse(cell)
		if err != nil {
			err = c.Errorf("the value %w", err)
		}
	}
	return err
}

// isMissing reports whether a cell is empty, or is how pandas, R or igraph write that.
func isMissing(cell string) bool { return cell == "" || cell == "NA" || strings.EqualFold(cell, "nan") }

// ParseCapacity reads a whole number of 0 or more, or a word for no limit.
func ParseCapacity(cell string) (int, error) {
	if f, err := strconv.ParseFloat(cell, 64); err == nil && f >= graph.Unbounded {
		return graph.Unbounded, nil
	}
	capacity, err := parseBound("capacity", cell, -1)
	if err == nil && capacity < 0 {
		err = fmt.Errorf("the capacity %.40q could be 0 or no limit: write 0 or inf", cell)
	}
	return int(min(capacity, graph.Unbounded)), err
}

// FormatCapacity writes a capacity as [ParseCapacity] reads it.
func FormatCapacity(capacity int) string {
	if capacity >= graph.Unbounded {
		return "inf"
	}
	return strconv.Itoa(capacity)
}

// Ask names the columns to read. The capacity may be empty or [NoCapacity].
func (b *Builder) Ask(capacity string, tiebreaks []string) {
	for _, name := range tiebreaks {
		b.Columns = append(b.Columns, &Column{Name: name})
	}
	b.capacity = capacity
	if capacity != "" && capacity != NoCapacity {
		b.Columns = append(b.Columns, &Column{Name: capacity, IsCapacity: true})
	}
}

// Offer reads the capacities from a name that the format reserves for them, unless
// that has been settled.
func (b *Builder) Offer(name string) {
	if b.capacity == "" {
		b.capacity = strings.Clone(name)
		b.Columns = append(b.Columns, &Column{Name: b.capacity, IsCapacity: true, unasked: true})
	}
}

// Claims reports whether an attribute of edges belongs to one of the columns.
func (b *Builder) Claims(name string) bool {
	if name == OwnCapacity {
		b.Offer(name)
	}
	for _, c := range b.Columns {
		if c.Name == name {
			return true
		}
	}
	return false
}

// Unclaimed takes note of a column or an attribute of edges that is not used.
func (b *Builder) Unclaimed(name string) {
	isNew := (len(b.unclaimed) < mostUnclaimed || SaysCapacity(name)) && !slices.Contains(b.unclaimed, name)
	if isNew {
		b.unclaimed = append(b.unclaimed, strings.Clone(name))
	}
}

// SaysCapacity reports whether a column or an attribute is called like a capacity.
func SaysCapacity(name string) bool {
	return strings.EqualFold(name, "capacity") || strings.EqualFold(name, "capacities")
}

// Unweighted is for a file in which no weights were found. It warns if they may be in a
// column that was asked for as something else.
func (b *Builder) Unweighted(isWeight func(name string) bool) {
	if i := slices.IndexFunc(b.Columns, func(c *Column) bool { return isWeight(c.Name) }); i >= 0 {
		c := b.Columns[i]
		b.Warnf("every edge weighs 1, since %.40q is the %s; say --weight %s to have it as both, or --weight none",
			c.Name, c.role(), c.Name)
	}
}

// CloseColumns fills in what the edges left unstated, and gives the graph its capacities.
// It is called once, when all edges have been read.
func (b *Builder) CloseColumns() error {
	if i := slices.IndexFunc(b.unclaimed, SaysCapacity); i >= 0 && b.capacity == "" {
		b.Warnf("%q is ignored, and each edge is used once at most; say --capacity %[1]s, or --capacity none",
			b.unclaimed[i])
	}
	for _, c := range b.Columns {
		if err := b.fill(c); err != nil {
			return err
		}
		if c.IsCapacity {
			b.Graph.Capacities = make([]int, len(c.numbers))
			for id, n := range c.numbers {
				b.Graph.Capacities[id] = int(n.Digits)
			}
		}
	}
	b.Columns = slices.DeleteFunc(b.Columns, func(c *Column) bool { return c.IsCapacity })
	if b.capacity == NoCapacity || !b.Graph.HasCapacities() {
		b.Graph.Capacities = nil
	}
	return nil
}

// fill gives the edges that have no number in c the capacity 1, or the tiebreak 0.
func (b *Builder) fill(c *Column) error {
	g := b.Graph
	c.numbers = append(c.numbers, slices.Repeat([]decimal.Number{unstated}, len(g.Edges)-len(c.numbers))...)
	first, missing, guess := slices.Index(c.numbers, unstated), 0, decimal.Number{}
	if c.IsCapacity {
		guess = One
	}
	for id, n := range c.numbers {
		if n == unstated {
			c.numbers[id] = guess
			missing++
		}
	}
	switch {
	case missing == 0 || c.unasked:
		return nil
	case missing == len(g.Edges):
		return c.Errorf("no edge has a number under this name%s", b.hint(c))
	}
	e := g.Edges[first]
	b.Warnf("%.40q is missing on %d of %d edges, first on that from %.60q to %.60q, and is read as %d there",
		c.Name, missing, len(g.Edges), g.Name(e.U), g.Name(e.V), guess.Digits)
	return nil
}

// hint ends the error about a column that the file lacks.
func (b *Builder) hint(c *Column) string {
	if c.IsCapacity && slices.Contains(b.unclaimed, OwnCapacity) {
		return OwnCapacityHint
	}
	if nearest, ok := text.Nearest(c.Name, b.unclaimed); ok {
		return fmt.Sprintf("; did you mean %.60q?", nearest)
	}
	return ""
}
