package dot

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/awalterschulze/gographviz/ast"

	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// nameAttribute holds, percent-encoded, a name that cannot be a DOT ID.
const nameAttribute = "gfactor_name"

// madeAttribute marks a drawing whose positions are no part of its instance.
const madeAttribute = "gfactor_layout"

// blank marks an attribute that is set to "", which undoes a default.
const blank = "\x00"

// attributes are those that mean something to us. An empty field is not set.
// Once made, they are shared and never changed.
type attributes struct {
	quota                      input.Quota
	utility, weight, key, name string
	position                   string
	further                    []string // by the reader's column, up to the last that is set
	line                       int      // of the latest
}

// over returns a laid over below. Either may be nil.
func (a *attributes) over(below *attributes) *attributes {
	if a == nil || below == nil {
		return cmp.Or(a, below)
	}
	top, q := a.quota, below.quota
	return &attributes{
		quota: input.Quota{
			Lower: cmp.Or(top.Lower, q.Lower), Upper: cmp.Or(top.Upper, q.Upper),
			Required: cmp.Or(top.Required, q.Required), Domain: cmp.Or(top.Domain, q.Domain),
		},
		utility: cmp.Or(a.utility, below.utility), weight: cmp.Or(a.weight, below.weight), line: a.line,
		position: cmp.Or(a.position, below.position), further: overlay(a.further, below.further),
	}
}

// overlay returns the values of top, and those of below where top has none.
func overlay(top, below []string) []string {
	if top == nil {
		return below
	}
	both := make([]string, max(len(top), len(below)))
	copy(both, below)
	for i, value := range top {
		both[i] = cmp.Or(value, both[i])
	}
	return both
}

// inColumn returns the value for one of the reader's columns, or "". a may be nil.
func (a *attributes) inColumn(i int) string {
	if a == nil || i >= len(a.further) {
		return ""
	}
	return strings.TrimPrefix(a.further[i], blank)
}

// setFurther gives a value to each of the columns that has the name.
func (a *attributes) setFurther(columns []*input.Column, name, value string) {
	a.further = append(a.further, make([]string, len(columns)-len(a.further))...)
	for i, c := range columns {
		if c.Name == name {
			a.further[i] = value
		}
	}
}

func stated(value string) bool { return value != "" && value != blank }

// statedQuota returns the quota without its blanks. a may be nil.
func (a *attributes) statedQuota() input.Quota {
	if a == nil {
		return input.Quota{}
	}
	q := a.quota
	for _, field := range [...]*string{&q.Lower, &q.Upper, &q.Required, &q.Domain} {
		*field = strings.TrimPrefix(*field, blank)
	}
	return q
}

// owner is what an attribute list belongs to.
type owner int

const (
	ofVertex owner = iota
	ofEdge
	ofGraph
)

// attributeUse is an attribute that means nothing to us where it stands.
type attributeUse struct {
	name  string
	owner owner
}

// term returns the word that an ID of the current piece stands for.
func (r *reader) term(id ast.ID) (index int, t term) {
	index, err := strconv.Atoi(string(id))
	if err != nil { // gographviz gives an attribute without a value the value true
		return 0, term{text: string(id)}
	}
	return index, r.pieces.terms[index]
}

// attributes picks ours from a list, and returns nil if it has none.
func (r *reader) attributes(lists ast.AttrList, of owner) *attributes {
	var a attributes
	for _, list := range lists {
		for _, attr := range list {
			_, name := r.term(attr.Field)
			_, value := r.term(attr.Value)
			if of == ofEdge && r.Claims(name.text) {
				a.setFurther(r.Columns, name.text, cmp.Or(value.text, blank))
				a.line = name.line
				if name.text != r.weight {
					continue
				}
			}
			if field := a.field(name.text, of, r.weight); field != nil {
				*field, a.line = cmp.Or(value.text, blank), name.line
			} else if of == ofGraph && name.text == madeAttribute {
				r.madeLayout = true
			} else if of == ofEdge && slices.Contains(weightSynonyms, name.text) {
				if value.text != "" && numberLength(value.text, true) == len(value.text) {
					r.numeric = cmp.Or(r.numeric, name.text)
				}
			} else {
				r.checkUnknown(attributeUse{name.text, of}, name.line)
			}
		}
	}
	if a.line == 0 {
		return nil
	}
	// A domain replaces earlier lower and upper quotas, and the other way round.
	if q := &a.quota; stated(q.Domain) {
		q.Lower, q.Upper = cmp.Or(q.Lower, blank), cmp.Or(q.Upper, blank)
	} else if stated(q.Lower) || stated(q.Upper) {
		q.Domain = blank
	}
	return new(a)
}

// weightSynonyms are the attributes in which people write a weight.
var weightSynonyms = []string{"label", "cost", "score", "value", "profit", "distance", "length", "w"}

// field returns where an attribute goes, or nil. weight is [ReadOptions.Weight].
func (a *attributes) field(name string, of owner, weight string) *string {
	switch {
	case of == ofVertex && name == "pos":
		return &a.position
	case of != ofEdge && name == nameAttribute:
		return &a.name
	case of != ofEdge:
		return a.quota.Field(name)
	case name == cmp.Or(weight, "utility"):
		return &a.utility
	case name == "weight" && weight == "":
		return &a.weight
	case name == "key":
		return &a.key
	}
	return nil
}

// checkUnknown notes an attribute that looks as if it was meant for us.
func (r *reader) checkUnknown(use attributeUse, line int) {
	const mostChecked = 100
	if use.owner == ofEdge {
		r.Unclaimed(use.name)
	}
	if r.checked[use] || len(r.checked) >= mostChecked {
		return
	}
	r.checked[use] = true
	quotas, weights := []string{"lower", "upper", "required", "domain"}, []string{"utility", "weight"}
	ours, misplaced := quotas, weights
	if use.owner == ofEdge {
		ours, misplaced = weights, quotas
	}
	meant, isSlip := text.Nearest(use.name, ours)
	if synonym, ok := map[string]string{
		"min": "lower", "max": "upper", "capacity": "upper", "quota": "upper", "degree": "domain",
	}[use.name]; ok && slices.Contains(ours, synonym) {
		meant, isSlip = synonym, true
	}
	switch ignored := fmt.Sprintf("the attribute %.40q on line %d is ignored", use.name, line); {
	case use.owner == ofEdge && r.weight != "":
	case slices.Contains(misplaced, use.name) && use.owner == ofEdge:
		r.Note(ignored + ": it stands on an edge, and belongs on a vertex")
	case slices.Contains(misplaced, use.name):
		r.Note(ignored + ": it belongs on an edge")
	case isSlip && use.name != "layer" && use.name != "height": // these two are Graphviz's
		r.Warn(ignored + "; did you mean " + meant + "?")
	}
}

// decodedName returns the value of nameAttribute, if a has one.
func (a *attributes) decodedName() (name string, ok bool) {
	if a == nil || a.name == "" {
		return "", false
	}
	name, err := url.PathUnescape(strings.TrimPrefix(a.name, blank))
	return name, err == nil
}

// statedWeight returns an edge's utility, or else its weight, or "". a may be nil.
func (a *attributes) statedWeight() string {
	switch {
	case a != nil && stated(a.utility):
		return a.utility
	case a != nil && stated(a.weight):
		return a.weight
	}
	return ""
}
