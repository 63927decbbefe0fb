// Package transport races factor.Solve against LEMON's network simplex on transport
// problems with supplies of about a million. It has only tests:
//
//	go test ./bench/transport -run '^$' -bench . -benchtime 5x
//
// Each line gives the best of so many runs of either, taken in turns, and how many times
// as fast gfactor is. All of factor.Solve is timed, and LEMON from when its graph is built.
package transport
