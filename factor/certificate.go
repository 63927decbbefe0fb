package factor

import (
	"bytes"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Certificate proves that a solution is optimal, or that there is none. It is
// linear in the size of the graph, and proves any optimal solution, not only the
// one that it came with. docs/certificate-format.md gives the mathematics, and the
// versioned form that [encoding/json] reads and writes.
type Certificate struct {
	// Size bounds the number of edges. It is set unless the objective is [ByWeight].
	Size *Dual `json:"size,omitempty"`
	// Weight bounds the weight. It is set unless the objective is [BySize], or Size has ties.
	Weight *Dual `json:"weight,omitempty"`
	// Barrier is set, alone, if there is no solution.
	Barrier *Barrier `json:"barrier,omitempty"`
}

// Dual is a solution of the dual linear program, which bounds the total gain of
// every solution from above. An edge gains 1 in a bound on size. In a bound on
// weight it gains its [graph.Weight], negated when minimising, plus Bonus.
//
// All duals are doubled, which makes them integers. Those of the edges follow
// from the rest.
type Dual struct {
	// Bonus is 0 in a bound on weight, unless size comes first, and 1 in a bound on size.
	Bonus int64 `json:"bonus,omitempty"`
	// Vertices and Groups hold the price of a unit of degree. It is positive only
	// where every optimum has the highest allowed degree, and negative only where
	// it has the lowest.
	Vertices []int64 `json:"vertices"`
	Groups   []int64 `json:"groups,omitempty"`
	// OddSets is a forest of nested sets of vertices, the blossoms. Innermost
	// gives each vertex's smallest set, or -1, and is empty if there are no sets.
	OddSets   []OddSet `json:"oddSets,omitempty"`
	Innermost []int32  `json:"innermost,omitempty"`
	Teeth     []Tooth  `json:"teeth,omitempty"`
	// Ties bound the further criteria of [SolveInOrder], in turn. Only the bound on the
	// first criterion has them. After size, the weight is the first of them.
	Ties []Tie `json:"ties,omitempty"`
}

// Tie bounds a criterion among the solutions that meet all the bounds before it.
type Tie struct {
	// Penalty is taken off the gain for each departure from the odd sets of those bounds.
	Penalty int64 `json:"penalty"`
	// Dual is for the instance that those bounds leave, whose edges are the tight ones.
	Dual *Dual `json:"dual"`
}

// OddSet is a set of vertices that parity forbids to be at rest: no solution
// takes exactly the teeth among the edges that leave the set while each vertex
// in it has the degree that its dual favours.
type OddSet struct {
	Parent int32 `json:"parent"` // the smallest set around this one, which comes earlier, or -1
	Dual   int64 `json:"dual"`   // not negative
}

// Tooth marks the end of Edge at Vertex. The edge is a tooth of each odd set
// that holds this end and not the other. Matchings need none.
type Tooth struct {
	Edge   graph.EdgeID `json:"edge"`
	Vertex graph.Vertex `json:"vertex"`
	// Times is 0, unless only so many copies of an edge with a capacity are marked:
	// the first ones if Vertex is the edge's U, and the last ones if it is its V.
	Times int `json:"times,omitempty"`
}

// Barrier proves that there is no solution, by the theorems of Hall, Tutte and
// Lovász. The vertices and groups in Short, at their lowest degrees, and the odd
// components that remain without those in Short and Full, together need more
// edges than there are to be had with those in Full at their highest degrees.
//
// For a perfect matching, Full is a Tutte set: removing it leaves more odd
// components than it has vertices.
type Barrier struct {
	Short       []graph.Vertex `json:"short,omitempty"`
	Full        []graph.Vertex `json:"full,omitempty"`
	ShortGroups []int          `json:"shortGroups,omitempty"` // indices into [graph.Graph.Groups]
	FullGroups  []int          `json:"fullGroups,omitempty"`
}

// The versions of the format. The second adds [Tooth.Times] and [Dual.Ties].
const firstVersion, lastVersion = 1, 2

// version returns the earliest version of the format that can hold c.
func (c Certificate) version() int {
	for _, d := range [...]*Dual{c.Size, c.Weight} {
		if d != nil && (len(d.Ties) > 0 || slices.ContainsFunc(d.Teeth, func(t Tooth) bool { return t.Times != 0 })) {
			return lastVersion
		}
	}
	return firstVersion
}

// certificateFields is a Certificate without its methods.
type certificateFields Certificate

type certificateJSON struct {
	Version int `json:"version"`
	certificateFields
}

// MarshalJSON writes the certificate with the earliest version of the format that can hold it.
func (c Certificate) MarshalJSON() ([]byte, error) {
	return json.Marshal(certificateJSON{c.version(), certificateFields(c)})
}

// UnmarshalJSON reads what [Certificate.MarshalJSON] writes. It refuses other
// versions and unknown fields.
func (c *Certificate) UnmarshalJSON(data []byte) error {
	var read certificateJSON
	decoder := json.NewDecoder(bytes.NewReader(data))
	decoder.DisallowUnknownFields()
	err := decoder.Decode(&read)
	known := firstVersion <= read.Version && read.Version <= lastVersion
	if !known && (err == nil || read.Version != 0) {
		return fmt.Errorf("the certificate has version %d, but only versions %d to %d can be read",
			read.Version, firstVersion, lastVersion)
	}
	if err != nil {
		return fmt.Errorf("reading a certificate: %w", err)
	}
	if needed := Certificate(read.certificateFields).version(); needed > read.Version {
		return fmt.Errorf("the certificate has version %d, but a tie, or a tooth with times, needs version %d", read.Version, needed)
	}
	*c = Certificate(read.certificateFields)
	return nil
}
