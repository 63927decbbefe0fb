// Package clock counts the search's work, in rough nanoseconds. Each step charges a
// small multiple of the elements that it touches, so the count is the same on every
// run and every machine, and decisions may rest on it.
package clock

import (
	"context"

	"github.com/gfactor/gfactor/internal/algo/switches"
)

// Never is a time that no clock reaches, and to which any work may be added.
const Never = 1 << 61

// cacheLines is the padding that keeps two threads' clocks from slowing each other.
const cacheLines = 128

// Clock is the work of one line of the search. One goroutine at a time uses it.
type Clock struct {
	Now int64
	// Nodes counts the nodes of its trees.
	Nodes int64
	// Alarm is when Running next calls Pause.
	Alarm int64
	// Pause moves the alarm on, or reports false to halt for good. So does a nil one.
	Pause func() bool

	ctx    context.Context
	halted bool
	_      [cacheLines]byte
}

// New returns a clock at 0 that runs until ctx ends.
func New(ctx context.Context) *Clock { return &Clock{ctx: ctx, Alarm: Never} }

// Fork returns a clock at 0 for another goroutine, which never pauses. Join must follow.
func (c *Clock) Fork() *Clock { return New(c.ctx) }

// Join adds what a fork has counted.
func (c *Clock) Join(fork *Clock) {
	c.Now += fork.Now
	c.Nodes += fork.Nodes
}

// Context returns the context whose end halts c.
func (c *Clock) Context() context.Context { return c.ctx }

// Allows reports whether the mechanism of that name may run. Only benchmarks and tests
// turn one off.
func (c *Clock) Allows(name string) bool { return switches.On(c.ctx, name) }

// Spend adds work.
func (c *Clock) Spend(work int64) { c.Now += work }

// Running reports whether the work may go on. It may pause first.
func (c *Clock) Running() bool {
	if !c.halted && c.Now >= c.Alarm {
		c.halted = c.Pause == nil || !c.Pause()
	}
	c.halted = c.halted || c.ctx.Err() != nil
	return !c.halted
}
