package cli

import (
	"io"
	"strings"
	"testing"
)

func TestATerminalGetsNoControlCharacters(t *testing.T) {
	var screen strings.Builder
	env := &Env{Stdout: &screen, toTerminal: true}
	err := env.Write("", func(w io.Writer) error {
		_, err := io.WriteString(w, strings.Repeat("Zoë", 20000)+"\ta\x1b[2J\r\nb\r\u009b\u202e")
		return err
	})
	if got := strings.ReplaceAll(screen.String(), "Zoë", ""); err != nil || got != "\t"+`a\x1b[2J`+"\n"+`b\r\u009b\u202e` {
		t.Errorf("got %q, %v", got, err)
	}
}
