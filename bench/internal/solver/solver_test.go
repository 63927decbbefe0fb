package solver

import (
	"context"
	"errors"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/outside"
)

var inf = math.Inf(1)

// The logs are cut from those of CBC 2.10.8, HiGHS 1.15 and SCIP 10.1.
func TestParse(t *testing.T) {
	const whole = time.Minute
	cbc := func(result, figures string) string {
		return "Result - " + result + "\n\n" + figures + "\nEnumerated nodes:               0\nTime (CPU seconds):             0.41\n" +
			"Time (Wallclock seconds):       1.25\n\nTotal time (CPU seconds):       0.42   (Wallclock seconds):       1.50\n"
	}
	scip := func(status, primal, dual string) string {
		return "SCIP Status        : " + status + "\nSolving Time (sec) : 0.00\nPrimal Bound       : " + primal + " (2 solutions)\nDual Bound         : " + dual + "\n"
	}
	highs := func(status, primal, dual string) string {
		return "Solving report\n  Status            " + status + "\n  Primal bound      " + primal + "\n  Dual bound        " + dual +
			"\n  Solution status   feasible\n  Timing            0.00\n                    0.00 (Presolve)\n"
	}
	const cbcTime = 1250 * time.Millisecond
	for _, c := range []struct {
		parse         func(*Outcome, string) error
		output        string
		status        dmatch.Status
		weight, bound float64
		time          time.Duration
	}{
		{parseCBC, cbc("Optimal solution found", "Objective value:                -7.50000000"), dmatch.Optimal, -7.5, -7.5, cbcTime},
		{parseCBC, cbc("Stopped on time limit", "Objective value:                396.00000000\nUpper bound:                    432.000"), dmatch.Feasible, 396, 432, cbcTime},
		{parseCBC, cbc("Stopped on time limit", "No feasible solution found\nUpper bound:                    450.000"), dmatch.Unknown, -inf, 450, cbcTime},
		{parseCBC, cbc("Problem proven infeasible", "No feasible solution found"), dmatch.Infeasible, -inf, -inf, cbcTime},
		{parseCBC, "Problem is infeasible - 0.00 seconds\n", dmatch.Infeasible, -inf, -inf, whole},
		{parseSCIP, scip("problem is solved [optimal solution found]", "+1.18000000000000e+02", "+1.18000000000000e+02"), dmatch.Optimal, 118, 118, mipTick},
		{parseSCIP, scip("solving was interrupted [time limit reached]", "-1.00000000000000e+20", "+4.47000000000000e+02"), dmatch.Unknown, -inf, 447, mipTick},
		{parseSCIP, scip("problem is solved [infeasible]", "-1.00000000000000e+20", "-1.00000000000000e+20"), dmatch.Infeasible, -inf, -inf, mipTick},
		{parseHiGHS, highs("Optimal", "118", "118"), dmatch.Optimal, 118, 118, mipTick},
		{parseHiGHS, highs("Time limit reached", "3", "447"), dmatch.Feasible, 3, 447, mipTick},
		{parseHiGHS, highs("Time limit reached", "-inf", "inf"), dmatch.Unknown, -inf, inf, mipTick},
		{parseHiGHS, highs("Infeasible", "-inf", "-inf"), dmatch.Infeasible, -inf, -inf, mipTick},
		{parseLEMON, "optimal -12 -12 0.5000\n", dmatch.Optimal, -12, -12, time.Second / 2},
		{parseLEMON, "infeasible - - 0.2500\n", dmatch.Infeasible, -inf, -inf, time.Second / 4},
		{parseGfactor, `{"status": "feasible", "weight": 1.5, "bound": 2, "seconds": 0.1, "edges": [{"id": 3}]}`, dmatch.Feasible, 1.5, 2, whole},
		{parseGfactor, `{"status": "unknown", "weight": null, "bound": 2, "edges": []}`, dmatch.Unknown, -inf, 2, whole},
		{parseGfactor, `{"status": "infeasible", "weight": null, "bound": null, "edges": []}`, dmatch.Infeasible, -inf, -inf, whole},
	} {
		o, err := process{output: []byte(c.output), wall: whole}.outcome("it", c.parse)
		if err != nil || o.Status != c.status || o.Weight != c.weight || o.Bound < c.bound || o.Bound > c.bound+0.01 || o.Time != c.time {
			t.Errorf("%s\ngave %+v, %v", c.output, o, err)
		}
	}
	for i, parse := range []func(*Outcome, string) error{parseCBC, parseHiGHS, parseSCIP, parseLEMON, parseGfactor} {
		for _, output := range []string{"", "Segmentation fault", "{}", highs("Memory limit reached", "1", "2")} {
			if o, err := (process{output: []byte(output)}).outcome("it", parse); err == nil {
				t.Errorf("parser %d made %+v of %q", i, o, output)
			}
		}
	}
}

