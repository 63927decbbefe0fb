package solver

import (
	"os"
	"runtime/debug"
	"syscall"
)

// resetPeakMemory shrinks this process and forgets its peak, which Linux would
// pass on to the next child. A few megabytes are passed on all the same.
func resetPeakMemory() {
	debug.FreeOSMemory()
	const resetPeak = "5" // see proc_pid_clear_refs(5)
	// Where this is not allowed, a small child is reported too large.
	_ = os.WriteFile("/proc/self/clear_refs", []byte(resetPeak), 0)
}

func peakMemory(state *os.ProcessState) int64 {
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		return int64(usage.Maxrss) << 10 //nolint:unconvert // an int32 on some processors
	}
	return 0
}
