package cli

import (
	"math"
	"os"
	"runtime"
	"strings"
	"syscall"
)

const (
	// A run on fewer bytes of input is over before huge pages would pay.
	leastHugeInput = 64 << 10
	// heapPerInputByte is a generous guess at the heap that a run will take.
	heapPerInputByte = 24
	mostHugeHeap     = min(2<<30, math.MaxInt/8)
	// The runtime clears a whole array if any page of it has been used before, so
	// the stretch is made of many.
	hugeArray = 16 << 20
)

// useHugePages asks for transparent huge pages for the heap, where the kernel gives
// them only on request. That spares all but one page fault in 512.
//
// The runtime has no such setting. So this has it map a stretch of addresses for
// arrays that are never touched, marks the stretch, and frees the arrays for
// later allocations to take their place.
func useHugePages(args []string) {
	var size int64
	for _, name := range args {
		if info, err := os.Stat(name); err == nil {
			size += info.Size()
		}
	}
	if size < leastHugeInput {
		return
	}
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled") // absent without huge pages
	if !strings.Contains(string(mode), "[madvise]") {
		return
	}
	var addresses syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) != nil || addresses.Cur < math.MaxInt64 {
		return // under ulimit -v, unused addresses are not free
	}
	for range min(leastRoom+heapPerInputByte*size, mostHugeHeap) / hugeArray {
		_ = syscall.Madvise(make([]byte, hugeArray), syscall.MADV_HUGEPAGE) // it is only advice
	}
	runtime.GC()
}
