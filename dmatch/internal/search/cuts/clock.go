package cuts

import "context"

// clock counts work in rough nanoseconds. The count is the same on every run, so
// decisions may rest on it. One goroutine at a time uses a clock.
type clock struct {
	ctx     context.Context
	now     int64
	alarm   int64           // when to call resume
	resume  func() bool     // moves the alarm on, or reports false to halt
	publish func(now int64) // if set, hears of all work
	halted  bool
	nodes   int64 // how many have been solved
}

func (c *clock) spend(work int64) {
	c.now += work
	if c.publish != nil {
		c.publish(c.now)
	}
}

// running reports whether the search may go on. It may pause first.
func (c *clock) running() bool {
	if !c.halted && (c.ctx.Err() != nil || c.now >= c.alarm && !c.resume()) {
		c.halted = true
	}
	return !c.halted
}
