package cuts

import (
	"math"
	"sync"
	"sync/atomic"
)

// This file lets several goroutines share a tree with the same outcome on every
// run. Each has a clock of its work, and touches what is shared only while its
// clock is the earliest (Olszewski, Ansel and Amarasinghe, "Kendo", 2009). Turns
// therefore come in the order of (time, lane), however the goroutines are scheduled.

// laneCount is the number of goroutines in a tree, whatever the number of threads.
const laneCount = 2

const asleep = math.MaxInt64

type turns struct {
	mu      sync.Mutex
	changed sync.Cond
	times   [laneCount]atomic.Int64 // by lane
	awaited atomic.Int64            // a time that some lane waits for the others to pass
	serial  bool                    // keep the lock between turns, so that one lane runs at a time
}

// init starts lane 0 at the given time, with the others asleep.
func (t *turns) init(now int64, serial bool) {
	t.changed.L, t.serial = &t.mu, serial
	t.awaited.Store(asleep)
	for i := range t.times {
		t.times[i].Store(asleep)
	}
	t.times[0].Store(now)
}

// publish tells the others how far a lane has come between turns.
func (t *turns) publish(lane int, now int64) {
	t.times[lane].Store(now)
	if !t.serial && now > t.awaited.Load() {
		t.mu.Lock()
		t.awaited.Store(asleep)
		t.changed.Broadcast()
		t.mu.Unlock()
	}
}

// await, with the lock held, waits until the lane is awake and the earliest.
func (t *turns) await(lane int) {
	t.changed.Broadcast()
	for {
		now := t.times[lane].Load()
		t.awaited.Store(min(now, t.awaited.Load()))
		first := now != asleep
		for other := range t.times {
			then := t.times[other].Load()
			first = first && (then > now || then == now && other >= lane)
		}
		if first {
			return
		}
		t.changed.Wait()
	}
}

// begin waits for the lane's turn.
func (t *turns) begin(lane int) {
	if !t.serial {
		t.mu.Lock()
	}
	t.await(lane)
}

// end ends a turn.
func (t *turns) end() {
	if !t.serial {
		t.mu.Unlock()
	}
}

// sleep, within a turn, gives it up until another lane wakes this one. It returns
// the time of waking.
func (t *turns) sleep(lane int) int64 {
	t.times[lane].Store(asleep)
	t.await(lane)
	return t.times[lane].Load()
}

// wake, within a turn, sets the clocks of all that sleep.
func (t *turns) wake(now int64) {
	for i := range t.times {
		if t.times[i].CompareAndSwap(asleep, now) {
			t.awaited.Store(min(now, t.awaited.Load()))
			t.changed.Broadcast()
		}
	}
}

// run calls body on each lane, in that lane's first turn, and waits for all. A body
// returns within a turn, and that wakes the others.
func (t *turns) run(body func(lane int)) {
	each := func(lane int) {
		t.mu.Lock()
		defer t.mu.Unlock()
		t.await(lane)
		body(lane)
		t.wake(t.times[lane].Load())
		t.times[lane].Store(asleep)
		t.changed.Broadcast()
	}
	var group sync.WaitGroup
	for lane := 1; lane < len(t.times); lane++ {
		group.Go(func() { each(lane) })
	}
	each(0)
	group.Wait()
}
