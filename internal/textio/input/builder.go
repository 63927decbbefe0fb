package input

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// DirectedNote is the note for a file whose edges have directions.
const DirectedNote = "the graph is directed; directions are ignored, and each arc is an edge of its own"

// One is the weight of an edge that states none.
var One = decimal.Number{Digits: 1}

// Builder gathers a graph as a reader finds it. Until [Builder.Finish], an
// edge's Weight holds only the digits of its number.
type Builder struct {
	Graph   *graph.Graph
	Limits  Limits       // with the defaults filled in
	Default graph.Domain // of a vertex that states none
	*Notes
	// Columns are the further numbers on the edges. After [Builder.CloseColumns], only
	// the tiebreaks are left.
	Columns []*Column
	Scaling decimal.Scaling // of the weights

	capacity  string   // the name that the capacities go by, once that is settled
	unclaimed []string // the names of other columns or attributes of edges

	places  []int16 // by edge, up to the last that has decimal places
	index   map[string]graph.Vertex
	members int // of all groups

	last     graph.Vertex // the first end of the last edge
	lastName string
	byNumber []graph.Vertex // plus 1, for the names that are numbers
}

// NewBuilder returns a builder of an empty graph. A nil domain stands for 0-1.
func NewBuilder(limits Limits, domain *graph.Domain) *Builder {
	b := &Builder{Graph: &graph.Graph{}, Limits: limits.OrDefault(), Default: graph.AtMostOne(), Notes: &Notes{}}
	if domain != nil {
		b.Default = *domain
	}
	return b
}

// Find returns the vertex that goes by name, if there is one.
func (b *Builder) Find(name string) (graph.Vertex, bool) {
	if b.index == nil {
		b.index = make(map[string]graph.Vertex, b.Graph.Order())
		for v := range graph.Vertex(b.Graph.Order()) {
			b.index[b.Graph.Name(v)] = v
		}
	}
	v, ok := b.index[name]
	return v, ok
}

// LearnNames lets Find know each vertex by its name in the graph, where that is not
// the one that it was added by. A name comes before such an ID.
func (b *Builder) LearnNames() {
	if b.index == nil {
		return
	}
	named := make(map[string]bool, len(b.Graph.Names))
	for v, name := range b.Graph.Names {
		if name != "" && !named[name] {
			named[name], b.index[name] = true, graph.Vertex(v)
		}
	}
}

// ForgetNames makes Find know the vertices by their names in the graph alone.
func (b *Builder) ForgetNames() { b.index = nil }

// SetPosition places a vertex, if x and y are numbers.
func (b *Builder) SetPosition(v graph.Vertex, x, y string) {
	if x == "" || y == "" {
		return
	}
	y, _, _ = strings.Cut(y, ",") // a third coordinate may follow
	px, errX := strconv.ParseFloat(strings.TrimSpace(x), 64)
	py, errY := strconv.ParseFloat(strings.Trim(y, " !"), 64) // Graphviz pins a position with "!"
	if errX != nil || errY != nil || math.IsNaN(px+py) || math.IsInf(px+py, 0) {
		return
	}
	if b.Graph.Positions == nil {
		b.Graph.Positions = map[graph.Vertex]graph.Point{}
	}
	b.Graph.Positions[v] = graph.Point{X: px, Y: py}
}

// Vertex returns the vertex that goes by name, adding it if it is new.
func (b *Builder) Vertex(name string) (graph.Vertex, error) {
	if v, ok := b.Find(name); ok {
		return v, nil
	}
	if err := Check("vertices", b.Graph.Order()+1, b.Limits.Vertices); err != nil {
		return 0, err
	}
	name = strings.Clone(name) // or it would keep the whole file in memory
	v := b.Graph.AddVertex(name, b.Default)
	b.index[name] = v
	return v, nil
}

// Ends is [Builder.Vertex] for both ends of an edge, while the file's own names hold.
// It spares the map where it can: edges are often listed by their first end, and names
// are often small numbers.
func (b *Builder) Ends(from, to string) (u, v graph.Vertex, err error) {
	if from != b.lastName || from == "" {
		b.last, err = b.end(from)
		if err != nil {
			return 0, 0, err
		}
		b.lastName = from
	}
	v, err = b.end(to)
	return b.last, v, err
}

