package cuts

// The tuned constants. Work is in rough nanoseconds, and an effort is work for each
// coefficient of the model.

// Presolve and restarts.
const (
	maxPasses     = 12
	rowsPerChange = 200 // a pass pays if it removes a column for every so many rows
	// containedShare is the share of the constraints that must lie within others for a fresh start to pay.
	containedShare = 0.02
	maxOuterRows   = 64 // the most that are tried around one constraint
	// shrinkShare is the share of the columns that must be fixed for a fresh start to pay.
	shrinkShare = 0.25
	// restartEffort is that after which a tree is too dear to give up for a smaller model.
	restartEffort = 20_000
)

// The relaxation.
const (
	integralTolerance = 1e-6
	// With more constraints than this for each column, most are slack, and all are lazy.
	lazyRowsPerColumn = 2
	// cutoffMargin is how far the objective must fall below the cutoff for its dual
	// bound to follow.
	cutoffMargin = 0.01
	// A solve that passes so many iterations, and so many more for each variable, is cycling.
	baseIterations, iterationsPerVariable = 1000, 20
	// A cost differs from its weight by up to about the greater of these. The first is far
	// above the simplex's tolerances, and the second above a large weight's rounding.
	leastJitter = 2e-5
	jitterShare = 1e-12
)

// Separation.
const (
	leastViolation = 1e-3
	leastEfficacy  = 1e-3
	maxIdleRounds  = 3
	maxOverlap     = 0.9 // the greatest cosine between two cuts of one round
	// A cut has at most so many terms, and this share of the columns more.
	baseCutLength, cutLengthShare = 100, 0.2
	// roundShare is how many coefficients a round may add, as a share of the constraints'.
	roundShare = 0.25
	// leastGain is the share of the gap, or of the mean reduced cost if that is less, by
	// which a round must lower the bound for another to follow.
	leastGain = 0.05
	// Within nearGap of the cutoff, so many rounds may gain too little. The relaxation has
	// ties there, which cuts must remove one by one and a tree would multiply.
	maxStalls, nearGap = 5, 3
	// leastGap is added to the gap, so that a round must gain something.
	leastGap       = 0.1
	maxModuli      = 6       // how many divisors are tried on one sum
	maxParityCost  = 0.95    // a dearer set of rows is violated too little
	maxParityRows  = 4096    // in one part; the tightest are taken
	maxParityTerms = 1 << 16 // in those rows, which keeps the matrix within 40 MB
	parityEffort   = 100     // the work for each coefficient of the model in one part
	parityJitter   = 1e-7    // breaks ties between columns, differently in each round

	leastFraction = 0.02 // a column nearer to a whole value gives too weak a Gomory cut
	cliqueEffort  = 30   // that of the clique cuts of one round
	tableauEffort = 30   // that of the Gomory cuts of one round
)

// The rounds of targets.
const (
	leastTargetCols   = 100     // a model no larger is searched at once
	targetEffort      = 150_000 // that after which no new target is set
	firstTargetEffort = 30      // what the first round is compared with
	dearRoundEffort   = 1000    // a round that takes more is followed by more cuts,
	extraCutShare     = 0.5     // for this share of its work
	firstStep         = 0.25    // how far the first target lies under the bound, in mean reduced costs
)

// The tree.
const (
	defaultMemory = 512 << 20
	// workerBytes is about what a worker takes for each coefficient.
	workerBytes = 100
	// A node is worked on for at least this much before it is interrupted, since taking it
	// up again costs a pass over the model.
	leastInstalment, stintEffort = 10_000, 30
	// diveEffort is what the search for a first solution may take.
	diveEffort = 10_000
	// probeIterations is the most pivots in a probe. More predict better, and cost more.
	probeIterations = 15
	probeShare      = 2 // see tree.Options
)

// The work that steps are billed, in rough nanoseconds.
const (
	lineWork        = 10  // starting on a row or a column
	updateWork      = 6   // updating an entry
	readWork        = 2   // reading an entry
	combineWork     = 8   // a term in a sum of rows
	strengthenWork  = 15  // rounding a coefficient
	equationWork    = 100 // sorting a row modulo 2
	testWork        = 3   // testing an entry
	parityBitWork   = 120 // sorting a column modulo 2
	rewriteRowWork  = 25  // rewriting a row
	passWork        = 4   // a coefficient, in a pass over the model
	dualFixingWork  = 8   // a column, in dual fixing
	indexWork       = 20  // indexing a coefficient
	mergeRowWork    = 60  // a row, in the search for parallel ones
	relaxWork       = 8   // a coefficient of a new relaxation
	relaxRowWork    = 20  // a row of it
	roundingRowWork = 5   // a row, in the search for rounding cuts
	proposeWork     = 10  // a term of a proposed cut
	newCutWork      = 40  // a term of a violated one
	reloadRowWork   = 15  // a row, when the cuts change
	formulateWork   = 30  // a coefficient of the program
)
