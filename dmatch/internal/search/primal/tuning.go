package primal

// The tuned constants. Work is in rough nanoseconds, and an effort is work for each
// coefficient of the program at hand.

// Dives.
const (
	// The integrality penalty's rate starts at firstRate, and grows by a factor in each
	// stride. A faster one ends sooner, and further from the optimum. A guided dive's
	// penalty starts at the size of a perturbation, and has further to go.
	firstRate                    = 0.1
	rateGrowth, guidedRateGrowth = 1.04, 1.09
	// decided is the share within which a candidate counts as whole.
	decided = 0.1
	// A dive ends after so many strides, or so many completions without a solution.
	maxDiveStrides, maxCompletions = 60, 2
	// It has stalled if the number of fractional candidates has not fallen to stallShare
	// within so many strides. The rate then grows by stallBoost, or it fixes fixShare of them in
	// each stride. More ends sooner, and leaves the prices less time to adjust.
	stallShare, stallStrides = 0.8, 8
	stallBoost, fixShare     = 4, 0.1
	// After a failed completion it goes on for so many strides, and a part of those so far.
	retryStrides, retryDivisor = 2, 4
	// flatSpread is the number of fractional columns, for each row, above which an
	// objective is flat. A vertex has at most one.
	flatSpread = 1.5
	// maxGuideStrides ends the sweeps towards a vertex.
	maxGuideStrides = 20
	// maxRepairs is the most flows that a repair tries.
	maxRepairs = 6
	// A remainder that is neither a flow nor a matching gets this much branch and cut.
	leastRemainderWork, remainderEffort = 100_000, 3000
	// Beyond this, rounding and a local repair are the quicker way to a solution.
	mostRemainderWork = 150_000_000
)

// The factor engine.
const (
	// A program is taken as a graph if that has at most so many edges for each column.
	mostEdgesPerColumn = 2
	// leastRepairWork is what a repair may take without progress, at least.
	leastRepairWork = 2_000_000
	// Progress makes it up to mostPatience times as patient.
	mostPatience = 16
	// After so many moves without progress, closing no longer costs anything.
	thriftyMoves = 40
	// A move picks from so many walks, each of which goes a step further with the chance walkOn.
	walks, walkOn = 8, 0.7
	// A move may add about repairHeat to the shortage, and so much more for each vertex that it
	// raises to its next piece, and that it takes all the way to the guide.
	repairHeat, openWorth, guideWorth = 0.3, 0.35, 0.55
	// A chain of moves starts with at most so much shortage, and ends after so many.
	mostFirstShortage, longestChain = 4, 30
	// It starts at a vertex that agrees with the guide as if that were off by leastDoubt.
	leastDoubt = 0.05
	// After so many redraws without a gain, they take turns with the chains, and a descent ends.
	idleRedraws, mostRedraws = 2, 8
	// maxStarved is the most vertices that a move may close along with its own.
	maxStarved = 4
)

// Rounding.
const (
	// shareBuckets is how finely the columns are sorted.
	shareBuckets = 64
	// A row is lifted out of a gap at most so many times, and a failure counts as several.
	maxLifts, failureLifts = 16, 8
	// maxMoveLifts is the most rows that one move lifts.
	maxMoveLifts = 8
	// roundBatch is how many columns are looked at between two looks at the clock.
	roundBatch = 1 << 14
)

// Neighbourhoods.
const (
	// The columns of the first ball, and the least of any. Small balls give the quick
	// gains, and large ones the last.
	firstColumns, leastColumns = 150, 10
	// The share by which balls grow after a batch that is solved without a gain, and
	// shrink after one that is not solved.
	ballGrowth, ballShrinkage = 0.1, 0.3
	// A repair starts with balls of so many columns, which grow by a factor in each pass.
	firstRepairColumns, repairGrowth = 30, 2
	// The work that a ball may take.
	leastBallWork, ballEffort = 1_000_000, 3000
	// One row gives at most this part of a ball's columns.
	rowShareOfBall = 3
	// A batch admits between so many times the solution's columns, those of least loss, as
	// judged by a sample. Fewer reach further, and miss more.
	leastBreadth, mostBreadth, lossSample = 1.5, 6, 128
	// maxCentres is how many centres are tried for one ball.
	maxCentres = 16
	// frontierWindow is how many of the nearest rows the next is drawn from.
	frontierWindow = 8
	// A batch covers about this part of the program, so that its balls seldom meet, and
	// has between so many balls. More of them use more cores.
	batchSparsity      = 8
	minBatch, maxBatch = 2, 64
)

// Row weighting.
const (
	tabuSteps  = 3   // a flip stands for so many steps
	gainWindow = 256 // how many columns are looked at for one that adds weight
)

// The work that steps are billed.
const (
	harmWork     = 2      // for each look at a column's harm
	factorWork   = 300    // for each coefficient
	flowStepWork = 4      // for each step that the flow counts
	moveWork     = 300    // for each move of a repair
	arcWork      = 60     // for each arc of a flow
	roundWork    = 25     // for each look at a column
	ballWork     = 10_000 // for each ball
	extractWork  = 60     // for each of its coefficients
)
