package blossom

import (
	"fmt"
	"math"
	"os"
	"syscall"
)

var Tune = [12]int{0, 4, 2000, 1, 2000, 0, 20000}
var Trace bool
var lastCPU float64

func (e *engine) trace(what string) {
	if !Trace {
		return
	}
	var ru syscall.Rusage
	syscall.Getrusage(0, &ru)
	t := float64(ru.Utime.Nano()+ru.Stime.Nano()) / 1e6
	roots := 0
	for x := range e.nodes {
		if e.nodes[x].wants != 0 {
			roots++
		}
	}
	fmt.Fprintf(os.Stderr, "  %-10s %7.1fms work %8dk roots %d blossoms %d\n", what, t-lastCPU, e.work/1000, roots, len(e.blossoms)-len(e.unused))
	syscall.Getrusage(0, &ru)
	lastCPU = float64(ru.Utime.Nano()+ru.Stime.Nano()) / 1e6
}

func (e *engine) relax() error {
	e.trace("start")
	e.fractional = true
	if err := e.oneByOne(Tune[2]); err != nil {
		return err
	}
	e.trace("frac1")
	if Tune[3] == 1 {
		defer e.trace("fracAll")
		return e.allAtOnce()
	}
	return nil
}

func (e *engine) finish() error {
	e.fractional = false
	if err := e.oneByOne(Tune[4]); err != nil {
		return err
	}
	e.trace("real1")
	defer e.trace("realAll")
	return e.allAtOnce()
}

// oneByOne grows a tree from each root in turn, and gives up on it after the
// given amount of work.
func (e *engine) oneByOne(budget int) error {
	e.alone = true
	for x := nodeID(0); int(x) < len(e.nodes) && budget > 0; x++ {
		for e.isRoot(x) {
			limit := e.work + budget
			t := e.plant(x)
			if err := e.run(limit); err != nil {
				return err
			}
			stuck := e.isAlive(t)
			if e.clearTrees(); stuck {
				break
			}
		}
	}
	return nil
}

// allAtOnce grows trees from all roots under one clock, until none is left.
func (e *engine) allAtOnce() error {
	e.alone = false
	for x := range nodeID(len(e.nodes)) {
		if e.isRoot(x) {
			e.sow(x)
		}
	}
	err := e.run(math.MaxInt)
	if err == nil {
		e.clearTrees()
	}
	return err
}

// clearTrees ends every tree, and sets the clock back.
func (e *engine) clearTrees() {
	for t := anyTree + 1; e.alive > 0; t++ {
		if e.isAlive(t) {
			e.uproot(t)
		}
	}
	e.forest.reset()
	e.queue.reset()
	e.now, e.horizon = 0, never
}

var Work int

func Mark() { new(engine).trace("") }
