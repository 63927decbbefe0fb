package cuts

// This file hands a solved root to the tree, with the linear relaxation as its bound.
// Indicators are branched on before other columns. Whatever the simplex does, each
// child has one more column fixed.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
	"github.com/gfactor/gfactor/dmatch/internal/search/tree"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// basis is a node's warm start.
type basis []simplex.Place

// treeRoot is what the workers of a tree share. It changes only between their stints.
type treeRoot struct {
	fixed  []literal // the root's own fixings
	forced []literal // what its dual bound forces beyond them, at the latest cutoff
	basis  basis
}

// dive looks briefly for a first solution, if the cutoff shows that there is none yet.
func (t *task) dive(w *worker) {
	if least, _ := t.extremes(); t.cutoff <= least && !t.dived {
		t.dived = true
		deadline := t.deadline
		t.deadline = min(deadline, t.clock.Now+diveEffort*int64(t.size))
		t.growTree(w, true)
		t.deadline = deadline
	}
}

func (t *task) branchAndBound(w *worker) { t.growTree(w, false) }

// growTree searches from the solved root in w. It stops early if a better solution ends a
// dive, or makes the model worth shrinking first.
func (t *task) growTree(w *worker, diving bool) {
	root := &treeRoot{fixed: w.trail, basis: w.lp.Save(nil)}
	var nodes []*nodeLP
	tr := tree.New(t.clock.Context(), tree.Options{
		Bound: graph.Weight(t.bound), Pseudocosts: t.pseudocosts, Unit: t.unit,
		Name:   func(v program.Var) program.Var { return t.names[v] },
		Memory: t.memory, WorkerBytes: workerBytes * int64(t.size), Stint: stintEffort * int64(t.size),
		Diving: diving, ProbeShare: probeShare, Solo: t.solo, Team: t.team,
	}, func() tree.Relaxation[basis] {
		nodes = append(nodes, t.newNodeLP(root))
		return nodes[len(nodes)-1]
	})
	restartBy := t.clock.Now + restartEffort*int64(t.size)
	for forcedAt := w.cutoff; t.unfinished(); {
		if t.cutoff > forcedAt {
			forcedAt = t.cutoff
			root.forced = w.dualBound.forced(nil, w.value, w.dualBound.margin(t.cutoff))
			if diving || float64(len(root.forced)) > shrinkShare*float64(t.cols()-len(root.fixed)) && t.clock.Now < restartBy {
				break
			}
		}
		report := tr.Step(graph.Weight(t.cutoff), min(t.deadline, t.clock.Alarm)-t.clock.Now)
		t.clock.Spend(report.Work)
		t.clock.Nodes += report.Nodes
		t.offer(report.Solution)
		t.lowerBound(int64(report.Bound))
	}
	for _, n := range nodes {
		n.release()
	}
}

// nodeLP is a worker as a [tree.Relaxation]. Its variables are the model's columns.
type nodeLP struct {
	*worker
	root       *treeRoot
	told       int   // how much of the trail the tree knows
	entered    int64 // the simplex's iterations at the last fixing
	probing    bool
	candidates []tree.Candidate
}

func (t *task) newNodeLP(root *treeRoot) *nodeLP {
	n := &nodeLP{worker: newWorker(t.model, t.clock.Fork(), infinity), root: root}
	n.assumeAll(root.fixed)
	return n
}

func literalFor(f program.Fixing) literal { return literalOf(int32(f.Var), f.Lo > 0) }

// Work implements [tree.Relaxation], as do the methods that follow.
func (n *nodeLP) Work() int64 { return n.charge() }

// Jump loads the basis once the fixings are made.
func (n *nodeLP) Jump(path []program.Fixing, start *basis) bool {
	n.undo(len(n.root.fixed))
	for _, f := range path {
		if !n.set(literalFor(f)) {
			return false
		}
	}
	if !n.assumeAll(n.root.forced) {
		return false
	}
	if start == nil {
		start = &n.root.basis
	}
	n.load(*start)
	n.told, n.entered = len(n.trail), n.lp.Iterations()
	return true
}

