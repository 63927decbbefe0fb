package crosscheck

import (
	"bytes"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/gfactor/gfactor/bench/internal/solver"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/outside"
)

var (
	rounds   = flag.Int("rounds", 2, "instances of each family")
	vertices = flag.Int("vertices", 120, "about the most vertices of an instance")
	seed     = flag.Uint64("seed", 1, "seed of the instances")
	limit    = flag.Duration("limit", 2*time.Second, "time for each solver on each instance; then bounds are compared")
	keep     = flag.String("keep", "", "folder to leave each instance in, as JSON and LP")
)

const (
	fewestVertices = 40
	edgesPerVertex = 12      // at most, which keeps the complete graphs small
	tableMemory    = 4 << 20 // lets the DP run where it takes moments
)

// trial is one instance of the cross-check.
type trial struct {
	name string
	dmatch.Instance
	variation
	// model has the same solutions, and one objective that is maximised.
	model *graph.Graph
	// scale is what a unit of the instance's weight counts in the model. All the
	// tiebreaks together count less.
	scale graph.Weight
}

// trials returns the instances. Each family goes through the variations in turn.
func trials() []trial {
	count, most := *rounds, *vertices
	if testing.Short() {
		count, most = 1, fewestVertices
	}
	var all []trial
	for round := range count {
		for i, family := range generate.Families() {
			rng := rand.New(rand.NewPCG(*seed, uint64(len(all))))
			order := fewestVertices * math.Pow(float64(most)/fewestVertices, rng.Float64())
			size := sizeFor(family.Name, int(order))
			c := trial{variation: variations[(uint64(i+round)+*seed)%uint64(len(variations))]}
			c.name = fmt.Sprintf("%s-%d-%s-%d", family.Name, size, c.variation.name, round)
			c.Graph = generate.Must(family.Name, size, rng.Uint64())
			c.apply(rng, &c.Instance)
			c.fold()
			all = append(all, c)
		}
	}
	return all
}

// sizeFor returns a size that gives about so many vertices, or too many edges.
func sizeFor(family string, order int) int {
	for size := 2; ; size += 1 + size/8 {
		if g := generate.Must(family, size, 0); g.Order() >= order || len(g.Edges) >= edgesPerVertex*order {
			return size
		}
	}
}

func (c *trial) sign() graph.Weight {
	if c.Minimize {
		return -1
	}
	return 1
}

// fold makes the model. There is at most one tiebreak, without negative weights.
func (c *trial) fold() {
	model, tiebreak := *c.Graph, slices.Concat(c.Tiebreaks...)
	c.model, c.scale, model.Edges = &model, 1, slices.Clone(model.Edges)
	model.Decimals = 0 // CBC overlooks a gain of a millionth
	for _, w := range tiebreak {
		c.scale += w
	}
	for id := range model.Edges {
		model.Edges[id].Weight *= c.sign() * c.scale
	}
	for id, w := range tiebreak {
		model.Edges[id].Weight += c.sign() * w
	}
}

// solve returns an engine's verified outcome in terms of the model, if it applies.
func (c *trial) solve(t *testing.T, engine dmatch.Algorithm) (o solver.Outcome, applies bool) {
	opts := dmatch.Options{Algorithm: engine, SearchLimit: *limit, Seed: *seed}
	if engine == dmatch.Treewidth {
		opts.MemoryLimit = tableMemory
	}
	start := time.Now()
	sol, err := dmatch.Solve(t.Context(), c.Instance, opts)
	if errors.Is(err, errors.ErrUnsupported) && engine != dmatch.Auto && engine != dmatch.Search {
		return o, false
	} else if err != nil {
		t.Fatalf("%v: %v", engine, err)
	}
	o = solver.Outcome{Solver: engine.String(), Status: sol.Status, Weight: math.Inf(-1), Time: time.Since(start)}
	o.Bound = c.model.Float(c.sign()*sol.Bound*c.scale + c.scale - 1)
	if sol.Found() {
		weight := sol.Weight * c.scale
		for _, tiebreak := range c.Tiebreaks {
			for _, id := range sol.Edges {
				weight += tiebreak[id]
			}
		}
		o.Weight, o.Edges = c.model.Float(c.sign()*weight), append([]graph.EdgeID{}, sol.Edges...)
	}
	if o.Proved() {
		o.Bound = o.Weight
	}
	if err := o.Verify(c.model); err != nil {
		t.Fatal(err)
	}
	return o, true
}

