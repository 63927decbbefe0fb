package tree

// The tuned constants. Work is in rough nanoseconds.

// Branching.
const (
	// lookahead ends the probing so many candidates after the best, itself included.
	// More gives smaller trees and dearer nodes.
	lookahead = 4
	// Thorough probing looks further, and trusts pseudocosts only after so many observations.
	thoroughLookahead, thoroughReliability = 12, 4
	// Each loss in a score is raised by a share of the mean loss and by a constant,
	// so that a loss of 0 on one side does not hide the other.
	scoreShare, scoreFloor = 0.01, 1e-6
	// leastDistance keeps a branch that moves next to nothing from teaching a huge rate.
	leastDistance = 0.01
)

// The order of the nodes.
const (
	// lossShare is the share of its predicted loss by which a child is ranked.
	lossShare = 0.5
	// plungeShare is how far a child may lie below the best open node and still be
	// solved next, as a share of that node's lead over the cutoff. A plunge saves a
	// jump, and may spend nodes that the optimum would have cut off.
	plungeShare = 0.3
	// bestFirstShare is the share of the memory that may be filled best first.
	bestFirstShare = 0.75
	// nodeBytes and fixingBytes are about what a node and each of its fixings take.
	nodeBytes, fixingBytes = 192, 12
)

// The workers.
const (
	// soloWork is how long a tree grows before a second worker is worth its start.
	soloWork = 200_000
	// A tree has two workers up to so much work, and twice as many each time that
	// has grown fourfold. More workers use more cores, and keep less to the best order.
	crowdWork  = 2_000_000_000
	maxWorkers = 16
	// A stint is this share of the work so far, but no less than minStint or the work
	// of so many nodes. Longer ones meet less often, and leave a worker that has run out
	// of nodes idle for longer.
	stintShare, minStint, stintNodes = 0.01, 200_000, 6
	// dealtNodes is how many of its best nodes each worker brings to a meeting.
	dealtNodes = 16
	// scanInterval is the work, for each open node, between two scans for their bound.
	scanInterval = 200
)

// The targets.
const (
	// roundGrowth is how many times the last each round should cost. More means
	// fewer rounds, and a last one that aims further below the optimum.
	roundGrowth = 4
	// maxStepChange is the most by which one step is longer or shorter than the last.
	maxStepChange = 2
	// lastStep is the gap, in steps, within which the next round is the last.
	lastStep = 1.5
)

// The work that the tree itself is billed.
const (
	nodeWork      = 1000
	candidateWork = 80
)