func TestChosenEdges(t *testing.T) {
	for _, values := range []string{
		"Optimal - objective value 3\n      0 x0      1      5\n      2 x2  1e-09     1\n**   12 x12  0.9999999   0\n  13 v1_3   1   0\n",
		"# Primal solution values\nObjective 3\n# Columns 4\nx0 1\nx2 -0\nx12 1\nv1_3 1\n\n# Dual solution values\nx2 4\n",
	} {
		if got := chosenEdges(values); !slices.Equal(got, []graph.EdgeID{0, 12}) {
			t.Errorf("%s\ngave %v", values, got)
		}
	}
}

func TestVerify(t *testing.T) {
	path := graph.New(3)
	path.Edges, path.Decimals = []graph.Edge{{U: 0, V: 1, Weight: 15}, {U: 1, V: 2, Weight: 20}}, 1
	for want, o := range map[string]Outcome{
		"chose edge 2":    {Edges: []graph.EdgeID{2}},
		"are no solution": {Edges: []graph.EdgeID{0, 1}, Weight: 3.5},
		"edges weigh 1.5": {Edges: []graph.EdgeID{0}, Weight: 2},
		"the bound 2":     {Status: dmatch.Optimal, Edges: []graph.EdgeID{0}, Weight: 1.5, Bound: 2},
	} {
		if err := o.Verify(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	o := Outcome{Edges: []graph.EdgeID{1}}
	o.proveOptimal(1.99999999)
	if o.Verify(path) != nil || o.Weight != 2 || o.Bound != 2 {
		t.Errorf("a rounded weight became %+v", o)
	}
}

func TestAProgramPastItsDeadlineHasFoundNothing(t *testing.T) {
	outside.Program(t, "sleep")
	ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
	defer cancel()
	p, err := execute(ctx, "sleep", "600")
	if o, parseErr := p.outcome("it", parseLEMON); err != nil || parseErr != nil || o.Status != dmatch.Unknown {
		t.Errorf("got %+v, %v, %v", o, err, parseErr)
	}
}

func TestMethodFor(t *testing.T) {
	for family, want := range map[string]Method{
		"sparse": Matching, "twofactor": Matching, "bmatch": Matching, "pairs": Matching, "capacity": Flow,
		"projects": NoMethod, "lecturers": NoMethod, "tight-applicants": NoMethod,
	} {
		if got := MethodFor(generate.Must(family, 60, 1)); got != want {
			t.Errorf("%s: got %q, want %q", family, got, want)
		}
	}
}

func TestLEMONAgreesWithGfactor(t *testing.T) {
	if testing.Short() {
		t.Skip("compiling LEMON takes seconds")
	}
	program, err := BuildLEMON(t.Context(), t.TempDir())
	if errors.Is(err, ErrNoLEMON) {
		outside.Missing(t, "LEMON or g++")
	}
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range generate.Families() {
		for size := 300; f.Kind == generate.Polynomial && size <= 301; size++ { // an odd size has no perfect matching
			g, path := generate.Must(f.Name, size, 1), filepath.Join(t.TempDir(), "instance")
			var content strings.Builder
			if _, err := graphio.Write(&content, g, graphio.DIMACS, graphio.WriteOptions{}); err != nil {
				t.Fatal(err)
			}
			if err := os.WriteFile(path, []byte(content.String()), 0o600); err != nil {
				t.Fatal(err)
			}
			theirs, err := LEMON(t.Context(), program, MethodFor(g), path)
			ours, ourErr := dmatch.Solve(t.Context(), dmatch.Instance{Graph: g}, dmatch.Options{})
			if err != nil || ourErr != nil || theirs.Status != ours.Status || ours.Found() && theirs.Weight != g.Float(ours.Weight) {
				t.Errorf("%s-%d: LEMON gives %+v, %v; gfactor %v, %d, %v", f.Name, size, theirs, err, ours.Status, ours.Weight, ourErr)
			}
		}
	}
}
