// Package parallel starts the library's goroutines. A panic on a bare goroutine
// would end the user's process. One that starts here passes to the goroutine that
// waits for it, and so up to the exported call, which returns it as an error.
package parallel

import (
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
)

// Panic is a panic as an error, with the stack on which it began.
type Panic struct {
	Cause string
	Stack []byte
}

// Error names the cause.
func (p *Panic) Error() string { return "internal error: " + p.Cause }

// asPanic wraps the result of recover, unless that has been done on another goroutine.
func asPanic(recovered any) *Panic {
	if p, ok := recovered.(*Panic); ok {
		return p
	}
	return &Panic{Cause: fmt.Sprint(recovered), Stack: debug.Stack()}
}

// Recover turns a panic into the error of the function that defers it.
func Recover(err *error) {
	if recovered := recover(); recovered != nil {
		*err = asPanic(recovered)
	}
}

// Group is a set of goroutines. The zero value is an empty one.
type Group struct {
	running sync.WaitGroup
	failure atomic.Pointer[Panic] // the first
}

// Go calls f on a new goroutine.
func (g *Group) Go(f func()) {
	g.running.Go(func() { g.Do(f) })
}

// Do calls f on this goroutine. Like one after Go, a panic is held until Wait.
func (g *Group) Do(f func()) {
	defer func() {
		if recovered := recover(); recovered != nil {
			g.failure.CompareAndSwap(nil, asPanic(recovered))
		}
	}()
	f()
}

// Wait returns when all the goroutines have ended. If one panicked, so does Wait.
func (g *Group) Wait() {
	g.running.Wait()
	if p := g.failure.Swap(nil); p != nil {
		panic(p)
	}
}

// Each calls do for each i below n, on at most so many goroutines, of which the
// caller's is one. The calls start in increasing order.
func Each(threads, n int, do func(i int)) {
	if threads <= 1 || n <= 1 {
		for i := range n {
			do(i)
		}
		return
	}
	var g Group
	var started atomic.Int64
	work := func() {
		for g.failure.Load() == nil {
			i := int(started.Add(1)) - 1
			if i >= n {
				return
			}
			do(i)
		}
	}
	for range min(threads, n) - 1 {
		g.Go(work)
	}
	g.Do(work)
	g.Wait()
}
