package lagrange

// The tuned constants.

// The split.
const (
	// maxTable caps the size of an item, and the sums that a knapsack of several
	// sizes or parts may reach. A row with gaps, which a dualised row would lose, may reach
	// further if its knapsack takes no more than so many steps for each item.
	maxTable = 250
	// maxNestedUses is the most rows that a column of a nested row may meet.
	// Nesting costs the square of that, and only saves copies.
	maxNestedUses = 64
	// placedAtOnce is the number of items that are written in one batch.
	placedAtOnce = 256
)

// The sweeps.
const (
	// stride is the number of sweeps in a call of Improve. The first has fewer, since they
	// all visit every item.
	stride, firstStride = 6, 4
	// activeSetThreshold is how far below use, in penalties, an item is left out of sweeps.
	activeSetThreshold = 0.1
	// imbalance is the ratio of residuals at which the penalty is changed.
	imbalance = 4
	// The penalty changes by penaltyJump when the residuals are out of balance, and
	// otherwise drifts back to within penaltySlack of its scale by penaltyDrift.
	penaltyJump, penaltyDrift, penaltySlack = 2, 1.2, 1.1
	// penaltyRange is the most by which it may differ from its scale.
	penaltyRange = 1e12
	// openInertia holds a quota's share of being open near its last value, where its items
	// leave that undetermined.
	openInertia = 0.1
	// dragShare is the part of a lower quota by which a limit on closing columns is scaled.
	// More finds its price sooner, and slows the posts' opening and closing.
	dragShare = 0.1
	// leastResidual is one too small to steer by.
	leastResidual = 1e-7
	// cachedDuals is about how many dualised rows stay in a core's own cache.
	cachedDuals = 1 << 14
	fetchBlocks = 32
	// maxShifts is the most shifts of weight in one step.
	maxShifts = 4
	// maxWait is the most sweeps for which an oracle that has nothing new is rested.
	maxWait = 8
	// The typical difference of weights is sampled from so many terms of so many rows.
	sampleRows, sampleTerms = 200, 8
)

// When to stop sweeping. Stopping sooner gives cheaper nodes, and more of them.
const (
	// nearViolation is the mean violation of a row at which a solution nearly meets them.
	nearViolation = 0.01
	// roundingViolation is that at which a rounding loses one or two hundredths.
	roundingViolation = 0.08
	// An estimate that is safeLead times its uncertainty above a cutoff will stay above it.
	safeLead = 2
	// So will one that is short by less than settledShortfall, once it is this certain.
	settledShortfall, settledUncertainty = 0.02, 0.2
	// leastUncertainty is that at which more sweeps are of no use.
	leastUncertainty = 1e-4
	// tieMargin is the lead over a cutoff within which an estimate ties with it.
	tieMargin = 0.05
	// The bound's distance from the estimate falls by the factor e in about so many
	// strides, and it is computed again after at most so many.
	stridesPerFold, maxBoundDelay = 1.5, 4
	// sharpShare is the uncertainty, as a share of the lead over a cutoff, at which prices
	// are good enough to fix columns by.
	sharpShare = 0.02
)

// Fixing and steering.
const (
	// maxFixingEffort caps, for one part, its items times its sums in contention.
	maxFixingEffort = 1 << 22
	// integralityDecay is the share of its integrality penalty that a block keeps in
	// each sweep.
	integralityDecay = 0.99
	// perturbationShare is the most that a perturbation adds to a weight, in typical
	// differences.
	perturbationShare = 0.05
	// perturbedScale is the ADMM penalty that suits a perturbation, as a share of that.
	perturbedScale = 0.2
)

// The work that steps are billed, in rough nanoseconds.
const (
	looseStepWork     = 12  // a step of an item in no block
	multiplierWork    = 4   // a multiplier's step
	quotaStepWork     = 30  // a quota's step
	itemStepWork      = 6   // each item of a step
	fixingWork        = 4   // each column and dualised row, in fixing
	offerWork         = 8   // each item of a block, in fixing
	contenderWork     = 2   // and each sum in contention for it
	perturbWork       = 8   // perturbing an item
	scanWork          = 2   // reading an item
	atomWork          = 10  // valuing an atom
	atomItemWork      = 3   // each of its items
	shiftWork         = 15  // a shift between atoms
	shiftAtomWork     = 4   // each atom in it
	newAtomWork       = 300 // adding an atom
	oraclePartWork    = 100 // each part, in the oracle
	oracleItemWork    = 14  // each item, in the oracle
	splitWork         = 60  // making an item
	pinWork           = 3   // restricting an item or a dualised row
	restrictBlockWork = 40  // restricting a block
	copyBytesPerWork  = 16  // the bytes of a snapshot copied for each unit
	cloneBytesPerWork = 4   // and those of a clone, which needs fresh memory
)
