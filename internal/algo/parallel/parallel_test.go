package parallel

import (
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
)

func TestEachCallsEveryIndexOnce(t *testing.T) {
	for threads := range 5 {
		for n := range 9 {
			calls := make([]int, n)
			Each(threads, n, func(i int) { calls[i]++ })
			if !slices.Equal(calls, slices.Repeat([]int{1}, n)) {
				t.Errorf("%d threads: %v", threads, calls)
			}
		}
	}
}

func explode() { panic("boom") }

func TestPanicBecomesTheCallersError(t *testing.T) {
	for threads := 1; threads <= 3; threads++ {
		call := func() (err error) {
			defer Recover(&err)
			var outer Group
			outer.Go(func() {
				Each(threads, 6, func(i int) {
					if i == 4 {
						explode()
					}
				})
			})
			outer.Wait()
			return nil
		}
		p, ok := errors.AsType[*Panic](call())
		if !ok || p.Error() != "internal error: boom" || !strings.Contains(string(p.Stack), "explode") {
			t.Errorf("%d threads: got %v", threads, p)
		}
	}
}

func TestNestedLoopsKeepWithinTheirTeam(t *testing.T) {
	const threads, n = 3, 20
	team := NewTeam(threads)
	var running, calls atomic.Int64
	team.Each(n, func(int) {
		team.Each(n, func(int) {
			if running.Add(1) > threads {
				t.Error("more calls run at once than the team has threads")
			}
			runtime.Gosched()
			running.Add(-1)
			calls.Add(1)
		})
	})
	if calls.Load() != n*n || team.spare.Load() != threads-1 {
		t.Errorf("%d calls were made, and %d threads are spare", calls.Load(), team.spare.Load())
	}
}

func TestACoroutineRunsInTurnsAndPassesOnItsPanic(t *testing.T) {
	turns := 0
	count := func(yield func() bool) {
		for turns = 1; yield(); turns++ {
			if turns == 3 {
				panic("the fourth turn")
			}
		}
		turns = -turns
	}
	c := NewCoroutine(count)
	c.Resume()
	c.Resume()
	c.Stop()
	if turns != -2 {
		t.Errorf("a coroutine stopped after two turns left %d", turns)
	}
	err := func() (err error) {
		defer Recover(&err)
		for c := NewCoroutine(count); c.Resume(); {
		}
		return nil
	}()
	if err == nil {
		t.Error("the panic was lost")
	}
}
