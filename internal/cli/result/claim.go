package result

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Claim is a solution as a file states it, not yet held against an instance.
type Claim struct {
	Version   int           `json:"version"`
	Status    string        `json:"status"`
	Weight    json.Number   `json:"weight"`
	Minimize  *bool         `json:"minimize"`
	Objective string        `json:"objective"`
	Edges     []claimedEdge `json:"edges"`
}

// claimedEdge states an edge by its ID, its ends or both. Whatever it states
// must agree with the instance.
type claimedEdge struct {
	ID     *int        `json:"id"`
	From   vertexName  `json:"from"`
	To     vertexName  `json:"to"`
	Weight json.Number `json:"weight"`
	Times  *int        `json:"times"`
}

// times returns how often the edge is claimed to be used.
func (e claimedEdge) times() int {
	if e.Times == nil {
		return 1
	}
	return *e.Times
}

func (e claimedEdge) isStated() bool {
	return (e.From == "") == (e.To == "") && (e.ID != nil || e.From != "")
}

// vertexName is a JSON string, or a number that stands for its own text.
type vertexName string

func (n *vertexName) UnmarshalJSON(data []byte) error {
	if number := json.Number(""); data[0] != '"' && json.Unmarshal(data, &number) == nil {
		*n = vertexName(number)
		return nil
	}
	return json.Unmarshal(data, (*string)(n))
}

// ParseClaim reads a solution in JSON or CSV, as [Result.Write] writes them.
func ParseClaim(data []byte) (*Claim, error) {
	content, _, err := text.Decode(data)
	if err != nil {
		return nil, err
	}
	c := &Claim{}
	if strings.HasPrefix(strings.TrimSpace(content), "{") {
		err = ParseJSON([]byte(content), c)
	} else {
		err = c.parseCSV(content)
	}
	switch {
	case c.Version > timesVersion:
		return nil, fmt.Errorf("the solution has version %d, but the latest that is known is %d", c.Version,
			timesVersion)
	case err != nil:
		return nil, err
	case c.Edges == nil:
		return nil, errNoSolution
	}
	for i, e := range c.Edges {
		if !e.isStated() {
			return nil, fmt.Errorf(`edge %d of the solution needs an "id", or both "from" and "to"`, i+1)
		}
	}
	return c, nil
}

var errNoSolution = errors.New(`not a solution: expected JSON with "edges", or CSV with the columns "id", or "from" and "to"`)

// ParseJSON is [json.Unmarshal] with errors that name the line.
func ParseJSON(data []byte, into any) error {
	err := json.Unmarshal(data, into)
	lineAt := func(offset int64) int { return 1 + strings.Count(string(data[:min(int(offset), len(data))]), "\n") }
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return input.At(lineAt(syntax.Offset), err)
	}
	if mistyped, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return fmt.Errorf("%q cannot be this JSON %s", cmp.Or(mistyped.Field, "the file"), mistyped.Value)
	}
	return err
}

// parseCSV reads the rows under the first one that has the heading "id" or "from". Of several
// solutions it reads the first.
func (c *Claim) parseCSV(content string) error {
	separator, _ := text.Separator(content)
	var heading []string
	for record, err := range text.Records(content, separator) {
		if err != nil {
			return input.At(record.Line, err)
		}
		if c.Edges == nil {
			heading = heading[:0]
			for _, name := range record.Fields {
				heading = append(heading, strings.ToLower(name))
			}
			if slices.Contains(heading, "id") || slices.Contains(heading, "from") {
				c.Edges = []claimedEdge{}
			}
		} else if isEdgeOfFirst(heading, record.Fields) {
			e, err := edgeInRow(heading, record.Fields, separator != ',')
			if err != nil {
				return input.At(record.Line, err)
			}
			c.Edges = append(c.Edges, e)
		}
	}
	return nil
}

// isEdgeOfFirst reports whether a row holds more than the number of its solution, and that is
// 1 if it has one.
func isEdgeOfFirst(heading, row []string) bool {
	place, all := "", strings.Join(row, "")
	if i := slices.Index(heading, "solution"); i >= 0 && i < len(row) && text.IsDigits(row[i]) {
		place = row[i]
	}
	return all != place && (place == "" || place == "1")
}

func edgeInRow(heading, row []string, decimalComma bool) (claimedEdge, error) {
	cell := func(name string) string {
		if i := slices.Index(heading, name); i >= 0 && i < len(row) {
			return text.Unguard(row[i])
		}
		return ""
	}
	weight := cell("weight")
	if decimalComma {
		weight = strings.Replace(weight, ",", ".", 1)
	}
	e := claimedEdge{From: vertexName(cell("from")), To: vertexName(cell("to")), Weight: json.Number(weight)}
	for _, column := range []struct {
		name string
		into **int
	}{{"id", &e.ID}, {"times", &e.Times}} {
		if written := cell(column.name); written != "" {
			number, err := strconv.Atoi(strings.TrimSuffix(written, ".0"))
			if err != nil {
				return e, fmt.Errorf("the %s %.40q is not a whole number", column.name, written)
			}
			*column.into = &number
		}
	}
	if !e.isStated() {
		return e, errors.New(`the row needs an "id", or both "from" and "to"`)
	}
	return e, nil
}
