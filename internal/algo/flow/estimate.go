package flow

// A guess at the prices, for networks in which many arcs end up full.
//
// Each full arc costs the simplex method a pivot, unless the starting prices fill it. A sweep
// puts every arc at the bound that the prices favour, and then moves each price against its
// node's excess. A node's step grows while its excess keeps its sign, and halves when that
// changes, so only signs matter and nodes of any size settle alike. Any guess is a valid start.
//
// Arcs that tie would fill and empty all together, so small gains get a fraction added as noise.
//
// Source: Riedmiller and Braun's resilient propagation, on the dual of the circulation.

import (
	"cmp"
	"context"
	"slices"
)

const (
	sweeps = 20
	// Gains get so many binary places, and the noise stays below 2^-noiseShift.
	fractionBits, noiseShift = 16, 1
	// sampledGains is how many gains set the first step. Their median ignores outliers.
	sampledGains = 101
)

// estimate returns starting prices, and turns the arcs that they fill. There must be some arcs.
// It cuts its work short if ctx ends.
func estimate(ctx context.Context, nodes int, arcs []Arc) []int64 {
	fraction := fractionBits
	if slices.ContainsFunc(arcs, func(a Arc) bool { return max(a.Gain, -a.Gain) >= maxStart>>(fractionBits+1) }) {
		fraction = 0
	}
	for i := range arcs {
		mixed := uint64(i) * golden
		mixed = (mixed ^ mixed>>32) * golden
		arcs[i].Gain = arcs[i].Gain<<fraction + int64(mixed>>(64-fraction)>>noiseShift)
	}
	prices := descend(ctx, nodes, arcs)
	for i := range arcs {
		a := &arcs[i]
		full := a.Gain+prices[a.To]-prices[a.From] > 0
		a.Gain >>= fraction
		if full {
			a.turn()
		}
	}
	for v := range prices {
		prices[v] = (prices[v] + 1<<fraction>>1) >> fraction
	}
	return prices
}

// descend returns the prices after all sweeps.
func descend(ctx context.Context, nodes int, arcs []Arc) []int64 {
	var sample [sampledGains]int64
	for i := range sample {
		gain := arcs[uint64(i)*golden>>32*uint64(len(arcs))>>32].Gain
		sample[i] = max(gain, -gain)
	}
	slices.Sort(sample[:])
	prices, excess := make([]int64, nodes), make([]int64, nodes)
	steps := slices.Repeat([]int64{1 + sample[sampledGains/2]/4}, nodes)
	signs := make([]int64, nodes) // of each node's excess in the sweep before
	for sweep := 0; sweep < sweeps && ctx.Err() == nil; sweep++ {
		sumExcess(arcs, prices, excess)
		for v := 1; v < nodes; v++ {
			sign := int64(cmp.Compare(excess[v], 0))
			switch sign * signs[v] {
			case 1:
				steps[v] += steps[v] / 5
			case -1:
				steps[v] -= steps[v] / 2
			}
			prices[v], signs[v] = max(-maxStart, min(prices[v]-sign*steps[v], maxStart)), sign
		}
	}
	return prices
}

// sumExcess sets the excess of each node when every arc is at the bound that the prices favour.
func sumExcess(arcs []Arc, prices, excess []int64) {
	clear(excess)
	for i := range arcs {
		a := &arcs[i]
		gainful := (prices[a.From] - prices[a.To] - a.Gain) >> 63 // a mask, as a branch would be a toss-up
		units := int64(a.Lo) + int64(a.Hi-a.Lo)&gainful
		excess[a.From] -= units
		excess[a.To] += units
	}
}
