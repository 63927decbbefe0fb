package graphio

import (
	"fmt"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

func addNamedEdge(b *input.Builder, from, to, weight string) error {
	u, v, err := b.Ends(from, to)
	if err != nil {
		return err
	}
	return addEdge(b, u, v, weight)
}

// addEdge takes an empty weight as 1.
func addEdge(b *input.Builder, u, v graph.Vertex, weight string) (err error) {
	number := input.One
	if weight != "" {
		number, err = input.ParseWeight(weight)
		if err != nil {
			return err
		}
	}
	return b.AddEdge(u, v, number)
}

// addMember adds a vertex that must be known already.
func addMember(b *input.Builder, group *graph.Group, name string) error {
	v, ok := b.Find(name)
	if !ok {
		return fmt.Errorf("the group lists %.60q, which is not a vertex%s", name, suggestion(name, b.Graph.Names))
	}
	group.Members = append(group.Members, v)
	return nil
}

func addGroup(b *input.Builder, group graph.Group, quota input.Quota) (err error) {
	if quota.Domain == input.CapacityGuard {
		return nil
	}
	group.Domain, err = quota.Resolve(graph.Between(0, graph.Unbounded))
	if err != nil {
		return fmt.Errorf("the group %.60q: %w", group.Name, err)
	}
	return b.AddGroup(group)
}

// suggestion ends a sentence about an unknown name with the nearest known one.
func suggestion(name string, known []string) string {
	if nearest, ok := text.Nearest(name, known); ok {
		return fmt.Sprintf("; did you mean %.60q?", nearest)
	}
	return ""
}

// distinctNames returns a different name for each vertex, and how many of them are
// not the vertex's own.
func distinctNames(g *graph.Graph) (names []string, changed int) {
	names = make([]string, g.Order())
	for v := range names {
		names[v] = g.Name(graph.Vertex(v))
	}
	if len(g.Names) > 0 {
		changed = text.Distinct(names)
	}
	return names, changed
}
