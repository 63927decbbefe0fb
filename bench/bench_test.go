package main

import (
	"errors"
	"flag"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gfactor/gfactor/bench/internal/solver"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/outside"
)

func TestParseArgs(t *testing.T) {
	s, err := parseArgs(strings.Fields("-limit 2s tight-posts-5-0 -peers CBC,lemon narrow main.go -flags=--quiet"), io.Discard)
	var got []string
	for _, c := range s.cases {
		got = append(got, strings.Join(c.command, " "))
	}
	want := []string{"generate tight-posts --size 5 --seed 0", "generate ktree --size 3000 --seed 1", "generate strip --size 3000 --seed 1", "convert main.go"}
	if err != nil || !slices.Equal(got, want) || s.limit != 2*time.Second || !slices.Equal(s.peers, []string{"cbc", "lemon"}) || len(s.flags) != 1 {
		t.Errorf("got %+v, %v", s, err)
	}
	for _, args := range []string{"nothing-5-1", "projects-0-1", "projects-5", "internal", "-peers cplex", "-limit 0s", "-runs 0", "narrow -unheard-of"} {
		if _, err := parseArgs(strings.Fields(args), io.Discard); err == nil {
			t.Errorf("%q is accepted", args)
		}
	}
	var help strings.Builder
	if _, err := parseArgs([]string{"-h"}, &help); !errors.Is(err, flag.ErrHelp) || !strings.Contains(help.String(), "adverse") {
		t.Errorf("got %v and\n%s", err, &help)
	}
}

func TestTheDefaultSuiteHasEveryFamily(t *testing.T) {
	for _, s := range suites {
		if _, err := resolve([]string{s.name}); err != nil {
			t.Error(err)
		}
	}
	cases, _ := resolve(nil)
	for _, f := range generate.Families() {
		if !slices.ContainsFunc(cases, func(c instance) bool { return c.command[1] == f.Name }) {
			t.Errorf("%s is missing", f.Name)
		}
	}
}

func TestTable(t *testing.T) {
	answer := func(name string, status dmatch.Status, weight, bound, seconds float64) solver.Outcome {
		return solver.Outcome{Solver: name, Status: status, Weight: weight, Bound: bound, Time: time.Duration(seconds * 1e9)}
	}
	optimal := func(name string, seconds float64) solver.Outcome {
		return answer(name, dmatch.Optimal, 99, 99, seconds)
	}
	stopped := func(name string) solver.Outcome { return answer(name, dmatch.Feasible, 98, 100, 10) }
	none := math.Inf(-1)
	measured := optimal("gfactor", 0.0996)
	measured.Bytes = 20 << 20
	table := table{peers: []string{"CBC", "HiGHS"}}
	got := table.head()
	for _, outcomes := range [][]solver.Outcome{
		{measured, optimal("CBC", 12.3), optimal("HiGHS", 0.996)},
		{optimal("gfactor", 0.01), stopped("CBC"), answer("HiGHS", dmatch.Unknown, none, 200, 11)},
		{stopped("gfactor"), stopped("CBC"), optimal("HiGHS", 1)},
		{stopped("gfactor"), stopped("CBC")},
		{answer("gfactor", dmatch.Infeasible, none, none, 1)},
		{answer("gfactor", dmatch.Optimal, 97, 97, 1), stopped("CBC")},
		{optimal("gfactor", 1), answer("CBC", dmatch.Infeasible, none, none, 1)},
	} {
		r := result{name: "a|b", outcomes: outcomes}
		r.judge(graph.New(3))
		got += table.add(r)
	}
	const want = `| Case | Vertices | Edges | Optimum | gfactor | CBC | HiGHS | Speed-up |
|---|--:|--:|--:|--:|--:|--:|--:|
| a\|b | 3 | 0 | 99 | 0.10 s, 20 MB | 12 s | 1.0 s | 10× |
| a\|b | 3 | 0 | 99 | 0.010 s | gap 2.0% | no solution | > 1000× |
| a\|b | 3 | 0 | 99 | gap 2.0% | gap 2.0% | 1.0 s | < 0.10× |
| a\|b | 3 | 0 | ≥ 98 | gap 2.0% | gap 2.0% |  |  |
| a\|b | 3 | 0 | infeasible | 1.0 s |  |  |  |
| a\|b | 3 | 0 | ≥ 98 | **failed** | gap 2.0% |  |  |
| a\|b | 3 | 0 | 99 | 1.0 s | **failed** |  |  |
gfactor proved 4 of 7 cases. Of the 3 that have a speed-up, it lost 1; the geometric mean is 10×. **In 2 cases a solver failed or was wrong.**`
	got += table.summary()
	if got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestHardware(t *testing.T) {
	if got := hardware("processor\t: 0\nmodel name\t: Some CPU\n", "MemTotal:       8388608 kB\n", 2); got != "2 × Some CPU, 8.0 GB" {
		t.Errorf("got %q", got)
	}
	if got := hardware("", "", 4); got != "4 × unknown processor" {
		t.Errorf("got %q", got)
	}
}

func TestAWholeRace(t *testing.T) {
	if testing.Short() {
		t.Skip("this builds gfactor")
	}
	outside.Program(t, "cbc")
	s, err := parseArgs(strings.Fields("-peers cbc,highs -runs 1 -limit 1m tight-posts-3-1 plane-5-1"), io.Discard)
	var out strings.Builder
	err = errors.Join(err, run(t.Context(), s, &out, io.Discard))
	if err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"| tight-posts-3-1 | 16 | 21 | 12 |", "| plane-5-1 | 5 | 10 | infeasible |", "proved 2 of 2 cases. Of the 2 that", "CBC 2."} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%q is not in\n%s", want, &out)
		}
	}
}
