package cli

// The command's use of memory. All of it affects the whole process, which is why
// the library leaves it alone.
//
// The engines' memory is mostly large arrays without pointers, so a collection
// costs little however much is live, while each page touched for the first time
// costs a fault. The runtime's defaults suit neither: they collect a small heap
// often, and let a large one double.

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

const (
	// Between collections the heap may grow by leastRoom, by a share of what is
	// live, or by as much as a collection has to scan, whichever is most.
	leastRoom     = 112 << 20
	liveBytesRoom = 8 // for each so many live bytes, one of room
	// runtimeLeastHeap is the size that the runtime takes any smaller heap to have.
	runtimeLeastHeap = 4 << 20
)

// TuneHeap sets up the heap for a run on the files among args, unless the user
// has tuned the collector. Only main calls it.
func TuneHeap(args []string) {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	debug.SetGCPercent(-1)
	useHugePages(args)
	allowGrowth(0, 0)
}

// allowGrowth sets when the next collection comes, and does so again after it.
func allowGrowth(live, scanned uint64) {
	room := max(leastRoom, live/liveBytesRoom, scanned)
	debug.SetGCPercent(int(100 * room / max(live, runtimeLeastHeap)))
	// The object is garbage at once, and too large to be packed with others.
	runtime.AddCleanup(new([32]byte), func(struct{}) {
		heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/gc/scan/heap:bytes"}}
		metrics.Read(heap)
		allowGrowth(heap[0].Value.Uint64(), heap[1].Value.Uint64())
	}, struct{}{})
}
