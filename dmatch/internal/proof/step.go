package proof

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strconv"
)

// Rule is a kind of step.
type Rule uint8

// The rules. docs/certificate-format.md gives the arguments of each.
const (
	Branch    Rule = iota // split the case on a variable
	Improve               // split it on whether the present objective is beaten or tied
	Reduce                // drop what is fixed, and merge columns that go together
	Blocks                // choose the rows that the bound keeps whole
	Prices                // change the bound's multipliers
	Fix                   // rule out values at which the bound is negative
	Close                 // end a case that is contradictory, or whose bound is negative
	Divide                // end a case by a sum of rows that leaves a remainder
	Eliminate             // end a case by trying everything, one row after another
)

var ruleNames = []string{"branch", "improve", "reduce", "blocks", "prices", "fix", "close", "divide", "eliminate"}

// Step is one use of a rule. In JSON it is an array of the rule's name and then the
// arguments.
type Step struct {
	Rule Rule
	Args []int64
}

// MarshalJSON writes what [Step.UnmarshalJSON] reads.
func (s Step) MarshalJSON() ([]byte, error) {
	data := strconv.AppendQuote([]byte{'['}, ruleNames[s.Rule])
	for _, arg := range s.Args {
		data = strconv.AppendInt(append(data, ','), arg, 10)
	}
	return append(data, ']'), nil
}

// UnmarshalJSON reads a step from valid JSON.
func (s *Step) UnmarshalJSON(data []byte) error {
	if len(data) < 2 || data[0] != '[' {
		return errors.New("a step of a derivation must be an array")
	}
	name, args, hasArgs := bytes.Cut(data[1:len(data)-1], []byte{','})
	name = bytes.TrimSpace(name)
	rule := slices.IndexFunc(ruleNames, func(known string) bool { return string(name) == `"`+known+`"` })
	if rule < 0 {
		return fmt.Errorf("a step of a derivation begins with %.20q, which is no rule", name)
	}
	*s = Step{Rule: Rule(rule)}
	if !hasArgs {
		return nil
	}
	for field := range bytes.SplitSeq(args, []byte{','}) {
		arg, err := strconv.ParseInt(string(bytes.TrimSpace(field)), 10, 64)
		if err != nil {
			return fmt.Errorf("a step %s holds %.24q, which is no integer of 64 bits", name, field)
		}
		s.Args = append(s.Args, arg)
	}
	return nil
}
