package cli

import (
	"bytes"
	"io"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// printable calls write with a writer to w that escapes every control character but
// tabs and line ends. Files such as CSV and DOT must hold names as they are, but a
// terminal would obey them.
func printable(w io.Writer, write func(io.Writer) error) error {
	p := &printableWriter{w: w}
	if err := write(p); err != nil {
		return err
	}
	return p.pass(len(p.pending))
}

type printableWriter struct {
	w       io.Writer
	pending []byte // the start of a line, in which a character may be cut
}

func (p *printableWriter) Write(data []byte) (int, error) {
	p.pending = append(p.pending, data...)
	if last := bytes.LastIndexByte(data, '\n'); last >= 0 {
		return len(data), p.pass(len(p.pending) - len(data) + last + 1)
	}
	return len(data), nil
}

// pass writes the first n pending bytes.
func (p *printableWriter) pass(n int) error {
	var out []byte
	for rest := bytes.ReplaceAll(p.pending[:n], []byte("\r\n"), []byte("\n")); len(rest) > 0; {
		end := bytes.IndexAny(rest, "\t\n")
		if end < 0 {
			out = append(out, text.Printable(string(rest))...)
			break
		}
		out, rest = append(append(out, text.Printable(string(rest[:end]))...), rest[end]), rest[end+1:]
	}
	p.pending = append(p.pending[:0], p.pending[n:]...)
	_, err := p.w.Write(out)
	return err
}
