package flow

// A guess at the prices, for networks in which many arcs end up full.
//
// Each full arc costs the simplex method a pivot, unless the starting prices fill it. A sweep
// puts every arc at the bound that the prices favour, and then moves each price against its
// node's excess. A node's step grows while its excess keeps its sign, and halves when that
// changes, so only signs matter and nodes of any size settle alike. Any guess is a valid start.
//
// Source: Riedmiller and Braun's resilient propagation, on the dual of the circulation.

import (
	"cmp"
	"context"
	"slices"
)

const (
	sweeps = 20
	// sampledGains is how many gains set the first step. Their median ignores outliers.
	sampledGains = 101
)

// EstimatePrices returns starting prices for [Circulate], in a few passes over the arcs, of which
// there must be some. It returns early if ctx ends.
func EstimatePrices(ctx context.Context, nodes int, arcs []Arc) []int64 {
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
