package input

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
)

// Limits bound what a file may ask for. A zero field stands for its default.
type Limits struct {
	Bytes    int64 // of a file, after unpacking gzip
	Vertices int64
	Edges    int64 // also bounds the members of all groups together
	Nesting  int64 // of subgraphs in DOT, and of values in JSON
	Unpacked int64 // bytes in an XLSX workbook
}

// OrDefault returns l with the default in each zero field.
func (l Limits) OrDefault() Limits {
	return Limits{
		Bytes:    min(cmp.Or(l.Bytes, 8e9), math.MaxInt-1),
		Vertices: min(cmp.Or(l.Vertices, 100e6), graph.MaxSize),
		Edges:    min(cmp.Or(l.Edges, 100e6), graph.MaxSize),
		Nesting:  cmp.Or(l.Nesting, 1000),
		Unpacked: cmp.Or(l.Unpacked, 1e9),
	}
}

// UnmarshalText sets the limits named in a text such as "edges=200M,bytes=16G".
func (l *Limits) UnmarshalText(text []byte) error {
	fields := map[string]*int64{
		"bytes": &l.Bytes, "vertices": &l.Vertices, "edges": &l.Edges, "nesting": &l.Nesting, "unpacked": &l.Unpacked,
	}
	for part := range strings.SplitSeq(string(text), ",") {
		name, value, _ := strings.Cut(strings.ToLower(strings.TrimSpace(part)), "=")
		if fields[name] == nil {
			return fmt.Errorf("%q is not a limit: they are bytes, vertices, edges, nesting and unpacked", name)
		}
		number := strings.NewReplacer("k", "e3", "m", "e6", "g", "e9", "t", "e12").Replace(strings.TrimSuffix(value, "b"))
		size, err := strconv.ParseFloat(number, 64)
		if err != nil || !(size >= 1 && size <= 1e18) {
			return fmt.Errorf("the limit %q needs a positive size, as in %s=200M", part, name)
		}
		*fields[name] = int64(size)
	}
	return nil
}

// LimitError reports an input that passes one of the [Limits].
type LimitError struct {
	Name  string // as [Limits.UnmarshalText] spells it
	Limit int64
}

func (e *LimitError) Error() string {
	unit := e.Name
	switch e.Name {
	case "nesting":
		unit = "levels of nesting"
	case "unpacked":
		unit = "bytes once unpacked"
	}
	return fmt.Sprintf("the input passes the limit of %d %s", e.Limit, unit)
}

// Check returns a [LimitError] if count passes the named limit.
func Check[N int | int64](name string, count N, limit int64) error {
	if int64(count) > limit {
		return &LimitError{name, limit}
	}
	return nil
}

// Sized returns r as a reader whose [Size] is known.
func Sized(r io.Reader, size int64) io.Reader { return sized{r, size} }

type sized struct {
	io.Reader
	size int64
}

// Size returns the length of r if it is a regular file or comes from [Sized].
func Size(r io.Reader) (size int64, known bool) {
	if s, ok := r.(sized); ok {
		return s.size, true
	}
	if f, ok := r.(interface{ Stat() (fs.FileInfo, error) }); ok {
		if info, err := f.Stat(); err == nil && info.Mode().IsRegular() {
			return info.Size(), true
		}
	}
	return 0, false
}

// ReadAll reads r to its end, within the limit on bytes. A regular file that is
// too large is refused unread.
func ReadAll(r io.Reader, limits Limits) ([]byte, error) {
	if r == nil {
		return nil, errors.New("the reader is nil")
	}
	limit := limits.OrDefault().Bytes
	size, known := Size(r)
	if err := Check("bytes", size, limit); err != nil {
		return nil, err
	}
	var data []byte
	var err error
	r = io.LimitReader(r, limit+1)
	if known {
		buffer := bytes.NewBuffer(make([]byte, 0, size+bytes.MinRead))
		_, err = buffer.ReadFrom(r)
		data = buffer.Bytes()
	} else {
		data, err = io.ReadAll(r)
	}
	return data, cmp.Or(err, Check("bytes", len(data), limit))
}
