package input

import (
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// Note is something that the user should know about how a file was read or written.
type Note struct {
	Text string
	// Warning marks a doubt or a loss that would change the answer. No option hides
	// a warning, and it stands in the written result too.
	Warning bool
}

// Notes is a list of notes, in the order in which they arose, without repeats.
type Notes []Note

// Note adds a plain note, unless text is empty.
func (n *Notes) Note(text string) { n.add(Note{Text: text}) }

// Notef is [Notes.Note] with a format.
func (n *Notes) Notef(format string, args ...any) { n.Note(fmt.Sprintf(format, args...)) }

// Warn adds a warning, unless text is empty.
func (n *Notes) Warn(text string) { n.add(Note{Text: text, Warning: true}) }

// Warnf is [Notes.Warn] with a format.
func (n *Notes) Warnf(format string, args ...any) { n.Warn(fmt.Sprintf(format, args...)) }

// NoteRounding tells, after prefix, what a scaling rounded: in a warning if that was coarse.
func (n *Notes) NoteRounding(prefix string, s decimal.Scaling) {
	if s.Coarse {
		n.Warn(prefix + s.Warning())
	} else if s.Rounded > 0 {
		n.Note(prefix + s.Note())
	}
}

func (n *Notes) add(note Note) {
	if note.Text != "" && !slices.Contains(*n, note) {
		*n = append(*n, note)
	}
}

// Texts returns the text of every note, warning or not.
func (n *Notes) Texts() (texts []string) {
	for _, note := range *n {
		texts = append(texts, note.Text)
	}
	return texts
}

// Warnings returns the text of each warning.
func (n *Notes) Warnings() (texts []string) {
	for _, note := range *n {
		if note.Warning {
			texts = append(texts, note.Text)
		}
	}
	return texts
}
