// Package factor solves the polynomial cases of degree-constrained subgraphs
// exactly, and proves each answer.
//
// [Solve] takes a [graph.Graph], which may have loops, parallel edges and weights
// of any sign. The vertices' domains say which problem it is:
//
//	matching          graph.AtMostOne(), as graph.New gives
//	perfect matching  graph.Exactly(1)
//	f-factor          graph.Exactly(f)
//	b-matching        graph.Between(0, b)
//	(g,f)-factor      graph.Between(g, f)
//	pair projects     graph.Quota(2, 2), or any domain in steps of two
//	T-join            graph.Odd() and graph.Even()
//
// They may be mixed freely, and an edge may have a capacity. [Options] picks the heaviest or the lightest solution,
// the largest, or the best among the largest. For a gonum graph, a
// maximum-weight matching is one call:
//
//	edges, weight, err := factor.Matching(ctx, g, factor.Options{})
//
// So is the assignment problem on a gonum matrix of costs:
//
//	a, err := factor.Assign(ctx, costs, factor.AssignOptions{})
//
// General graphs go to a primal-dual blossom engine that handles degree bounds
// directly, in memory linear in the edges. Bipartite graphs with interval
// domains are a flow problem, and may also have disjoint groups; dense
// assignments among them are solved as a matrix. Other domains, such as {0, 3},
// make the problem NP-hard: package dmatch solves those.
//
// Further questions have a call each:
//
//	the same graph again, after changes    [Solver], and [Assigner] for a matrix
//	several criteria, one after another    [SolveInOrder]
//	the second best, the third and so on   [Rank], [RankAssignments]
//	what all optima have in common         [StructureOf]
//	the classical decompositions           [GallaiEdmonds], [DulmageMendelsohn], [VertexCover]
//
// Every answer comes with a [Certificate]: the duals of an optimum, or a Tutte or
// Hall barrier when there is no solution. [Certificate.Check] confirms it in
// near-linear time, and shares no code with the engines.
//
// No function changes its graph, so solves may run side by side on one.
package factor
