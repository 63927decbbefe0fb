package search

import (
	"maps"
	"slices"
	"sync"
	"testing"

	"github.com/gfactor/gfactor/internal/algo/switches"
	"github.com/gfactor/gfactor/internal/generate"
)

func TestAnyOneMethodCanBeSwitchedOff(t *testing.T) {
	changed := map[string]bool{}
	for _, family := range slices.Concat(hardFamilies, []string{"mesh", "social", "social-gaps"}) {
		for seed := range seeds(3) {
			g := generate.Must(family, 80, seed)
			var lock sync.Mutex
			asked := map[string]bool{}
			want := Solve(switches.With(t.Context(), func(name string) bool {
				lock.Lock()
				defer lock.Unlock()
				asked[name] = true
				return true
			}), g, Options{})
			for _, name := range slices.Sorted(maps.Keys(asked)) {
				res := Solve(switches.Without(t.Context(), name), g, Options{})
				totals(t, g, nil, res)
				if !res.Proved || res.Found != want.Found || res.Weight != want.Weight {
					t.Errorf("%s, seed %d, without %s: got %d (proved: %v), want %d",
						family, seed, name, res.Weight, res.Proved, want.Weight)
				}
				for _, m := range res.Methods {
					if m.Name == name {
						t.Errorf("%s, seed %d: %s is switched off, and has the record %+v", family, seed, name, m)
					}
				}
				changed[name] = changed[name] || res.Work != want.Work
			}
		}
	}
	for _, name := range []string{"warm-up", "dive", "branch-and-cut", lagrangianTree} {
		if !changed[name] {
			t.Errorf("switching %s off changed no run", name)
		}
	}
}
