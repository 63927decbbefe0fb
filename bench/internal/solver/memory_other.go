//go:build !linux

package solver

import "os"

func resetPeakMemory() {}

func peakMemory(*os.ProcessState) int64 { return 0 }
