// Package crosscheck has only tests. They hold every engine against the others and
// against CBC, on instances of every family that are too large for brute force,
// and so large enough to reach the code that prunes and fixes.
//
// By default each family gets two small instances; with -short it gets one, and
// CBC is left out. For a long run:
//
//	go test ./bench/crosscheck -v -timeout 0 -rounds 20 -vertices 400 -seed 7 -keep DIR
package crosscheck