func (b *Builder) end(name string) (graph.Vertex, error) {
	const mostDigits, slack = 8, 1 << 18
	number := 0
	for i, digit := range []byte(name) {
		if digit-'0' > 9 || i == mostDigits || i > 0 && number == 0 {
			return b.Vertex(name)
		}
		number = 10*number + int(digit-'0')
	}
	if name == "" || number > slack+4*b.Graph.Order() {
		return b.Vertex(name)
	}
	if number >= len(b.byNumber) {
		b.byNumber = append(b.byNumber, make([]graph.Vertex, number+1-len(b.byNumber))...)
	}
	if b.byNumber[number] > 0 {
		return b.byNumber[number] - 1, nil
	}
	v, err := b.Vertex(name)
	if err == nil {
		b.byNumber[number] = v + 1
	}
	return v, err
}

// AddEdge adds an edge.
func (b *Builder) AddEdge(u, v graph.Vertex, weight decimal.Number) error {
	if err := Check("edges", len(b.Graph.Edges)+1, b.Limits.Edges); err != nil {
		return err
	}
	b.SetWeight(b.Graph.AddEdge(u, v, 0), weight)
	return nil
}

// SetWeight replaces the weight of an edge.
func (b *Builder) SetWeight(id graph.EdgeID, weight decimal.Number) {
	b.Graph.Edges[id].Weight = graph.Weight(weight.Digits)
	b.SetPlaces(id, weight.Places)
}

// SetPlaces sets the decimal places of an edge's weight, and leaves its digits.
func (b *Builder) SetPlaces(id graph.EdgeID, places int16) {
	if missing := int(id) + 1 - len(b.places); missing > 0 {
		if places == 0 {
			return
		}
		b.places = append(b.places, make([]int16, missing)...)
	}
	b.places[id] = places
}

// AddGroup adds a group, unless it lists a vertex twice.
func (b *Builder) AddGroup(group graph.Group) error {
	b.members += len(group.Members)
	if err := Check("edges", b.members, b.Limits.Edges); err != nil {
		return err
	}
	sorted := slices.Clone(group.Members)
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		if sorted[i] == sorted[i-1] {
			return fmt.Errorf("the group lists the vertex %.60q twice", b.Graph.Name(sorted[i]))
		}
	}
	group.Name = strings.Clone(group.Name)
	b.Graph.Groups = append(b.Graph.Groups, group)
	return nil
}

// Unweigh makes every edge weigh 1.
func (b *Builder) Unweigh() {
	b.Graph.Decimals, b.places = 0, nil
	for id := range b.Graph.Edges {
		b.Graph.Edges[id].Weight = 1
	}
}

// Finish scales the weights to one unit, and each tiebreak to a unit of its own, with a
// note or a warning if any had to be rounded. With capacities, the units depend on the
// domains. A sum of whole weights that is too large is left to [graph.Graph.Validate].
func (b *Builder) Finish() (err error) {
	g := b.Graph
	var times func(i int) int64
	if g.HasCapacities() {
		times = func(i int) int64 { return int64(max(1, g.Usable(graph.EdgeID(i)))) }
	}
	if len(b.places) > 0 {
		places := append(b.places, make([]int16, len(g.Edges)-len(b.places))...)
		b.Scaling, err = decimal.ScaleRepeated(len(g.Edges), times,
			func(i int) decimal.Number { return decimal.Number{Digits: int64(g.Edges[i].Weight), Places: places[i]} },
			func(i int, units int64) { g.Edges[i].Weight = graph.Weight(units) })
		if err != nil {
			return err
		}
		g.Decimals, b.places = b.Scaling.Places, nil
		b.NoteRounding("", b.Scaling)
	}
	for _, c := range b.Columns {
		c.Values = make([]graph.Weight, len(c.numbers))
		c.Scaling, err = decimal.ScaleRepeated(len(c.numbers), times,
			func(i int) decimal.Number { return c.numbers[i] },
			func(i int, units int64) { c.Values[i] = graph.Weight(units) })
		if err != nil {
			return c.Errorf("%w", err)
		}
		b.NoteRounding(fmt.Sprintf("--tiebreak %.40q: ", c.Name), c.Scaling)
	}
	return nil
}

// ParseWeight reads an edge's weight.
func ParseWeight(text string) (decimal.Number, error) {
	n, err := decimal.Parse(text)
	if err != nil {
		return n, fmt.Errorf("the weight %w", err)
	}
	return n, nil
}
