package earlyheap

import (
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	// stretch is how much of its heap the runtime maps at a time.
	stretch = 4 << 20
	// madvCollapse turns pages that are already in use into a huge one, since Linux 6.1.
	madvCollapse = 25
)

// landmark is a place in the heap.
var landmark *[64]byte

func init() {
	if UserTuned() {
		return
	}
	landmark = new([64]byte)
	at := uintptr(unsafe.Pointer(landmark))
	// Both are only advice, so failure does not matter.
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, at&^(stretch-1), stretch, syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, at&^(hugePage-1), hugePage, madvCollapse)
}
