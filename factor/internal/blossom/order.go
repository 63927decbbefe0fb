package blossom

import "github.com/gfactor/gfactor/graph"

const (
	fitsInCache = 20_000 // vertices, in any order
	growth      = 16     // of the limit on a cluster's size, from pass to pass
	stagger     = 7      // prime to growth, so that each pass starts its sample elsewhere
	// A graph is an expander if less than this share of its edges lies in clusters.
	leastInsidePercent = 40
)

// clusterOrder returns a new number for each vertex, such that neighbours mostly
// lie close in memory, or nil if that would gain little.
//
// It merges clusters along the edges, under a limit on their size that grows
// with each pass, and keeps each cluster's vertices in one list. The passes read
// the edges in order, and the later ones only a sample. It does not use package
// unionfind, whose sets have no sizes or lists: here those share the parent's cache line.
func clusterOrder(n int, edges []graph.Edge) []nodeID {
	if n < fitsInCache || isLocal(edges) {
		return nil
	}
	type cluster struct{ parent, size, next, last int32 }
	clusters := make([]cluster, n)
	for v := range int32(n) {
		clusters[v] = cluster{v, 1, -1, v}
	}
	find := func(v int32) int32 {
		for clusters[v].parent != v {
			clusters[v].parent = clusters[clusters[v].parent].parent
			v = clusters[v].parent
		}
		return v
	}
	for limit, looks := int64(growth), 2*n; limit < int64(n); limit, looks = limit*growth, looks/2 {
		inside, seen, stride := 0, 0, max(1, len(edges)/looks)
		for i := int(limit) % stagger % stride; i < len(edges); i += stride {
			u, v := find(int32(edges[i].U)), find(int32(edges[i].V))
			a, b := &clusters[u], &clusters[v]
			seen++
			if u == v {
				inside++
			} else if int64(a.size+b.size) <= limit {
				clusters[a.last].next, a.last = v, b.last
				a.size, b.parent = a.size+b.size, u
			}
		}
		if limit > growth && 100*int64(inside) < leastInsidePercent*int64(seen) {
			return nil // an expander: no order keeps its edges short
		}
	}
	number, next := make([]nodeID, n), nodeID(0)
	for root := range int32(n) {
		for v := root; v >= 0 && clusters[root].parent == root; v = clusters[v].next {
			number[v] = next
			next++
		}
	}
	return number
}

// isLocal reports whether nearly all of a sample of the edges join close numbers.
func isLocal(edges []graph.Edge) bool {
	const sample, near, oneFarIn = 512, 2048, 8
	far, seen := 0, 0
	for i := 0; i < len(edges); i += 1 + len(edges)/sample {
		if gap := edges[i].U - edges[i].V; gap > near || gap < -near {
			far++
		}
		seen++
	}
	return far*oneFarIn <= seen
}