// Fix propagates.
func (n *nodeLP) Fix(f program.Fixing) bool {
	n.entered = n.lp.Iterations()
	return n.assume(literalFor(f))
}

// Trail includes what propagation and reduced costs have fixed.
func (n *nodeLP) Trail() []program.Fixing {
	fixings := make([]program.Fixing, 0, len(n.trail)-n.told)
	for _, l := range n.trail[n.told:] {
		value := int32(1 - l&1)
		fixings = append(fixings, program.Fixing{Var: program.Var(l.col()), Lo: value, Hi: value})
	}
	n.told = len(n.trail)
	return fixings
}

// Save takes a byte for each variable.
func (n *nodeLP) Save() (*basis, int64) {
	saved := basis(n.lp.Save(nil))
	return &saved, int64(len(saved))
}

// Evaluate solves the relaxation, again whenever reduced costs fix a fractional column.
func (n *nodeLP) Evaluate(cutoff graph.Weight, deadline int64) (e tree.Evaluation) {
	n.cutoff = int64(cutoff)
	n.deadline = max(deadline, n.charge()+leastInstalment+stintEffort*int64(n.m.size))
	defer func() { n.deadline = infinity }()
	for {
		verdict := n.solve()
		cycling := n.lp.Iterations()-n.entered > int64(n.iterationLimit())
		if verdict == unsolved && !n.running() && !cycling && e.Solution == nil {
			return tree.Evaluation{Interrupted: true}
		}
		e.Estimate, e.Bound = n.lp.Objective(), graph.Weight(n.dualBound.bound())
		if verdict == refuted {
			return e
		}
		list := n.fractionalColumns()
		if len(list) == 0 {
			n.keepRounded(&e)
		}
		if int64(e.Bound) < n.cutoff || !n.fixByReducedCost() {
			return e
		}
		if slices.ContainsFunc(list, func(c tree.Candidate) bool { return !n.isFree(int32(c.Var)) }) {
			continue
		}
		e.Candidates = list
		if len(list) > 0 {
			return e
		}
		// The values are whole or meaningless, yet prove nothing: any column will do.
		if col := slices.Index(n.value, free); col >= 0 {
			e.Candidates = append(list, tree.Candidate{Var: program.Var(col)})
		} else {
			n.keepRounded(&e)
		}
		return e
	}
}

// keepRounded puts the rounded values in e, if they are a solution that reaches the cutoff.
func (n *nodeLP) keepRounded(e *tree.Evaluation) {
	chosen := n.rounded()
	if weight, ok := n.m.weigh(chosen); ok && weight >= n.cutoff {
		e.Solution, e.Weight, n.cutoff = chosen, graph.Weight(weight), weight+1
	}
}

// fractionalColumns lists the free columns with fractional values: the indicators, if
// there are any.
func (n *nodeLP) fractionalColumns() []tree.Candidate {
	list, indicators := n.candidates[:0], false
	for c, x := range n.lp.Values() {
		if !fractional(x) || n.value[c] != free || indicators && !n.m.isIndicator[c] {
			continue
		}
		if n.m.isIndicator[c] && !indicators {
			list, indicators = list[:0], true
		}
		list = append(list, tree.Candidate{Var: program.Var(c), Share: x})
	}
	n.work += int64(n.m.cols())
	n.candidates = list
	return list
}

// Probe makes a few pivots.
func (n *nodeLP) Probe(f program.Fixing) (loss float64, possible bool) {
	if !n.probing {
		n.iterate(n.objectiveLimit(), 0)
		n.lp.BeginProbes()
		n.probing = true
	}
	keep, before := len(n.trail), n.lp.Objective()
	loss, possible = math.Inf(1), n.assume(literalFor(f))
	if possible {
		status := n.iterate(n.objectiveLimit(), probeIterations)
		loss = before - n.lp.Objective()
		if status == simplex.Infeasible || status == simplex.CutOff {
			possible = !n.refutes(status)
		}
		n.lp.Undo()
	}
	n.undo(keep)
	n.synced = keep
	return loss, possible
}

// EndProbes lets the simplex factor its basis again.
func (n *nodeLP) EndProbes() {
	if n.probing {
		n.lp.EndProbes()
		n.probing = false
	}
}
