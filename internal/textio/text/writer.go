package text

import (
	"errors"
	"io"
	"strconv"

	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// Writer builds a file line by line, without allocating. It keeps the first error
// for [Writer.Flush], and its other methods return it so that calls can be chained.
type Writer struct {
	w      io.Writer
	buffer []byte
	err    error
}

// NewWriter returns a Writer that writes to w.
func NewWriter(w io.Writer) *Writer {
	if w == nil {
		return &Writer{err: errors.New("the writer is nil")}
	}
	return &Writer{w: w}
}

// Text writes each of parts as it is.
func (w *Writer) Text(parts ...string) *Writer {
	for _, s := range parts {
		w.buffer = append(w.buffer, s...)
	}
	return w
}

// Int writes a whole number.
func (w *Writer) Int(n int) *Writer {
	w.buffer = strconv.AppendInt(w.buffer, int64(n), 10)
	return w
}

// Decimal writes a number as [decimal.Append] does.
func (w *Writer) Decimal(units int64, places int) *Writer {
	w.buffer = decimal.Append(w.buffer, units, places)
	return w
}

// JSON writes s as [AppendJSON] does.
func (w *Writer) JSON(s string) *Writer {
	w.buffer = AppendJSON(w.buffer, s)
	return w
}

// Cell writes s as [AppendCell] does.
func (w *Writer) Cell(s string) *Writer {
	w.buffer = AppendCell(w.buffer, s)
	return w
}

// Line writes parts and ends the line.
func (w *Writer) Line(parts ...string) *Writer {
	w.Text(parts...).Text("\n")
	if len(w.buffer) >= 64<<10 {
		_ = w.Flush() // the error is kept
	}
	return w
}

// Flush writes what is left, and returns the first error that there was.
func (w *Writer) Flush() error {
	if w.err == nil {
		_, w.err = w.w.Write(w.buffer)
	}
	w.buffer = w.buffer[:0]
	return w.err
}
