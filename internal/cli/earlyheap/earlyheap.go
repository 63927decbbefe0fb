// Package earlyheap asks Linux for huge pages for the first stretch of the heap,
// before the command's dependencies fill it with their tables. The page faults
// that this spares are about a tenth of a small solve.
//
// It does so on being imported. It imports next to nothing itself, since a package
// is initialised only after all that it imports.
package earlyheap

import "syscall"

// UserTuned reports whether the user has tuned the collector, in which case the
// heap is left to the runtime.
func UserTuned() bool {
	percent, _ := syscall.Getenv("GOGC")
	limit, _ := syscall.Getenv("GOMEMLIMIT")
	return percent != "" || limit != ""
}
