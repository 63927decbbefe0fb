// Package strong finds the strongly connected components of a directed graph, in linear
// time and without recursion.
//
// Source: Tarjan, "Depth-first search and linear graph algorithms".
package strong

import "slices"

// Components returns the component of each node. The arcs from node v lead to
// heads[start[v]:start[v+1]]. Components are numbered from 0, and no arc leads to a higher one.
func Components[Node ~int32](start []int32, heads []Node) (component []int32, count int32) {
	const unseen, open = -2, -1
	type visit struct {
		node        Node
		next, entry int32 // its next arc, and its place in waiting
	}
	n := len(start) - 1
	component = slices.Repeat([]int32{unseen}, n)
	low := make([]int32, n) // by open node: the first place in waiting that it is known to reach
	var path []visit
	var waiting []Node // the open nodes, in the order of their visits
	enter := func(v Node) {
		component[v], low[v] = open, int32(len(waiting))
		path, waiting = append(path, visit{v, start[v], low[v]}), append(waiting, v)
	}
	for root := range Node(n) {
		if component[root] == unseen {
			enter(root)
		}
		for len(path) > 0 {
			at := &path[len(path)-1]
			v := at.node
			if at.next == start[v+1] {
				if low[v] == at.entry {
					for _, member := range waiting[at.entry:] {
						component[member] = count
					}
					waiting, count = waiting[:at.entry], count+1
				}
				path = path[:len(path)-1]
				continue
			}
			head := heads[at.next]
			if component[head] == unseen {
				enter(head) // the arc is looked at again on the way back
				continue
			}
			if component[head] == open {
				low[v] = min(low[v], low[head])
			}
			at.next++
		}
	}
	return component, count
}
