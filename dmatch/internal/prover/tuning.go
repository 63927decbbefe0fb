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

// Elimination. Its limits are on the dynamic program's predicted cost, which the
// checker's plain tables take eliminationSlowdown times over.
const (
	rootEliminationWork, rootEliminationEffort = 2e7, 5000
	nodeEliminationEffort                      = 300
	eliminationBytes                           = 256 << 20
	eliminationSlowdown                        = 50
	// splittingShare is the share of a dear elimination's cost that splitting may try first.
	splittingShare = 0.25
	// foldMargin covers the rounding in the sum of the later objectives' weights.
	foldMargin = 1.001
)

// What steps are billed.
const (
	checkWork                = 15 // for each coefficient, in the checker
	planWork                 = 100
	stepBytes, argumentBytes = 32, 8
)
