package cli

import (
	"errors"
	"testing"

	"github.com/gfactor/gfactor/internal/algo/parallel"
)

func TestAPanicInTheBackgroundArrivesAsAnError(t *testing.T) {
	err := <-inBackground(func() error { panic("broken") })
	if p, ok := errors.AsType[*parallel.Panic](err); !ok || p.Cause != "broken" {
		t.Errorf("got %v", err)
	}
}
