package parallel

import (
	"errors"
	"slices"
	"strings"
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
