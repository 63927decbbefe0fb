// Package decomp finds tree decompositions, and solves degree-constrained
// subgraph problems exactly by dynamic programming over them.
//
// A tree decomposition covers a graph with bags of vertices, linked into a tree,
// so that each edge lies in a bag and the bags that hold any one vertex are
// connected. Its width is one less than the size of its largest bag, and the
// least possible width is the graph's treewidth.
//
// [Decompose] looks for a narrow [Decomposition], and gives a lower bound on the
// treewidth with it. A decomposition can be checked ([Decomposition.Validate]),
// made nice ([Decomposition.Nice]), exchanged in the PACE format ([ReadTD],
// [WriteTD]), and drawn by package dot. For a gonum graph, pass the Graph of
// [graph.FromGonum]'s adapter, whose Node method maps the bags back.
//
// [Solve] finds the heaviest set of edges that gives every vertex and group an
// allowed degree. Its time and memory are linear in the size of the graph and
// exponential in the width, and [NewPlan] predicts both before they are spent.
// Package dmatch chooses between this and the other engines by itself.
package decomp
