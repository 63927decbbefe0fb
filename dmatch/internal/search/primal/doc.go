// Package primal is the search's heuristics. They yield solutions,
// so a failure of theirs costs time and not truth. The caller checks what they return.
//
//   - [Round] is greedy rounding of a fractional solution, in linear time.
//   - A [Diver] drives the Lagrangian relaxation to a whole answer on every gap,
//     solves the flow or matching that is left, and repairs it if that has no solution.
//   - [Factors] works on a program that is a graph, by the factor engine. Its relaxation is
//     the one thing here that is a bound.
//   - [Neighbourhoods] is large neighbourhood search.
package primal
