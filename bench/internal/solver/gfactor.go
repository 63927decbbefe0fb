package solver

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// Gfactor runs "program solve" on an instance file, with further flags. It is
// charged the whole process, reading and writing included.
func Gfactor(ctx context.Context, program, instance string, limit time.Duration, flags ...string) (Outcome, error) {
	p, err := execute(ctx, program, slices.Concat([]string{"solve", instance, "--format", "json", "--time-limit", limit.String()}, flags)...)
	if err != nil {
		return Outcome{}, err
	}
	return p.outcome("gfactor", parseGfactor)
}

func parseGfactor(o *Outcome, output string) error {
	// A null leaves its field as it is.
	result := struct {
		Status        string
		Weight, Bound float64
		Edges         []struct{ ID graph.EdgeID }
	}{Weight: o.Weight, Bound: o.Bound}
	if err := json.Unmarshal([]byte(output), &result); err != nil {
		return fmt.Errorf("the result is not readable: %w", err)
	}
	o.Weight, o.Bound = result.Weight, result.Bound
	switch result.Status {
	case "unknown":
		return nil
	case "infeasible":
		o.proveInfeasible()
		return nil
	case "feasible":
		o.Status = dmatch.Feasible
	case "optimal":
		o.Status = dmatch.Optimal
	default:
		return fmt.Errorf("the status is %q", result.Status)
	}
	o.Edges = make([]graph.EdgeID, len(result.Edges))
	for i, e := range result.Edges {
		o.Edges[i] = e.ID
	}
	return nil
}
