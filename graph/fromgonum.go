package graph

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strconv"

	gonum "gonum.org/v1/gonum/graph"

	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// FromGonum copies a gonum graph or multigraph. Vertices follow the order of the
// node IDs, are named by them, and have the domain [AtMostOne]. Edges follow the
// order of their ends' IDs.
//
// An edge weighs what the method Weight(x, y) of src says, as in gonum's own
// algorithms; or else what its own method Weight says; or else 1. A line of a
// multigraph and a loop ask their own method first. Weights are scaled as by
// [ScaleWeights], so NaN and infinite ones are errors that match [ErrInvalid].
//
// If src is directed, each arc becomes an edge of its own. A graph that implements
// neither gonum's Directed nor its Undirected is directed unless each arc has an
// opposite one of the same weight.
func FromGonum(src gonum.Graph) (_ *Adapter, err error) {
	defer parallel.Recover(&err)
	if value := reflect.ValueOf(src); src == nil || value.Kind() == reflect.Pointer && value.IsNil() {
		return nil, invalidf("the graph is nil")
	}
	_, directed := src.(gonum.Directed)
	_, undirected := src.(gonum.Undirected)
	a, err := copyGonum(src, directed || !undirected)
	if err == nil && !directed && !undirected && a.isSymmetric() {
		a, err = copyGonum(src, false)
	}
	if err != nil {
		return nil, err
	}
	scaled, ok := scaleQuickly(a.given)
	if !ok {
		scaled, err = scale(len(a.given),
			func(i int) (decimal.Number, error) { return decimal.FromFloat(a.given[i]) },
			func(i int) string {
				e := a.Graph.Edges[i]
				return fmt.Sprintf("the edge from node %d to node %d", a.nodes[e.U].ID(), a.nodes[e.V].ID())
			})
	}
	if err != nil {
		return nil, err
	}
	a.setWeights(scaled)
	a.copied = len(a.given)
	return a, nil
}

// copyGonum copies all of src but leaves its weights unscaled, in given.
func copyGonum(src gonum.Graph, directed bool) (*Adapter, error) {
	nodes := sortedNodes(src.Nodes())
	a := &Adapter{Graph: New(len(nodes)), nodes: nodes, source: src, directed: directed}
	a.Graph.Names = make([]string, len(nodes))
	for u, node := range nodes {
		a.Graph.Names[u] = strconv.FormatInt(node.ID(), 10)
	}
	if a.copySimple(src) {
		return a, nil
	}
	var neighbours []Vertex
	for u, from := range nodes {
		neighbours = neighbours[:0]
		for _, to := range gonum.NodesOf(src.From(from.ID())) {
			v, ok := a.Vertex(to.ID())
			if !ok {
				return nil, invalidf("node %d has the neighbour %d, which is not in the graph", from.ID(), to.ID())
			}
			if directed || to.ID() >= from.ID() {
				neighbours = append(neighbours, v)
			}
		}
		slices.Sort(neighbours)
		for _, v := range neighbours {
			a.copyBetween(src, from.ID(), nodes[v].ID())
			for len(a.Graph.Edges) < len(a.given) {
				a.Graph.AddEdge(Vertex(u), v, 0)
			}
		}
	}
	return a, nil
}

func sortedNodes(it gonum.Nodes) []gonum.Node {
	nodes := slices.Clone(gonum.NodesOf(it)) // the iterator may share its graph's slice
	slices.SortFunc(nodes, func(x, y gonum.Node) int { return cmp.Compare(x.ID(), y.ID()) })
	return nodes
}

// copyBetween appends the weight of each edge between two nodes to given, and records
// the IDs of lines.
func (a *Adapter) copyBetween(src gonum.Graph, from, to int64) {
	if _, ok := src.(gonum.Multigraph); !ok {
		a.given = append(a.given, edgeWeight(src, from, to))
		return
	}
	for _, line := range linesBetween(src, from, to) {
		var weight float64
		if own, ok := line.(weighted); ok {
			weight = own.Weight()
		} else {
			weight, _ = pairWeight(src, from, to)
		}
		a.lineIDs, a.given = append(a.lineIDs, line.ID()), append(a.given, weight)
		a.nextLine = max(a.nextLine, line.ID()+1)
	}
}

// linesBetween returns the lines of a multigraph in the order of their IDs.
func linesBetween(src gonum.Graph, from, to int64) (lines []gonum.Line) {
	switch src := src.(type) {
	case gonum.WeightedMultigraph:
		for _, line := range gonum.WeightedLinesOf(src.WeightedLines(from, to)) {
			lines = append(lines, line)
		}
	case gonum.Multigraph:
		lines = slices.Clone(gonum.LinesOf(src.Lines(from, to)))
	}
	slices.SortFunc(lines, func(x, y gonum.Line) int { return cmp.Compare(x.ID(), y.ID()) })
	return lines
}

func edgeWeight(src gonum.Graph, from, to int64) float64 {
	weight, stated := pairWeight(src, from, to)
	if stated && from != to { // Weight(x, x) is that of staying put, not of a loop
		return weight
	}
	if src, ok := src.(gonum.Weighted); ok {
		return src.WeightedEdge(from, to).Weight()
	}
	if own, ok := src.Edge(from, to).(weighted); ok {
		return own.Weight()
	}
	return weight
}

type weighted interface{ Weight() float64 }

// pairWeight returns the weight that src states for two nodes, or else 1.
func pairWeight(src gonum.Graph, from, to int64) (weight float64, stated bool) {
	if pairs, ok := src.(interface {
		Weight(x, y int64) (float64, bool)
	}); ok {
		weight, stated = pairs.Weight(from, to)
	}
	if !stated {
		return 1, false
	}
	return weight, true
}

// isSymmetric reports whether the arcs that were copied pair off with opposite ones
// of the same weight.
func (a *Adapter) isSymmetric() bool {
	type pair struct {
		low, high Vertex
		weight    float64
	}
	balance := map[pair]int{}
	for id, e := range a.Graph.Edges {
		key := pair{min(e.U, e.V), max(e.U, e.V), a.given[id]}
		balance[key] += cmp.Compare(e.U, e.V)
		if balance[key] == 0 {
			delete(balance, key)
		}
	}
	return len(balance) == 0
}
