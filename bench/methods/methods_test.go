package main

import (
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/dmatch"
)

func TestTheTableIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	var tables [2]strings.Builder
	for i, threads := range []string{"1", "2"} {
		s, err := parseArgs(strings.Fields("-off dive,typo -threads "+threads+" fixed-100-1 courses-100-1"), io.Discard)
		if err == nil {
			err = run(t.Context(), s, &tables[i])
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	got := tables[0].String()
	for _, want := range []string{
		`\| fixed-100-1 \| dive \| optimal \|`, `\| dive \| 2 \| 2 \| [\d.]+ \| 0, 0 \| 0, 0 \|`, `"typo"`,
	} {
		if !regexp.MustCompile(want).MatchString(got) {
			t.Errorf("no %s in:\n%s", want, got)
		}
	}
	if got != tables[1].String() || strings.Contains(got, "warm-up") {
		t.Errorf("one thread:\n%s\ntwo:\n%s", got, &tables[1])
	}
}

func TestASolutionRefutesOnlyWhatRulesItOut(t *testing.T) {
	found := dmatch.Solution{Status: dmatch.Feasible, Weight: 5, Bound: 9}
	for _, c := range []struct {
		other dmatch.Solution
		want  bool
	}{
		{dmatch.Solution{Status: dmatch.Optimal, Weight: 4, Bound: 4}, true},
		{dmatch.Solution{Status: dmatch.Optimal, Weight: 5, Bound: 5}, false},
		{dmatch.Solution{Status: dmatch.Infeasible}, true},
		{dmatch.Solution{Status: dmatch.Unknown, Bound: 4}, true},
		{dmatch.Solution{Status: dmatch.Feasible, Weight: 1, Bound: 5}, false},
	} {
		if refutes(found, c.other) != c.want {
			t.Errorf("%+v: want %t", c.other, c.want)
		}
	}
}
