package dot

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Format is a kind of picture.
type Format string

// The pictures that [Render] makes.
const (
	SVG Format = "svg"
	PNG Format = "png"
)

// ErrNoGraphviz is the error of [Render] and [FindGraphviz] where Graphviz is not
// installed.
var ErrNoGraphviz = errors.New(`SVG and PNG need Graphviz, and its program "dot" is not on the PATH: ` +
	`install it (apt install graphviz, brew install graphviz, or from graphviz.org), or write DOT instead`)

// FindGraphviz returns the path of the program that [Render] would run, so that a
// caller can fail before a long solve rather than after it.
func FindGraphviz() (path string, err error) {
	path, err = exec.LookPath("dot")
	if err != nil {
		return "", ErrNoGraphviz
	}
	return path, nil
}

// Render writes the picture that [Write] describes, by running the installed
// Graphviz, with the chosen edges painted over the others. Nothing is written to w
// unless Graphviz succeeds, and ending ctx stops it.
func Render(ctx context.Context, w io.Writer, g *graph.Graph, format Format, opts Options) error {
	if format != SVG && format != PNG {
		return fmt.Errorf("%w: %q is neither svg nor png", errors.ErrUnsupported, format)
	}
	d, err := newDrawing(g, opts, format)
	if err != nil {
		return err
	}
	program, err := FindGraphviz()
	if err != nil {
		return err
	}
	var source, picture, complaints bytes.Buffer
	if err := d.write(&source); err != nil {
		return err
	}
	command := exec.CommandContext(ctx, program, "-T"+string(format))
	if format == PNG {
		command.Args = append(command.Args, d.resolution()...)
	}
	command.Stdin, command.Stdout, command.Stderr = &source, &picture, &complaints
	err = command.Run()
	if ctx.Err() != nil {
		return ctx.Err()
	} else if err != nil {
		return fmt.Errorf("running Graphviz: %w: %.300s", err, text.Printable(strings.TrimSpace(complaints.String())))
	}
	return text.NewWriter(w).Text(picture.String()).Flush()
}

// resolution returns the flags for a bitmap that is sharp, but that Graphviz can
// make and a viewer can open.
func (d *drawing) resolution() []string {
	const perPoint, leastSide, longestSide, mostPixels, mostStroked = 2, 1600, 30000, 36e6, 12e6
	if d.Plain {
		return []string{"-Gdpi=" + number(72*perPoint), "-Gsize=24,24"}
	}
	width, height := d.size.x+400, d.size.y+200*d.zoom() // with room for the caption
	chosen, others := d.ink()
	quick := max(mostStroked/(chosen+others+1), leastSide/max(width, height)) // Graphviz's time goes by the pixels stroked
	return []string{"-Gdpi=" + number(72*min(perPoint, quick, longestSide/max(width, height), math.Sqrt(mostPixels/(width*height))))}
}
