package dmatch

import (
	"bytes"
	"encoding/json"
	"fmt"

	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// certificateVersion is that of the JSON form.
const certificateVersion = 1

// Certificate proves that a solution is optimal, or that an instance has none,
// to someone who does not trust the solver: see [Certificate.Check]. It is kept
// as versioned JSON, which docs/certificates.md describes.
type Certificate struct{ file certificateFile }

type certificateFile struct {
	Version    int  `json:"version"`
	Infeasible bool `json:"infeasible"`
	Minimize   bool `json:"minimize"`
	// Steps are the rows that leave their free edges no choice, in order. A row
	// is a vertex, or the number of vertices plus a group's index.
	Steps []int `json:"steps"`
	// Parts hold all free edges or, for infeasibility, one refutation. If the
	// steps alone leave a row that cannot be met, there are none.
	Parts []certifiedPart `json:"parts"`
}

// certifiedPart is a union of components, with its proof. Without Vertices it is
// the whole instance, as it stands.
type certifiedPart struct {
	Vertices []graph.Vertex      `json:"vertices,omitempty"`
	Groups   []int               `json:"groups,omitempty"`
	Proof    *factor.Certificate `json:"proof"`
}

// Status returns what c claims: [Optimal] or [Infeasible]. A nil or zero
// certificate claims nothing, and gives [Unknown].
func (c *Certificate) Status() Status {
	switch {
	case c == nil || c.file.Version == 0:
		return Unknown
	case c.file.Infeasible:
		return Infeasible
	}
	return Optimal
}

// Minimize reports whether the optimum that c claims is the least weight.
func (c *Certificate) Minimize() bool { return c != nil && c.file.Minimize }

// MarshalJSON writes c in the form that [Certificate.UnmarshalJSON] reads.
func (c Certificate) MarshalJSON() ([]byte, error) { return json.Marshal(c.file) }

// UnmarshalJSON reads a certificate of this version. It refuses unknown fields.
func (c *Certificate) UnmarshalJSON(data []byte) error {
	var file certificateFile
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&file)
	switch {
	case file.Version > certificateVersion:
		return fmt.Errorf("the certificate has version %d, but only version %d is known", file.Version, certificateVersion)
	case err != nil && file.Steps != nil:
		return err
	case file.Version < 1 || file.Steps == nil || file.Parts == nil:
		return fmt.Errorf("not a certificate: it needs the fields %q, %q and %q", "version", "steps", "parts")
	}
	c.file = file
	return nil
}

// certificate returns the proof of a status, or nil if there is none.
func (s *solver) certificate(status Status) *Certificate {
	file := certificateFile{certificateVersion, status == Infeasible, s.inst.Minimize, []int{}, []certifiedPart{}}
	if !file.Infeasible && (status != Optimal || len(s.inst.Tiebreaks) > 0) {
		return nil
	}
	if s.residual != nil {
		for _, row := range s.residual.Steps {
			file.Steps = append(file.Steps, int(row))
		}
		if s.residual.Failed != presolve.NoRow {
			return &Certificate{file}
		}
	}
	for _, t := range s.tasks {
		part := certifiedPart{t.Vertices, t.Groups, t.proof}
		switch {
		case file.Infeasible && t.infeasible() && t.proof != nil:
			file.Parts = append(file.Parts, part)
			return &Certificate{file}
		case !file.Infeasible && t.proof == nil:
			return nil
		case !file.Infeasible:
			file.Parts = append(file.Parts, part)
		}
	}
	if file.Infeasible {
		return nil
	}
	return &Certificate{file}
}
