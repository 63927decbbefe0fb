package enum

import "testing"

func TestNames(t *testing.T) {
	names, v := Names[int]{"low", "high"}, 0
	if err := names.Parse([]byte(" High"), &v); err != nil || v != 1 {
		t.Errorf("High is %d, %v", v, err)
	}
	if err := names.Parse([]byte("mid"), &v); err == nil || err.Error() != `"mid" is not one of low, high` || v != 1 {
		t.Errorf("mid is %d, %v", v, err)
	}
	if got := names.Of(-1) + names.Of(1) + names.Of(2); got != "invalid(-1)highinvalid(2)" {
		t.Error(got)
	}
}
