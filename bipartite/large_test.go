package bipartite

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// courses returns applicants with six choices each among courses of uneven
// popularity, which have about a quarter more room than is needed.
func courses(applicants int, seed uint64, teams bool) *Problem {
	rng, p := rand.New(rand.NewPCG(seed, 7)), &Problem{}
	for i := range applicants / 18 {
		least := 10 + rng.IntN(7)
		p.Posts = append(p.Posts, Post{Name: fmt.Sprint("P", i), Min: least, Max: least + 6 + rng.IntN(9)})
	}
	for len(p.Applicants) < applicants {
		var list []PostID
		for len(list) < 6 {
			if post := PostID(rng.Float64() * rng.Float64() * float64(len(p.Posts))); !slices.Contains(list, post) {
				list = append(list, post)
			}
		}
		size, team := 1, ""
		if teams && rng.IntN(5) == 0 {
			size, team = 2+rng.IntN(2), fmt.Sprint("t", len(p.Applicants))
		}
		for range size {
			p.Applicants = append(p.Applicants, Applicant{Name: fmt.Sprint("a", len(p.Applicants)), Team: team, Choices: Ranking(list...)})
		}
	}
	return p
}

// A large enough bonus for each place makes Weight alone what Size and then Weight is,
// by another way through the solver.
func TestSizeThenWeightIsWeightWithABonus(t *testing.T) {
	const bonus = 10_000
	for seed := range uint64(4) {
		p := courses(200, seed, seed%2 == 1)
		r := solved(t, p, Options{})
		p.Scored = true
		for _, a := range p.Applicants {
			for i, c := range a.Choices {
				a.Choices[i].Score = graph.Weight(bonus + 7 - c.Rank)
			}
		}
		want := solved(t, p, Options{Objectives: []Objective{Weight}})
		if got := r.Weight + bonus*graph.Weight(len(r.Placements)); r.Status != dmatch.Optimal || got != want.Weight {
			t.Errorf("seed %d: %v with %d, want %d", seed, r.Status, got, want.Weight)
		}
	}
}

func TestAGapKeepsTheBoundAndHeedsTheWishes(t *testing.T) {
	for seed := range uint64(3) {
		p := courses(400, seed, true)
		best, r := solved(t, p, Options{}), solved(t, p, Options{Gap: 0.02})
		if !r.Found() || r.Bound < best.Weight || 10*r.Weight < 9*best.Weight {
			t.Errorf("seed %d: %v, weight %d and bound %d, where the best weighs %d", seed, r.Status, r.Weight, r.Bound, best.Weight)
		}
	}
}

func TestThreadsHaveNoEffect(t *testing.T) {
	for seed, objectives := range [][]Objective{nil, {Generous}} {
		p := courses(400, uint64(seed), seed == 0)
		if a, b := solved(t, p, Options{Objectives: objectives, Threads: 1}), solved(t, p, Options{Objectives: objectives, Threads: 3}); !reflect.DeepEqual(a, b) {
			t.Errorf("objectives %v: the results differ", objectives)
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, kind := range []string{"alone", "teams"} {
		for _, second := range []Objective{Weight, Generous, Greedy} {
			b.Run(kind+"/"+second.String(), func(b *testing.B) {
				p := courses(5000, 1, kind == "teams")
				for b.Loop() {
					if r, err := Solve(b.Context(), p, Options{Objectives: []Objective{Size, second}}); err != nil || r.Status != dmatch.Optimal {
						b.Fatal(r.Status, err)
					}
				}
			})
		}
	}
}
