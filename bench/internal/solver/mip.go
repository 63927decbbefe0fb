package solver

// The MIP solvers, which take the LP file that gfactor writes and maximise it.
// They are charged the time in their logs, which leaves out start-up and reading.

import (
	"context"
	"errors"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// mipTick is the resolution of the times in the logs of the MIP solvers.
const mipTick = 10 * time.Millisecond

var errNoVerdict = errors.New("the log has no verdict")

// CBC solves an LP file with the program cbc, and leaves its solution beside the
// file. The limit is on CPU time. Settings are further words for its command line.
func CBC(ctx context.Context, model string, limit time.Duration, settings ...string) (Outcome, error) {
	solution := model + ".cbc"
	p, err := execute(ctx, "cbc", slices.Concat([]string{model, "seconds", formatSeconds(limit), "ratio", "0"},
		settings, []string{"solve", "solution", solution})...)
	if err != nil {
		return Outcome{}, err
	}
	o, err := p.outcome("CBC", withSolution(solution, parseCBC))
	if o.Status == dmatch.Infeasible && o.CPU >= limit { // which it also says if its preprocessing runs out of time
		o.Status, o.Bound = dmatch.Unknown, math.Inf(1)
	}
	return o, err
}

// HiGHS is like [CBC] for the program highs, whose limit is on the clock.
func HiGHS(ctx context.Context, model string, limit time.Duration) (Outcome, error) {
	solution, options := model+".highs", model+".options"
	if err := os.WriteFile(options, []byte("mip_rel_gap=0\nlog_file="+model+".log\n"), 0o600); err != nil {
		return Outcome{}, err
	}
	p, err := execute(ctx, "highs", "--options_file", options, "--time_limit", formatSeconds(limit), "--solution_file", solution, model)
	if err != nil {
		return Outcome{}, err
	}
	return p.outcome("HiGHS", withSolution(solution, parseHiGHS))
}

// SCIP is like [HiGHS] for the program scip.
func SCIP(ctx context.Context, model string, limit time.Duration) (Outcome, error) {
	solution := model + ".scip"
	p, err := execute(ctx, "scip", "-c", "set limits time "+formatSeconds(limit), "-c", `read "`+model+`"`,
		"-c", "optimize", "-c", `write solution "`+solution+`"`, "-c", "quit")
	if err != nil {
		return Outcome{}, err
	}
	return p.outcome("SCIP", withSolution(solution, parseSCIP))
}

// withSolution extends the parser of a log to the solution in a file.
func withSolution(path string, parse func(*Outcome, string) error) func(*Outcome, string) error {
	return func(o *Outcome, log string) error {
		if err := parse(o, log); err != nil || math.IsInf(o.Weight, -1) {
			return err
		}
		values, err := os.ReadFile(path)
		o.Edges = chosenEdges(string(values))
		return err
	}
}

var edgeValue = regexp.MustCompile(`(?m)(?:^| )x(\d+) +(\S+)`)

// chosenEdges returns the K whose variable xK is 1 in a solution file of any of the solvers.
func chosenEdges(values string) []graph.EdgeID {
	values, _, _ = strings.Cut(values, "# Dual solution values")
	edges := []graph.EdgeID{}
	for _, match := range edgeValue.FindAllStringSubmatch(values, -1) {
		id, err := strconv.ParseInt(match[1], 10, 32)
		if value, _ := strconv.ParseFloat(match[2], 64); err == nil && value > 0.5 {
			edges = append(edges, graph.EdgeID(id))
		}
	}
	return edges
}

// numberAfter returns the finite number that follows the last label in a log.
func numberAfter(log, label string) (number float64, ok bool) {
	at := strings.LastIndex(log, label)
	if at < 0 {
		return 0, false
	}
	for word := range strings.FieldsSeq(log[at+len(label):]) {
		number, err := strconv.ParseFloat(word, 64)
		return number, err == nil && !math.IsInf(number, 0)
	}
	return 0, false
}

// readProgress takes the weight, the bound and the time from a log, as far as it has them.
func (o *Outcome) readProgress(log, weightLabel, boundLabel, timeLabel string) {
	if weight, ok := numberAfter(log, weightLabel); ok {
		o.Status, o.Weight = dmatch.Feasible, weight
	}
	if bound, ok := numberAfter(log, boundLabel); ok {
		const lastPlace = 1e-3 // CBC prints three decimals
		o.Bound = bound + lastPlace + printedError(bound)
	}
	if seconds, ok := numberAfter(log, timeLabel); ok {
		o.charge(seconds, mipTick)
	}
}

var cbcInfeasible = regexp.MustCompile(`(?m)^(Problem is|Pre-processing says|Result - (Problem proven|Linear relaxation)) infeasible`)

func parseCBC(o *Outcome, log string) error {
	o.readProgress(log, "Objective value:", "Upper bound:", "Time (Wallclock seconds):")
	switch {
	case strings.Contains(log, "Result - Optimal solution found") && o.Status == dmatch.Feasible:
		o.proveOptimal(o.Weight)
	case cbcInfeasible.MatchString(log):
		o.proveInfeasible()
	case !strings.Contains(log, "Result - Stopped"):
		return errNoVerdict
	}
	return nil
}

var highsStatus = regexp.MustCompile(`(?m)^ +Status +(.*\S)`)

func parseHiGHS(o *Outcome, log string) error {
	o.readProgress(log, "Primal bound", "Dual bound", "Timing")
	switch status := highsStatus.FindStringSubmatch(log); {
	case status == nil:
		return errNoVerdict
	case status[1] == "Optimal" && o.Status == dmatch.Feasible:
		o.proveOptimal(o.Weight)
	case strings.Contains(strings.ToLower(status[1]), "infeasible"): // a program in binaries is never unbounded
		o.proveInfeasible()
	case status[1] != "Time limit reached":
		return errors.New("the status is: " + status[1])
	}
	return nil
}

// scipInfinity is a bound that SCIP does not have, with its label.
var scipInfinity = regexp.MustCompile(`\w+ Bound +: [-+]1\.0*e\+20`)

func parseSCIP(o *Outcome, log string) error {
	o.readProgress(scipInfinity.ReplaceAllString(log, ""), "Primal Bound       :", "Dual Bound         :", "Solving Time (sec) :")
	switch {
	case strings.Contains(log, "[optimal solution found]") && o.Status == dmatch.Feasible:
		o.proveOptimal(o.Weight)
	case strings.Contains(log, "[infeasible]"):
		o.proveInfeasible()
	case !strings.Contains(log, "[time limit reached]"):
		return errNoVerdict
	}
	return nil
}
