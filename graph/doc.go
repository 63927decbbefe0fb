// Package graph holds the model that every gfactor solver shares: an undirected
// multigraph with an exact weight on each edge and a [Domain], the set of
// degrees it may have, on each vertex.
//
// A solution is a set of edges that gives every vertex, and every [Group] of
// vertices, an allowed degree. Parallel edges are distinct, and a loop counts
// twice. An edge with a [Graph.Capacity] above 1 may be used so many times.
//
// A [Graph] is plain data: dense indices into flat slices. Fill it directly or
// with its Add methods. Solvers check it with [Graph.Validate] and never change
// it, so any number of them may read one graph at once.
package graph
