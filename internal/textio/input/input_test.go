package input

import (
	"errors"
	"testing"
	"testing/iotest"

	"github.com/gfactor/gfactor/graph"
)

func TestLimitsFromText(t *testing.T) {
	var l Limits
	if err := l.UnmarshalText([]byte("edges=200M, Bytes=1.5GB,nesting=7")); err != nil || l != (Limits{Edges: 2e8, Bytes: 15e8, Nesting: 7}) {
		t.Error(l, err)
	}
	for _, text := range []string{"", "edges", "edges=0", "edges=-1", "edges=NaN", "colours=3"} {
		if err := l.UnmarshalText([]byte(text)); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
	l = (Limits{Edges: 1e18}).OrDefault()
	if l.Edges != graph.MaxSize || (Limits{}).OrDefault().Edges < 50e6 {
		t.Error(l)
	}
}

func TestAFileThatIsTooLargeIsNotRead(t *testing.T) {
	_, err := ReadAll(Sized(iotest.ErrReader(errors.New("it was read")), 1e12), Limits{})
	if _, ok := errors.AsType[*LimitError](err); !ok {
		t.Error(err)
	}
}

// FuzzQuota checks that whatever resolves can be written again.
func FuzzQuota(f *testing.F) {
	f.Add("2", "3,0", "yes", "")
	f.Add("", "", "", "0,3-5,8-")
	f.Add("1", "inf", "", "")
	f.Add("", "0", "x", "")
	f.Fuzz(func(t *testing.T, lower, upper, required, domain string) {
		d, err := Quota{lower, upper, required, domain}.Resolve(graph.AtMostOne())
		if err != nil {
			return
		}
		if back, err := QuotaOf(d).Resolve(graph.Exactly(77)); err != nil || back != d {
			t.Fatalf("%v comes back as %v, %v", d, back, err)
		}
	})
}
