// Package result writes the outcome of a solve as text, JSON or CSV, and reads
// a solution back.
package result

import (
	"io"
	"time"

	"github.com/gfactor/gfactor/dmatch"
)

// Result is a solution with all that is needed to present it.
type Result struct {
	Instance dmatch.Instance
	Solution dmatch.Solution
	Elapsed  time.Duration
}

// chunkBytes is how much is formatted before it is written. It stays in cache.
const chunkBytes = 64 << 10

// writeRows writes head, then what appendRow appends for each i below n, then tail.
func writeRows(w io.Writer, head []byte, n int, tail string, appendRow func(buf []byte, i int) []byte) error {
	buf := head
	for i := range n {
		if buf = appendRow(buf, i); len(buf) >= chunkBytes {
			if _, err := w.Write(buf); err != nil {
				return err
			}
			buf = buf[:0]
		}
	}
	_, err := w.Write(append(buf, tail...))
	return err
}
