// Package dot reads instances in Graphviz's DOT language, and draws instances
// and their solutions.
//
//	graph {
//		Lab [lower=2, upper=3]
//		{ann bob} -- Lab [utility=5]
//		cyd -- Lab
//	}
//
// A vertex takes lower and upper, which allow it the degree 0 and those between
// them; or domain, such as "0,3-5,8". With required=true it may not have the
// degree 0. A subgraph that has any of these as an attribute of its own is a
// [graph.Group]. An edge weighs its utility, or else its weight, or else 1.
//
// [Read] finds the vertices, edges and attributes that Graphviz finds. [Write]
// writes a drawing that reads back as the same instance, and [Render] turns it
// into SVG or PNG with the installed Graphviz.
package dot