// save writes the model in a format, and returns the path.
func (c *trial) save(t *testing.T, f graphio.Format) string {
	var content bytes.Buffer
	_, err := graphio.Write(&content, c.model, f, graphio.WriteOptions{})
	path := filepath.Join(cmp.Or(*keep, t.TempDir()), c.name+"."+string(f))
	err = cmp.Or(err, os.WriteFile(path, content.Bytes(), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// askCBC returns CBC's outcome, which has lost its solution if that is false. A
// false claim of CBC's on ordinary weights points at the LP file, and fails the test.
func (c *trial) askCBC(t *testing.T, ours []solver.Outcome) solver.Outcome {
	// Without preprocessing, CBC solves the program as it was written.
	theirs, err := solver.CBC(t.Context(), c.save(t, graphio.LP), *limit, "preprocess", "off")
	err = cmp.Or(err, theirs.Verify(c.model))
	if err != nil {
		theirs.Status, theirs.Weight = dmatch.Unknown, math.Inf(-1)
	}
	for _, o := range ours {
		err = cmp.Or(err, o.Refutes(theirs))
	}
	if err != nil && c.inexact {
		t.Log("excused:", err)
	} else if err != nil {
		t.Error(err)
	}
	return theirs
}

// check fails if any solver's solution refutes an engine, and returns the outcomes.
func (c *trial) check(t *testing.T, withCBC bool) []solver.Outcome {
	if *keep != "" {
		c.save(t, graphio.JSON)
	}
	var ours []solver.Outcome
	for _, engine := range []dmatch.Algorithm{dmatch.Auto, dmatch.Factor, dmatch.Treewidth, dmatch.Search, dmatch.Greedy} {
		if o, applies := c.solve(t, engine); applies {
			ours = append(ours, o)
		}
	}
	all := ours
	if withCBC {
		all = append(all, c.askCBC(t, ours))
	}
	for _, witness := range all {
		t.Logf("%s: %v, %.15g to %.15g, %.3f s, %.3f s of CPU", witness.Solver, witness.Status, witness.Weight, witness.Bound, witness.Time.Seconds(), witness.CPU.Seconds())
		for _, o := range ours {
			if err := witness.Refutes(o); err != nil {
				t.Error(err)
			}
		}
	}
	return all
}

func TestEnginesAgreeWithEachOtherAndCBC(t *testing.T) {
	_, missing := exec.LookPath("cbc")
	withCBC := missing == nil && !testing.Short()
	all, ran, proved := trials(), 0, map[string]int{}
	for _, c := range all {
		t.Run(c.name, func(t *testing.T) {
			ran++
			for _, o := range c.check(t, withCBC) {
				if o.Proved() {
					proved[o.Solver]++
				}
			}
		})
	}
	t.Logf("of %d instances, each solver settled: %v", ran, proved)
	// Bounds alone would agree with almost anything.
	for name, share := range map[string]float64{"auto": 0.5, "search": 0.5, "CBC": 0.5, "factor": 0.1, "treewidth": 0.1} {
		if ran == len(all) && float64(proved[name]) < share*float64(ran) && (name != "CBC" || withCBC) {
			t.Errorf("%s settled too few instances to be checked", name)
		}
	}
	if missing != nil {
		outside.Missing(t, "CBC") // the engines were held only against each other
	}
}
