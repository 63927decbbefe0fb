package simplex

// The work that steps are billed, in rough nanoseconds.
const (
	copyWork       = 2   // copying an entry
	lineWork       = 4   // starting on a row or a column
	updateWork     = 4   // updating an entry
	pivotWork      = 100 // a pivot
	columnWork     = 20  // a column that a pivot changes
	solveLineWork  = 6   // a line of a triangular solve
	testWork       = 3   // testing an entry
	etaWork        = 8   // an entry of an update
	breakpointWork = 10  // a breakpoint of the ratio test
)
