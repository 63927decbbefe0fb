package cli

import (
	"encoding"
	"testing"
	"time"
)

// checkFlag reads each text as a flag of type T.
func checkFlag[T comparable, P interface {
	*T
	encoding.TextUnmarshaler
}](t *testing.T, good map[string]T, bad ...string) {
	t.Helper()
	var got T
	for text, want := range good {
		if err := P(&got).UnmarshalText([]byte(text)); err != nil || got != want {
			t.Errorf("%q: got %v and %v, want %v", text, got, err, want)
		}
	}
	for _, text := range bad {
		if P(&got).UnmarshalText([]byte(text)) == nil {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestFlagValues(t *testing.T) {
	checkFlag(t, map[string]Duration{"0": 0, "90": Duration(90 * time.Second), "1.5": 1500e6, "1m30s": Duration(90 * time.Second)}, "", "-1", "soon", "1d")
	checkFlag(t, map[string]Share{"0.25": 0.25, "50%": 0.5, "0": 0}, "", "%", "5", "-1", "NaN", "inf")
	checkFlag(t, map[string]Bytes{"100": 100, "500MB": 500 << 20, "1.5g": 3 << 29, "2 GiB": 2 << 30}, "", "0", "GB", "1KM", "1e30", "-1G", "NaN")
	checkFlag(t, map[string]Count{"0": 0, "12": 12}, "", "-1", "1.5", "3000000000")
}

func TestTheFormatComesFromTheFlagThenTheEnding(t *testing.T) {
	t.Chdir(t.TempDir())
	for given, want := range map[Output]string{
		{}: "text", {Path: "a.JSON"}: "json", {Path: "a.gv"}: "dot", {Path: "a.txt"}: "text", {Path: "a.json", Format: "DOT"}: "dot",
		{Path: "a.csv"}: "refused", {Format: "xml"}: "refused",
	} {
		o := given
		if o.Prepare("text, json, dot") != nil {
			o.Format = "refused"
		}
		if o.Format != want {
			t.Errorf("%+v: got %s, want %s", given, o.Format, want)
		}
	}
}
