package search

// The tuned constants. Work is in rough nanoseconds, and an effort is work for each
// coefficient of the program at hand. A stride is six sweeps.

// Memory and threads.
const (
	defaultMemory = 1 << 30
	// maxCloneBytes is the size of relaxation beyond which dives get no copy of it.
	maxCloneBytes = 100 << 20
	// minParallelSize is the number of coefficients below which a second thread costs
	// more than it gives.
	minParallelSize = 500
)

// Epochs. Longer ones merge less often, and waste more when a stage ends within one.
const (
	minEpoch, epochEffort = 2_000_000, 300
	// maxFirstEpoch keeps the first solutions of a large instance from waiting.
	maxFirstEpoch     = 100_000_000
	epochsPerDoubling = 8
	// A method saves up until its turn is at least this part of an epoch.
	turnsPerEpoch = 16
)

// The root.
const (
	// maxRootStrides ends a search for prices that does not converge.
	maxRootStrides = 100
	// finishStrides ends each of the last two on the whole program. The rounds go on, on
	// their much smaller cores.
	finishStrides = 8
	// After the first so many strides, the fractional solution says too little to round.
	blindStrides = 2
	// boundInterval is the number of strides between two exact bounds of the warm-up.
	boundInterval = 4
	// diveStrides is about how long the first dive takes.
	diveStrides = 8
	// The proof waits for a dive on a graph until the work is diveLead times the warm-up's,
	// and at least leastDiveLead.
	diveLead, leastDiveLead = 2, 100_000_000
	// Without a good solution, the dive then still gets most of the work.
	firstDiveShare = 15
	// The open posts are counted, for at most so many strides, if there are fewer than
	// mostOpenPosts. With more, one post is too small a part of the gap.
	mostOpenPosts, countingStrides = 100, 30
	// countTolerance is how far the warm-up's count may be off.
	countTolerance = 0.05
	// lastInfluence is how much the last objective counts in breaking ties, beside the next.
	lastInfluence = 0.1
)

// The proof.
const (
	// leaderShare is how many times the other's work the leading exact method gets.
	leaderShare = 5
	// Branch and cut keeps its first lead until its bound has fallen so many times.
	trialFalls = 4
	// When it trails, its share shrinks with its bound's distance, to at least this part.
	leastTrailing = 0.25
	// headStart is the work, in that of the root, before which the Lagrangian tree
	// runs alone where it is likely to win, and where it wins only if it does so soon.
	headStart, coupledHeadStart = 2, 4
	// The first round aims this share of the way down to a dive's solution, or else at
	// most this share of a typical difference of weights.
	firstStepShare, blindStepScale = 1.0 / 3, 0.5
	// maxNodeStrides ends the search for prices at a node, and probeStrides that of a
	// probe. More gives a smaller tree of dearer nodes.
	maxNodeStrides, probeStrides = 12, 1
	// stintEffort is that of a few nodes, by which the tree may overrun its turn.
	stintEffort = 3000
	// nodeDiveShare is the part of a worker's work that may go to dives.
	nodeDiveShare = 0.1
	// In a round whose target ties with the relaxation, so many pairs of randomised dives
	// go first, and then they get this share of the tree's work.
	firstTieDives, tieDiveShare = 2, 0.5
)

// The heuristics.
const (
	// anytimeWork is how long a stage may go without them. Most end sooner, and would
	// only be slowed.
	anytimeWork = 100_000_000
	// rootEffort is about what the warm-up and the first dive take, and shareEffort a stride.
	rootEffort, shareEffort = 400, 60
	// diveDelay is the work, in that of the root, before randomised dives start.
	diveDelay = 8
	// A heuristic starts as if it had closed priorGain of the gap in priorCost of the
	// work, and its record fades by a factor in each turn.
	priorGain, priorCost = 0.004, 0.02
	yieldMemory          = 0.65
	mostHeuristicShare   = 4
	// On a graph with odd cycles, the cuts close in on a solution faster than heuristics do.
	mostShareBesideCuts = 1
	// firstSolutionShare is theirs at the root until there is a solution. More brings that
	// sooner, and delays the root where rounding is in vain. Once they have had as much as
	// the root should take, they get laterSolutionShare.
	firstSolutionShare, laterSolutionShare = 3, 0.5
	// wideGap is the gap, as a share of the weight, above which it is wide.
	wideGap = 0.05
	// lossCeiling is the greatest loss that is told apart, in typical differences of weight.
	lossCeiling = 4
	// repairEffort is what the repair of a rounding may take.
	repairEffort = 1000
	// The pause after a rounding grows by its own length with each so many roundings.
	freeRoundings = 3
	// roundingBackoff is how many times longer the pause grows after a rounding in vain.
	roundingBackoff = 4
)

// The work that steps are billed.
const (
	offerWork  = 3  // for each coefficient
	fixingWork = 20 // for each fixing of a path
)
