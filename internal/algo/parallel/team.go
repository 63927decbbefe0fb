package parallel

import "sync/atomic"

// Team is a number of threads that nested loops share. A nil team is one thread.
type Team struct {
	spare atomic.Int64
}

// NewTeam returns a team of so many threads, of which the caller's is one.
func NewTeam(threads int) *Team {
	if threads <= 1 {
		return nil
	}
	t := new(Team)
	t.spare.Store(int64(threads - 1))
	return t
}

// Each calls do for each i below n, on this goroutine and on any threads that are
// spare now or become so. The calls start in increasing order, and may call Each.
func (t *Team) Each(n int, do func(i int)) {
	if t == nil || n <= 1 {
		Each(1, n, do)
		return
	}
	var (
		group   Group
		started atomic.Int64
		busy    atomic.Int64 // the last thread to run out of calls passes to the caller
		work    func()
	)
	work = func() {
		defer func() {
			if busy.Add(-1) > 0 {
				t.spare.Add(1)
			}
		}()
		for group.failure.Load() == nil {
			i := int(started.Add(1)) - 1
			if i >= n {
				return
			}
			if i+1 < n && t.take() {
				busy.Add(1)
				group.Go(work)
			}
			do(i)
		}
	}
	busy.Store(1)
	group.Do(work)
	group.Wait()
}

// take claims a spare thread, if there is one.
func (t *Team) take() bool {
	for {
		spare := t.spare.Load()
		if spare == 0 {
			return false
		}
		if t.spare.CompareAndSwap(spare, spare-1) {
			return true
		}
	}
}
