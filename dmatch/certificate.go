package dmatch

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// certificateVersion is the latest of the JSON form.
const certificateVersion = 2

// Certificate proves that a solution is optimal, that an instance has none, or that none
// beats a bound, to someone who does not trust the solver: see [Certificate.Check]. It
// is kept as versioned JSON, which docs/certificate-format.md describes.
type Certificate struct{ file certificateFile }

type certificateFile struct {
	Version    int  `json:"version"`
	Infeasible bool `json:"infeasible"`
	Minimize   bool `json:"minimize"`
	// Bound is set if the claim is only that no solution is beyond this weight.
	Bound *graph.Weight `json:"bound,omitempty"`
	// Tiebreaks is the number of further objectives in which an optimum is proved.
	Tiebreaks int `json:"tiebreaks,omitempty"`
	// Steps are the rows that leave their free edges no choice, in order. A row
	// is a vertex, or the number of vertices plus a group's index.
	Steps []int `json:"steps"`
	// Parts hold all free edges or, for infeasibility, one refutation. If the
	// steps alone leave a row that cannot be met, there are none.
	Parts []certifiedPart `json:"parts"`
}

// certifiedPart is a union of components, with a proof of the factor engine, a
// derivation or cases. Without Vertices it is the whole instance, as it stands.
type certifiedPart struct {
	Vertices []graph.Vertex      `json:"vertices,omitempty"`
	Groups   []int               `json:"groups,omitempty"`
	Proof    *factor.Certificate `json:"proof,omitempty"`
	// Ties go with Proof, one for each tiebreak.
	Ties       []tieProof   `json:"ties,omitempty"`
	Derivation []proof.Step `json:"derivation,omitempty"`
	Cases      []factorCase `json:"cases,omitempty"`
	// In a certificate of a bound, Edges are the solution that Proof shows to be optimal,
	// and Bound is the weight that Derivation or Cases show none to be beyond.
	Edges []graph.EdgeID `json:"edges,omitempty"`
	Bound graph.Weight   `json:"bound,omitempty"`
}

// tieProof shows that a solution is optimal for a tiebreak plus Scale times the weights of
// the proof before. Solutions that tie so far agree in the latter.
type tieProof struct {
	Scale graph.Weight        `json:"scale"`
	Proof *factor.Certificate `json:"proof"`
}

// neededVersion returns the earliest version that can hold f.
func (f *certificateFile) neededVersion() int {
	isNew := func(p certifiedPart) bool {
		return p.Ties != nil || p.Derivation != nil || p.Cases != nil || p.Edges != nil || p.Bound != 0
	}
	if f.Bound != nil || f.Tiebreaks != 0 || slices.ContainsFunc(f.Parts, isNew) {
		return 2
	}
	return 1
}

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
// claims. [Certificate.CheckBound] confirms it.
func (c *Certificate) Bound() (bound graph.Weight, ok bool) {
	if c.Status() != Feasible {
		return 0, false
	}
	return *c.file.Bound, true
}

// Minimize reports whether the optimum that c claims is the least weight.
func (c *Certificate) Minimize() bool { return c != nil && c.file.Minimize }

// MarshalJSON writes c in the form that [Certificate.UnmarshalJSON] reads.
func (c Certificate) MarshalJSON() ([]byte, error) { return json.Marshal(c.file) }

// UnmarshalJSON reads a certificate of version 1 or 2. It refuses unknown fields.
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
