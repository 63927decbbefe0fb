package solver

// LEMON is a C++ library. The program lemon/lemon.cc gives it a DIMACS file, and
// is charged the time after reading that.

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gfactor/gfactor/graph"
)

//go:embed lemon/lemon.cc
var lemonSource string

// ErrNoLEMON says that g++ or LEMON's headers are missing.
var ErrNoLEMON = errors.New("LEMON or g++ is not installed")

// BuildLEMON compiles the program for [LEMON] into a folder, and returns its path.
// That needs g++ and LEMON's headers and library.
func BuildLEMON(ctx context.Context, folder string) (string, error) {
	probe := exec.CommandContext(ctx, "g++", "-E", "-x", "c++", "-")
	probe.Stdin = strings.NewReader("#include <lemon/config.h>\n")
	if probe.Run() != nil {
		return "", ErrNoLEMON
	}
	program := filepath.Join(folder, "lemon")
	cmd := exec.CommandContext(ctx, "g++", "-O3", "-march=native", "-std=c++17", "-w", "-x", "c++", "-", "-o", program, "-llemon")
	cmd.Stdin = strings.NewReader(lemonSource)
	if output, err := cmd.CombinedOutput(); err != nil {
		first, _, _ := strings.Cut(string(output), "\n")
		return "", fmt.Errorf("g++: %w: %s", err, first)
	}
	return program, nil
}

// Method is the algorithm of LEMON's that solves an instance.
type Method string

// The methods.
const (
	NoMethod Method = ""         // the instance is not one for LEMON
	Matching Method = "matching" // blossoms, on a copy of each vertex for each unit of degree
	Flow     Method = "flow"     // the network simplex
	// Transport is the network simplex on a file in which each edge has its capacity after
	// its weight. It is not charged for building LEMON's graph.
	Transport Method = "transport"
)

// MethodFor returns the best method for g.
func MethodFor(g *graph.Graph) Method {
	unfit := func(d graph.Domain) bool {
		return d.IsEmpty() || d.Max() == graph.Unbounded || d.HasGaps() && d != graph.Quota(2, 2)
	}
	isLoop := func(e graph.Edge) bool { return e.U == e.V }
	if g.Decimals > 0 || len(g.Groups) > 0 || slices.ContainsFunc(g.Domains, unfit) || slices.ContainsFunc(g.Edges, isLoop) {
		return NoMethod
	}
	isSource := make([]bool, g.Order())
	for _, e := range g.Edges {
		isSource[e.U] = true
	}
	if slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return isSource[e.V] }) ||
		slices.ContainsFunc(g.Domains, func(d graph.Domain) bool { return d.Min() > 0 || d.HasGaps() }) {
		return Matching
	}
	return Flow
}

// LEMON solves a DIMACS file with the program that [BuildLEMON] made. It has no
// time limit but ctx's deadline, and gives no edges.
func LEMON(ctx context.Context, program string, method Method, instance string) (Outcome, error) {
	p, err := execute(ctx, program, string(method), instance)
	if err != nil {
		return Outcome{}, err
	}
	return p.outcome("LEMON", parseLEMON)
}

func parseLEMON(o *Outcome, line string) error {
	var status, weight, bound string
	var seconds float64
	if _, err := fmt.Sscan(line, &status, &weight, &bound, &seconds); err != nil {
		return errNoVerdict
	}
	o.charge(seconds, 100*time.Microsecond)
	if status == "infeasible" {
		o.proveInfeasible()
		return nil
	}
	optimum, err := strconv.ParseFloat(weight, 64)
	o.proveOptimal(optimum)
	return err
}
