// Package graphio reads and writes instances in every file format that gfactor
// knows: DOT, JSON, GraphML, GML, DIMACS, PACE, Matrix Market, edge lists and
// matrices. docs/formats.md describes them.
//
// [Read] knows a file by its content. It refuses one that can be read in two ways,
// and names a format that it does not read. Whatever it had to guess comes back as
// a [Note]. Messages call an option by the command's flag: --simple is
// [ReadOptions.Simple], --no-simple is the same set to false, and --input-format is
// [ReadOptions.Format].
package graphio
