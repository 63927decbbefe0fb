package dmatch

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/cases"
	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// certificateVersion is the latest of the JSON form.
const certificateVersion = 3

// Certificate proves that a solution is optimal, that an instance has none, or that none
// beats a bound, to someone who does not trust the solver: see [Certificate.Check]. It
// is kept as versioned JSON, which docs/certificate-format.md describes.
type Certificate struct{ file certificateFile }

type certificateFile struct {
	Version    int  `json:"version"`
	Infeasible bool `json:"infeasible"`
	Minimize   bool `json:"minimize"`
	// Objectives are set unless they are the weight alone. A bound is of just one.
	Objectives []Objective `json:"objectives,omitempty"`
	// Capacities says that the instance has some, which earlier readers would ignore.
	Capacities bool `json:"capacities,omitempty"`
	// Bound is set if the claim is only that no solution is beyond this weight or size.
	Bound *graph.Weight `json:"bound,omitempty"`
	// Tiebreaks is the number of further objectives in which an optimum is proved.
	Tiebreaks int `json:"tiebreaks,omitempty"`
	// Steps are the rows that leave their free edges no choice, in order. A row
	// is a vertex, or the number of vertices plus a group's index.
	Steps []int `json:"steps"`
	// Parts hold all free edges or, for infeasibility, one refutation. If the
	// steps alone leave a row that cannot be met, there are none.
	Parts []certifiedPart `json:"parts"`
	// Bottleneck goes with an optimum in that objective, unless the solution is empty.
	Bottleneck *bottleneckProof `json:"bottleneck,omitempty"`
}

// bottleneckProof shows that the worst edge cannot be bettered. Among the solutions that are
// best in the earlier objectives, its own has the fewest uses of edges as bad, and still has one.
type bottleneckProof struct {
	Edges []graph.EdgeID  `json:"edges"`
	Times []int           `json:"times,omitempty"`
	Steps []int           `json:"steps"`
	Parts []certifiedPart `json:"parts"`
}

// certifiedPart is a union of components, with a proof of the factor engine, a
// derivation or cases. Without Vertices it is the whole instance, as it stands.
type certifiedPart struct {
	Vertices []graph.Vertex      `json:"vertices,omitempty"`
	Groups   []int               `json:"groups,omitempty"`
	Proof    *factor.Certificate `json:"proof,omitempty"`
	// Ties go with Proof, one for each tiebreak, unless that covers them itself. They are
	// only read.
	Ties       []tieProof   `json:"ties,omitempty"`
	Derivation []proof.Step `json:"derivation,omitempty"`
	Cases      []cases.Step `json:"cases,omitempty"`
	// Kept goes with Cases, and lists the only groups that their relaxations have.
	Kept *[]int `json:"kept,omitempty"`
	// In a certificate of a bound, Edges are the solution that Proof shows to be optimal,
	// and Bound is the weight that Derivation or Cases show none to be beyond.
	Edges []graph.EdgeID `json:"edges,omitempty"`
	Times []int          `json:"times,omitempty"`
	Bound graph.Weight   `json:"bound,omitempty"`
}

func (p *certifiedPart) choice() choice { return choice{Edges: p.Edges, Times: p.Times} }

// tieProof shows that a solution is optimal for a tiebreak plus Scale times the weights of
// the proof before. Solutions that tie so far agree in the latter.
type tieProof struct {
	Scale graph.Weight        `json:"scale"`
	Proof *factor.Certificate `json:"proof"`
}

// neededVersion returns the earliest version that can hold f.
func (f *certificateFile) neededVersion() int {
	isOfThird := func(p certifiedPart) bool {
		inOrder := f.Tiebreaks > 0 && p.Derivation == nil && p.Ties == nil
		return inOrder || p.Kept != nil || p.Times != nil || slices.ContainsFunc(p.Cases, isCaseOfThird)
	}
	if f.Objectives != nil || f.Capacities || f.Bottleneck != nil || slices.ContainsFunc(f.Parts, isOfThird) {
		return 3
	}
	isNew := func(p certifiedPart) bool {
		return p.Ties != nil || p.Derivation != nil || p.Cases != nil || p.Edges != nil || p.Bound != 0
	}
	if f.Bound != nil || f.Tiebreaks != 0 || slices.ContainsFunc(f.Parts, isNew) {
		return 2
	}
	return 1
}

func isCaseOfThird(c cases.Step) bool { return c.Times != nil || c.Unmet != nil }

// Status returns what c claims: [Optimal], [Infeasible], or [Feasible] if it claims only
// a [Certificate.Bound]. A nil or zero certificate claims nothing, and gives [Unknown].
func (c *Certificate) Status() Status {
	switch {
	case c == nil || c.file.Version == 0:
		return Unknown
	case c.file.Infeasible:
		return Infeasible
	case c.file.Bound != nil:
		return Feasible
	}
	return Optimal
}

// Bound returns the weight that c claims no solution to beat, if that is all that it
// claims. It is a size if [Certificate.Objectives] says so. [Certificate.CheckBound] confirms it.
func (c *Certificate) Bound() (bound graph.Weight, ok bool) {
	if c.Status() != Feasible {
		return 0, false
	}
	return *c.file.Bound, true
}

// Minimize reports whether the optimum that c claims is the least weight.
func (c *Certificate) Minimize() bool { return c != nil && c.file.Minimize }

// Objectives returns those in which c claims an optimum, or the one that it bounds. There is
// at least one.
func (c *Certificate) Objectives() []Objective {
	if c == nil {
		return Instance{}.order()
	}
	return slices.Clone(Instance{Objectives: c.file.Objectives}.order())
}

// MarshalJSON writes c in the form that [Certificate.UnmarshalJSON] reads.
func (c Certificate) MarshalJSON() ([]byte, error) { return json.Marshal(c.file) }

// UnmarshalJSON reads a certificate of version 1 to 3. It refuses unknown fields.
func (c *Certificate) UnmarshalJSON(data []byte) error {
	var file certificateFile
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&file)
	switch {
	case file.Version > certificateVersion:
		return fmt.Errorf("the certificate has version %d, but the latest that is known is %d", file.Version, certificateVersion)
	case err != nil && file.Steps != nil:
		return err
	case file.Version < 1 || file.Steps == nil || file.Parts == nil:
		return fmt.Errorf("not a certificate: it needs the fields %q, %q and %q", "version", "steps", "parts")
	case file.Version < file.neededVersion():
		return fmt.Errorf("the certificate has version %d, but fields of version %d", file.Version, file.neededVersion())
	}
	c.file = file
	return nil
}
