package prover

// The tuned constants. Work is in rough nanoseconds, an effort is work for each coefficient
// of the program at hand, and a stride is six sweeps of the relaxation.

// The relaxation. More strides give a smaller tree of dearer nodes.
const (
	rootStrides, nodeStrides, probeStrides = 100, 20, 2
	// fixingShare is the least share of the free columns whose fixing pays for writing
	// down a node's prices.
	fixingShare = 0.05
	// The program is reduced once only restartShare of its columns are free, and again if
	// merging has left no more than mergeShare of them.
	restartShare, mergeShare = 0.6, 0.99
	// scalePerRounding keeps the loss from rounding the prices to a small part of one over it.
	scalePerRounding = 8
	// maxMass is half of what the checker allows, which leaves room for rounding.
	maxMass = 1 << 61
)

// Branching.
const (
	// reliability is how often a side must have been seen for its pseudocost to be trusted.
	reliability = 2
	// lookahead ends the probing so many candidates after the best.
	lookahead = 6
	// leastDistance keeps a side that moves next to nothing from teaching a huge rate.
	leastDistance = 0.01
	// In a score, a loss is cut down to leadsOfUse times the bound's lead over the cutoff,
	// and raised by scoreShare of it, so that a loss of 0 does not hide the other side.
	leadsOfUse, scoreShare = 2, 0.001
	// leastLoss stands in for a lead or a loss of 0.
	leastLoss = 0.01
)

// Elimination. Its limits are on the dynamic program's predicted cost, which the
// checker's plain tables take eliminationSlowdown times over.
const (
	rootEliminationWork, rootEliminationEffort = 2e7, 5000
	nodeEliminationEffort                      = 300
	eliminationBytes                           = 256 << 20
	eliminationSlowdown                        = 20
	// foldMargin covers the rounding in the sum of the later objectives' weights.
	foldMargin = 1.001
)

// What steps are billed.
const (
	checkWork                = 15 // for each coefficient, in the checker
	planWork                 = 100
	stepBytes, argumentBytes = 32, 8
)
