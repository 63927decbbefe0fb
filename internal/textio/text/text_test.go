package text

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"
)

func TestDecode(t *testing.T) {
	for data, want := range map[string]string{
		"Zoë\r\nb\rc\n":                    "Zoë\nb\nc\n UTF-8",
		"\uFEFFa\x1a":                      "a UTF-8",
		"Zo\xeb \x80\nZoë":                 "Zoë €\nZoë Windows-1252",
		"Röbä\x96x\nCAF\xc9\x92S \xe9":     "Röbä–x\nCAFÉ’S é Windows-1252",
		"\xff\xfea\x00\r\x00\n\x00\xe5e":   "a\n日 UTF-16",
		"\xfe\xff\x00a":                    "a UTF-16",
		"a\x00,\x00b\x00":                  "a,b UTF-16",
		"\x00a\x00,\x00b":                  "a,b UTF-16",
		"\xff\xfe\x00\x00a\x00\x00\x00":    "a UTF-32",
		"\x00\x00\xfe\xff\x00\x00\x00\xeb": "ë UTF-32",
		"":                                 " UTF-8",
	} {
		if s, encoding, err := Decode([]byte(data)); err != nil || s+" "+string(encoding) != want {
			t.Errorf("%q: got %q in %s, %v; want %q", data, s, encoding, err, want)
		}
	}
}

func records(s string, separator byte) (rows []string) {
	for r, err := range Records(s, separator) {
		if err != nil {
			return append(rows, fmt.Sprint(r.Line, " error"))
		}
		rows = append(rows, fmt.Sprintf("%d %q", r.Line, r.Fields))
	}
	return rows
}

func TestRecords(t *testing.T) {
	for _, c := range []struct {
		s         string
		separator byte
		want      string
	}{
		{"a, b ,\n\n \"c,\n\"\"d\" ,e\nf", ',', `[1 ["a" "b" ""] 3 ["c,\n\"d" "e"] 5 ["f"]]`},
		{`"Big" Data,5" disk`, ',', `[1 ["\"Big\" Data" "5\" disk"]]`},
		{"\ta\t\tb", '\t', `[1 ["" "a" "" "b"]]`},
		{"  a \t\"b c\"  d \n", Blanks, `[1 ["a" "b c" "d"]]`},
		{"sep=;\na;b", ';', `[2 ["a" "b"]]`},
		{"a\n\"b\nc", ',', `[1 ["a"] 2 error]`},
		{"\"a,1\n\"b\",2", ',', `[1 error]`},
	} {
		if got := fmt.Sprint(records(c.s, c.separator)); got != c.want {
			t.Errorf("%q: got %s, want %s", c.s, got, c.want)
		}
	}
}

func TestSeparator(t *testing.T) {
	for s, want := range map[string]byte{
		"a,b\nc,d": ',', "a;1,5\nb;2,5": ';', "name,list\nann,a;b;c\nbob,a;b": ',', "name;list\nann;7,8,9": ';',
		"Title, 2026\na\tb\nc\td": '\t', `"a;b","c;d"`: ',', "a|b": '|', "sep=;\na,b": ';', "a b": 0,
	} {
		if got, found := Separator(s); found != (want != 0) || found && got != want {
			t.Errorf("%q: got %q, %v", s, got, found)
		}
	}
}

func TestNearest(t *testing.T) {
	known := []string{"Poetry", "Robotics", "Chess club", "7"}
	for name, want := range map[string]string{"Robotcs": "Robotics", "POERTY": "Poetry", "chess": "Chess club", "Dance": "", "8": "", "": ""} {
		if got, ok := Nearest(name, known); got != want || ok != (want != "") {
			t.Errorf("%q: got %q, want %q", name, got, want)
		}
	}
}

func TestDistinct(t *testing.T) {
	names := []string{"a", "a", "a (2)", "a", "b"}
	if changed := Distinct(names); changed != 2 || !slices.Equal(names, []string{"a", "a (3)", "a (2)", "a (4)", "b"}) {
		t.Error(changed, names)
	}
}

func TestQuoting(t *testing.T) {
	if got := Printable("é\x1b[2J\n\u202e\xff"); got != `é\x1b[2J\n\u202e`+"\uFFFD" {
		t.Error(got)
	}
	for s, want := range map[string]string{"=1+2": "'=1+2", "-5": "-5", "-5+A1": "'-5+A1", "@a,b": `"'@a,b"`, " =x": "' =x", "O'Neil": "O'Neil"} {
		if got := string(AppendCell(nil, s)); got != want {
			t.Errorf("%q: got %s, want %s", s, got, want)
		}
	}
}

// FuzzText checks that any bytes decode and split, and that any text survives quoting.
func FuzzText(f *testing.F) {
	for _, seed := range []string{"a,\"b\"\"\"\r\n", "\xff\xfea\x00", "'=1", " x\t", "\x7f\u2028\\", "sep=\"\n\"a"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		s, _, err := Decode(slices.Clone(data))
		if err != nil {
			return
		}
		if !utf8.ValidString(s) || strings.ContainsAny(s, "\r\x00") || strings.ContainsFunc(Printable(s), isControl) {
			t.Fatalf("%q decodes to %q", data, s)
		}
		separator, _ := Separator(s)
		records(s, separator)
		records(s, Blanks)
		var back string
		if err := json.Unmarshal(AppendJSON(nil, s), &back); err != nil || back != s {
			t.Fatalf("%q comes back from JSON as %q, %v", s, back, err)
		}
		for r, err := range Records("x,"+string(AppendCell(nil, s)), ',') {
			if err != nil || len(r.Fields) != 2 || Unguard(r.Fields[1]) != s {
				t.Fatalf("%q comes back from CSV as %q, %v", s, r.Fields, err)
			}
		}
	})
}
