package cli

// An allocation's certificate, and the files beside it that verify needs.

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/cli/result"
)

const notCertified = ": not written: the proof was not finished within the limits; raise --time-limit or --memory-limit"

// tiebreaksVersion is that of the file of tiebreaks.
const tiebreaksVersion = 1

type tiebreaksFile struct {
	Version int `json:"version"`
	// Weights says what the instance's own weights stand for.
	Weights   string     `json:"weights"`
	Tiebreaks []tiebreak `json:"tiebreaks"`
}

type tiebreak struct {
	Name    string         `json:"name"`
	Weights []graph.Weight `json:"weights"`
}

// besideProof returns the paths of the instance, the solution and the tiebreaks.
func besideProof(path string) (instance, solution, tiebreaks string) {
	stem := strings.TrimSuffix(path, filepath.Ext(path))
	return stem + ".instance.json", stem + ".solution.json", stem + ".tiebreaks.json"
}

// CheckProof returns an error unless [Env.WriteProof] can write to path, if that is set.
func (o Output) CheckProof(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	if isStandard(path) {
		return ExitUsage.Errorf("--certificate needs the name of a file, since others are written beside it")
	}
	instance, solution, tiebreaks := besideProof(path)
	for _, name := range []string{path, instance, solution, tiebreaks} {
		if err := o.CheckBeside(name, inputs...); err != nil {
			return err
		}
	}
	return nil
}

// WriteProof writes an allocation's certificate and what it is about, if path is set, or
// tells why there is none.
func (e *Env) WriteProof(path string, sol bipartite.Solution) error {
	if path == "" {
		return nil
	}
	proof := sol.Proof
	if proof == nil {
		e.tell(path + notCertified)
		return nil
	}
	res := result.Result{Instance: proof.Instance, Solution: dmatch.Solution{Status: sol.Status, Edges: proof.Edges, Algorithm: sol.Algorithm}}
	for _, id := range proof.Edges {
		res.Solution.Weight += proof.Instance.Graph.Edges[id].Weight
	}
	res.Solution.Bound = res.Solution.Weight
	file := tiebreaksFile{tiebreaksVersion, proof.Objectives[0], []tiebreak{}}
	for i, weights := range proof.Instance.Tiebreaks {
		file.Tiebreaks = append(file.Tiebreaks, tiebreak{proof.Objectives[i+1], weights})
	}
	instance, solution, tiebreaks := besideProof(path)
	err := errors.Join(
		e.Write(instance, func(w io.Writer) error {
			_, err := graphio.Write(w, proof.Instance.Graph, graphio.JSON, graphio.WriteOptions{})
			return err
		}),
		e.Write(solution, res.WriteJSON),
		e.Write(tiebreaks, func(w io.Writer) error { return json.NewEncoder(w).Encode(file) }),
		e.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(proof.Certificate) }),
	)
	if err == nil {
		e.Notef("to check the proof: gfactor verify %s %s --no-simple --tiebreaks %s --certificate %s", instance, solution, tiebreaks, path)
	}
	return err
}

// ReadTiebreaks reads further objectives for the edges of g, or none if path is empty.
func (l Limits) ReadTiebreaks(env *Env, path string, g *graph.Graph) (tiebreaks [][]graph.Weight, err error) {
	if path == "" {
		return nil, nil
	}
	err = l.Parse(env, path, func(data []byte) error {
		var file tiebreaksFile
		err := result.ParseJSON(data, &file)
		switch {
		case file.Version > tiebreaksVersion:
			return fmt.Errorf("the tiebreaks have version %d, but only version %d is known", file.Version, tiebreaksVersion)
		case err != nil:
			return err
		case file.Version < 1 || file.Tiebreaks == nil:
			return fmt.Errorf("not a file of tiebreaks: it needs the fields %q and %q", "version", "tiebreaks")
		}
		for i, t := range file.Tiebreaks {
			if len(t.Weights) != len(g.Edges) {
				return fmt.Errorf("tiebreak %d has %d weights, but the instance has %d edges", i+1, len(t.Weights), len(g.Edges))
			}
			tiebreaks = append(tiebreaks, t.Weights)
		}
		return nil
	})
	return tiebreaks, err
}
