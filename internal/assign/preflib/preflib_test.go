package preflib

import (
	"fmt"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/internal/textio/input"
)

const header = "# TITLE: Invented\n# NUMBER ALTERNATIVES: 3\n# ALTERNATIVE NAME 1: A\n# ALTERNATIVE NAME 2: B: the sequel\n# ALTERNATIVE NAME 3: C\n"

// shown writes ballots as "2×A1,C2", with each alternative's initial and rank.
func shown(f *File) string {
	var ballots []string
	for _, b := range f.Ballots {
		var votes []string
		for _, v := range b.Votes {
			votes = append(votes, fmt.Sprint(f.Alternatives[v.Alternative].Name[:1], v.Rank))
		}
		ballots = append(ballots, fmt.Sprintf("%d×%s", b.Count, strings.Join(votes, ",")))
	}
	return strings.Join(ballots, " ")
}

var kinds = []struct{ name, content, want string }{
	{"soc", header + "# NUMBER VOTERS: 3\n2: 1,2,3\n1: 3, 1, 2\n", "2×A1,B2,C3 1×C1,A2,B3"},
	{"soi", header + "1: 2\n\n1: 3,1\n1:\n", "1×B1 1×C1,A2 1×"},
	{"toc", header + "1: {1, 2},3\n1: 3,{1,2}\n", "1×A1,B1,C2 1×C1,A2,B2"},
	{"toi", header + "4: {2,3}\n", "4×B1,C1"},
	{"cat", header + "# CATEGORY NAME 1: Yes\n# CATEGORY NAME 2: Maybe\n# CATEGORY NAME 3: No\n1: {},2,{1,3}\n", "1×B2,A3,C3"},
	{"before 2022", "3\n1,A \n2,B\n3,C\n3,3,2\n2,1,{2,3}\n1,3\n", "2×A1,B2,C2 1×C1"},
	{"without names", "1: 7,0\n", "1×71,02"},
}

func TestEveryKind(t *testing.T) {
	for _, k := range kinds {
		if f, err := Read(k.content, input.Limits{}); err != nil {
			t.Errorf("%s: %v", k.name, err)
		} else if got := shown(f); got != k.want {
			t.Errorf("%s: got %s, want %s", k.name, got, k.want)
		}
	}
}

var faults = map[string]string{
	header:                                 "there are no preferences",
	header + "1: 4":                        "line 6: there is no alternative 4",
	header + "1: {1,2":                     "line 6: a brace opens",
	header + "1,2":                         "line 6: a line of preferences must look like",
	header + "-1: 2":                       `line 6: "-1" is not a whole number`,
	header + "# ALTERNATIVE NAME 3: D":     "line 6: alternative 3 is named twice",
	header + "# NUMBER VOTERS: 2\n1: 1":    "promises 2 voters, but there are 1",
	header + "# CATEGORY NAME 1: Y\n1:1,2": "line 7: there are more than the 1 categories",
	header + "2000000000: 1":               "line 6: the input passes the limit",
}

func TestFaults(t *testing.T) {
	for content, want := range faults {
		if _, err := Read(content, input.Limits{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestDetect(t *testing.T) {
	if !Detect("votes.SOI", nil) || !Detect("-", []byte(header)) || Detect("c.csv", []byte("# name,choice\n")) {
		t.Error("a file was taken for the wrong kind")
	}
}

func FuzzRead(f *testing.F) {
	for _, k := range kinds {
		f.Add(k.content)
	}
	for content := range faults {
		f.Add(content)
	}
	f.Fuzz(func(t *testing.T, content string) {
		file, err := Read(content, input.Limits{})
		if err != nil {
			return
		}
		for _, b := range file.Ballots {
			for _, v := range b.Votes {
				if v.Alternative >= len(file.Alternatives) || v.Rank < 1 || file.Categories != nil && v.Rank > len(file.Categories) {
					t.Errorf("the vote %+v is out of range", v)
				}
			}
		}
	})
}
