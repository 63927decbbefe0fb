// Package earlyheap asks Linux for huge pages for the first stretch of the heap,
// before the command's dependencies fill it with their tables. The page faults
// that this spares are about a tenth of a small solve.
//
// Importing it is all there is to do. It imports next to nothing itself, since a
// package is initialised only after all that it imports.
package earlyheap
