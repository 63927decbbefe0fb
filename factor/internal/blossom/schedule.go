package blossom

// This file decides which trees grow when. Any order is correct.
//
// The fractional problem comes first. It has no blossoms to keep, since an odd
// cycle ends a search and is set aside at one half on each edge, and it leaves
// only those cycles as roots. In either stage, most roots lie close to an end, and
// a lone tree finds it while its part of the graph is in the cache. The others
// then grow together under one clock, so that they meet halfway and no tree has
// to cross the graph.
//
// In the whole problem, the lone trees come in rounds, each with a larger limit.
// Close pairs of roots then find each other first. Under one generous limit, the
// early roots take partners that later ones need, and each search has to undo
// more of the blossoms and duals before it.

import "math"

// Amounts of work, in arcs scanned.
const (
	loneTree  = 1000 // the most that a lone tree is given in the fractional problem
	fairPrice = 300  // for an augmentation in the fractional problem
	// firstTurn, times the arcs, is how long all trees grow before saturate is tried.
	firstTurn = 3
	// turnGrowth lengthens their turn each time that saturate has not paid.
	turnGrowth = 4

	// In the whole problem, a lone tree is first given the arcs of firstLone average
	// vertices. Each round multiplies that by loneGrowth, up to lastLone.
	firstLone  = 16
	loneGrowth = 8
	lastLone   = 30_000
	// patience, times the arcs, is what the rounds may overrun their fair price by.
	// It is large because blossoms are dear, and last.
	patience = 16
)

// relax solves the fractional problem, unless the work passes limit. The trees
// take turns with saturate for as long as that is the quicker of the two. Each
// time it is not, their turn grows.
func (e *engine) relax(limit int) (done bool, err error) {
	e.fractional = true
	const creditShare = 4 // of the arcs: the trees do as well together
	_, err = e.oneByOne(loneTree, len(e.arcs)/creditShare)
	if err != nil {
		return false, err
	}
	for turn := firstTurn*len(e.arcs) + loneTree; e.work < limit; {
		owed := e.owed()
		done, err := e.allAtOnce(min(e.work+turn, limit))
		if done || err != nil {
			return done, err
		}
		paid, err := e.saturate(turn / max(1, owed-e.owed()))
		if err != nil {
			return false, err
		}
		if !paid {
			turn *= turnGrowth
		}
	}
	return false, nil
}

// owed returns the units of degree that are wrong outside blossoms.
func (e *engine) owed() (units int) {
	for _, l := range e.links[:e.ground] {
		units += int(max(l.need, -l.need))
	}
	return units
}

// finish turns the fractional optimum into a whole one.
func (e *engine) finish() error {
	_, err := e.mendDegrees(math.MaxInt)
	return err
}

// mendDegrees solves the whole problem, unless the work passes most.
func (e *engine) mendDegrees(most int) (done bool, err error) {
	e.fractional = false
	degree, credit := 1+len(e.arcs)/int(e.ground+1), patience*len(e.arcs)
	for limit := firstLone * degree; limit <= lastLone; limit *= loneGrowth {
		left, err := e.oneByOne(limit, credit)
		if err != nil {
			return false, err
		}
		credit = min(credit, left)
	}
	return e.allAtOnce(most)
}

// suspects returns how many nodes may be roots, and suspect returns one of them. A
// first solve suspects every node, and a later one those that changes have disturbed.
func (e *engine) suspects() int {
	if e.journal == nil {
		return len(e.nodes)
	}
	return e.journal.disturbed.Len()
}

func (e *engine) suspect(i int) nodeID {
	if e.journal == nil {
		return nodeID(i)
	}
	return e.nodes[e.journal.disturbed.Members()[i]].top
}

// oneByOne grows a lone tree from each root in turn, each for at most limit, until
// they have together overrun the fair price of their augmentations by the given credit.
// It returns the credit that is left.
func (e *engine) oneByOne(limit, credit int) (left int, err error) {
	e.alone = true
	for i := 0; i < e.suspects(); i++ {
		for credit >= 0 && e.isRoot(e.suspect(i)) {
			began := e.work
			t := e.plant(e.suspect(i))
			if err := e.run(began + limit); err != nil {
				return 0, err
			}
			stuck := e.isAlive(t)
			credit -= e.work - began
			e.clearTrees()
			if stuck {
				break
			}
			credit += fairPrice
		}
	}
	return credit, nil
}

// allAtOnce grows trees from all roots under one clock, until none is left or
// the work passes limit.
func (e *engine) allAtOnce(limit int) (done bool, err error) {
	e.alone = false
	for i := range e.suspects() {
		if x := e.suspect(i); e.isRoot(x) {
			e.sow(x)
		}
	}
	if err := e.run(limit); err != nil {
		return false, err
	}
	e.clearTrees()
	return e.work <= limit, nil
}

// clearTrees ends every tree, and sets the clock back.
func (e *engine) clearTrees() {
	for t := anyTree + 1; e.alive > 0; t++ {
		if e.isAlive(t) {
			e.uproot(t)
		}
	}
	e.forgetTrees()
	e.queue.reset()
	e.now, e.horizon = 0, never
}
