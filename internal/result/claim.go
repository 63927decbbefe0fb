package result

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/internal/input"
	"github.com/gfactor/gfactor/internal/text"
)

// Claim is a solution as a file states it, not yet held against an instance.
type Claim struct {
	Version  int           `json:"version"`
	Status   string        `json:"status"`
	Weight   json.Number   `json:"weight"`
	Minimize *bool         `json:"minimize"`
	Edges    []claimedEdge `json:"edges"`
}

// claimedEdge states an edge by its ID, its ends or both. Whatever it states
// must agree with the instance.
type claimedEdge struct {
	ID     *int        `json:"id"`
	From   vertexName  `json:"from"`
	To     vertexName  `json:"to"`
	Weight json.Number `json:"weight"`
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
	case c.Version > Version:
		return nil, fmt.Errorf("the solution has version %d, but only version %d is known", c.Version, Version)
	case err != nil:
		return nil, err
	case c.Edges == nil:
		return nil, errNoSolution
	}
	for i, e := range c.Edges {
		if (e.From == "") != (e.To == "") || e.ID == nil && e.From == "" {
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

func (c *Claim) parseCSV(content string) error {
	separator, _ := text.Separator(content)
	var heading []string
	for record, err := range text.Records(content, separator) {
		if err != nil {
			return input.At(record.Line, err)
		}
		if heading == nil {
			for _, name := range record.Fields {
				heading = append(heading, strings.ToLower(name))
			}
			if !slices.Contains(heading, "id") && !slices.Contains(heading, "from") {
				return errNoSolution
			}
			c.Edges = []claimedEdge{}
			continue
		}
		cell := func(name string) string {
			if i := slices.Index(heading, name); i >= 0 && i < len(record.Fields) {
				return text.Unguard(record.Fields[i])
			}
			return ""
		}
		e := claimedEdge{From: vertexName(cell("from")), To: vertexName(cell("to")), Weight: json.Number(cell("weight"))}
		if cell("id") != "" {
			id, err := strconv.Atoi(cell("id"))
			if err != nil {
				return input.Errorf(record.Line, "the id %q is not a whole number", cell("id"))
			}
			e.ID = &id
		}
		c.Edges = append(c.Edges, e)
	}
	return nil
}
