// Package dmatch finds the heaviest, or the lightest, set of edges that gives
// every vertex of a graph a degree in its domain, and proves it. That covers
// matchings, f-factors and b-matchings, allocation to posts that either close or
// meet a lower quota, and common quotas on groups of vertices.
//
// [Solve] is the entry point. It fixes the edges that all solutions agree on,
// splits the rest into components, and gives each to the engine that it predicts
// to be cheapest:
//
//   - [Factor], in polynomial time, where each domain is an interval or goes in
//     steps of two;
//   - [Treewidth], dynamic programming, where the component is narrow;
//   - [Search], branch and bound, for all else.
//
// The problem is NP-hard, so the search may take long. A deadline on the context,
// or [Options.Gap], stops it early with the best solution so far and a bound on
// how much better any other can be. Arithmetic is exact throughout, and a run that
// ends by itself gives the same answer for any number of threads.
//
// An [Instance] may put the size or the worst edge before the weight, and break ties by
// any number of further weights. An edge may have a capacity, and is then used up to so
// many times. [Rank] lists the solutions in order, and [StructureOf] says what all
// optima have in common.
//
// No answer has to be taken on trust. [Solution.Check] confirms a solution,
// a [Certificate] proves an optimum or a bound, and a [Conflict] names the
// vertices that make an instance infeasible.
package dmatch
