package parallel

// Coroutine is a function that runs in turns, while the caller of Resume waits.
// Unlike one of [iter.Pull], it may be resumed from any goroutine, even where the
// first is locked to its thread.
type Coroutine struct {
	body    func(yield func() bool)
	group   Group
	resumed chan struct{} // nil until the first turn
	yielded chan struct{} // closed when body returns
}

// NewCoroutine prepares a call of body. Each call of yield ends a turn, and reports
// whether another has begun; once it reports false, body must return without
// calling it again. Stop must follow.
func NewCoroutine(body func(yield func() bool)) *Coroutine { return &Coroutine{body: body} }

// Resume runs one turn, and reports whether there is more to do. If body panics, so
// does Resume.
func (c *Coroutine) Resume() (more bool) {
	if c.resumed == nil {
		c.resumed, c.yielded = make(chan struct{}), make(chan struct{})
		c.group.Go(func() {
			defer close(c.yielded)
			c.body(c.yield)
		})
	} else {
		c.resumed <- struct{}{}
	}
	_, more = <-c.yielded
	if !more {
		c.group.Wait()
	}
	return more
}

func (c *Coroutine) yield() bool {
	c.yielded <- struct{}{}
	_, again := <-c.resumed
	return again
}

// Stop returns once body has, if it ever began.
func (c *Coroutine) Stop() {
	if c.resumed != nil {
		close(c.resumed)
		c.group.Wait()
	}
}
