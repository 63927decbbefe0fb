package input

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// Quota is what a file says about the degrees of a vertex or a group, in the four
// fields that DOT, JSON and tables share. A field that is absent is empty.
type Quota struct{ Lower, Upper, Required, Domain string }

// Field returns the field with the given name, or nil if there is none.
func (q *Quota) Field(name string) *string {
	switch name {
	case "lower":
		return &q.Lower
	case "upper":
		return &q.Upper
	case "required":
		return &q.Required
	case "domain":
		return &q.Domain
	}
	return nil
}

// Resolve returns the degrees that q allows: those of Domain; or else 0 and those
// from Lower to Upper; or else those of unstated. Required takes 0 away.
func (q Quota) Resolve(unstated graph.Domain) (d graph.Domain, err error) {
	for _, field := range [...]*string{&q.Lower, &q.Upper, &q.Required, &q.Domain} {
		if isMissing(*field) {
			*field = ""
		}
	}
	switch bounded := q.Lower != "" || q.Upper != ""; {
	case q.Domain != "" && bounded:
		err = fmt.Errorf("it has both the domain %.40q and a lower or upper quota; keep one of them", q.Domain)
	case q.Domain != "":
		d, err = graph.ParseDomain(q.Domain)
	case bounded:
		d, err = q.between()
	default:
		d = unstated
	}
	if err != nil {
		return d, err
	}
	switch strings.ToLower(strings.TrimSpace(q.Required)) {
	case "true", "yes", "y", "x", "1", "1.0", "wahr", "ja", "vrai", "oui", "verdadero", "sí", "si":
		return d.Within(1, graph.Unbounded), nil
	case "", "false", "no", "n", "0", "0.0", "falsch", "nein", "faux", "non", "falso":
		return d, nil
	}
	return d, fmt.Errorf("required is %.40q, not true or false", q.Required)
}

func (q Quota) between() (graph.Domain, error) {
	lower, err := parseBound("lower quota", q.Lower, 0)
	if err != nil {
		return graph.Domain{}, err
	}
	upper, err := parseBound("upper quota", q.Upper, decimal.MaxUnits)
	if err == nil && lower > upper {
		err = fmt.Errorf("the lower quota %.40s is above the upper quota %d", strings.TrimSpace(q.Lower), upper)
	}
	return graph.Quota(int(min(lower, graph.Unbounded)), int(min(upper, graph.Unbounded))), err
}

func parseBound(name, text string, absent int64) (int64, error) {
	text = strings.TrimSpace(text)
	switch strings.ToLower(text) {
	case "", "-", "none":
		return absent, nil
	case "inf", "infinity", "∞", "unlimited":
		return decimal.MaxUnits, nil
	}
	number := text
	if whole, zeros, ok := strings.Cut(strings.Replace(text, ",", ".", 1), "."); ok && strings.Trim(zeros, "0") == "" {
		number = whole
		if len(zeros) == 3 && whole != "0" {
			return 0, fmt.Errorf("the %s %.40q could be %s or %[3]s000: write one of them", name, text, whole)
		}
	}
	n, err := decimal.Parse(number)
	if err != nil && len(number) > 12 && strings.Trim(number, "0123456789") == "" {
		return decimal.MaxUnits, nil // as programs write "no limit"
	}
	if err != nil || n.Places > 0 || n.Digits < 0 {
		return 0, fmt.Errorf("the %s %.40q is not a whole number of 0 or more", name, text)
	}
	return n.Digits, nil
}

// QuotaOf returns the plainest Quota that resolves to d: lower and upper where
// they can say it, else a domain.
func QuotaOf(d graph.Domain) Quota {
	lower, open := d.Ceil(1)
	if !open || d != graph.Quota(lower, d.Max()) {
		return Quota{Domain: d.String()}
	}
	var q Quota
	if lower > 1 || d.Max() == graph.Unbounded {
		q.Lower = strconv.Itoa(lower)
	}
	if d.Max() < graph.Unbounded {
		q.Upper = strconv.Itoa(d.Max())
	}
	return q
}
