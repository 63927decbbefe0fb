package bipartite

import (
	"errors"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

func TestScoresWithoutScoredAreNamed(t *testing.T) {
	p := &Problem{Posts: []Post{{Max: 1}}, Applicants: []Applicant{{Choices: []Choice{{Score: 5}}}}}
	if _, err := Solve(t.Context(), p, Options{}); !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), "Problem.Scored") {
		t.Error(err)
	}
}
