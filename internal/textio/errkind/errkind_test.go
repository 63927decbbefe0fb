package errkind

import (
	"errors"
	"io"
	"testing"
)

func TestReadsAsItsCauseAndMatchesBoth(t *testing.T) {
	err := Errorf(errors.ErrUnsupported, "line %d: %w", 3, io.EOF)
	if err.Error() != "line 3: EOF" || !errors.Is(err, errors.ErrUnsupported) || !errors.Is(err, io.EOF) || errors.Is(err, io.ErrShortWrite) {
		t.Errorf("got %#v", err)
	}
}
