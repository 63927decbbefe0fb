package report

import (
	"context"
	"io"

	"github.com/gfactor/gfactor/dot"
)

// Formats lists what [Report.Write] writes, the default first.
const Formats = "text, json, csv, tsv, xlsx, html, dot, svg, png"

// Write writes the allocation in one of [Formats]. CSV and TSV hold the one table, and
// in a file begin with a byte-order mark. Ending ctx stops Graphviz.
func (r *Report) Write(ctx context.Context, w io.Writer, format string, table Table, toFile bool) error {
	if r.Public {
		r = r.redacted()
	}
	switch format {
	case "json":
		return r.writeJSON(w)
	case "csv":
		return r.writeCSV(w, table, ',', toFile)
	case "tsv":
		return r.writeCSV(w, table, '\t', toFile)
	case "xlsx":
		return r.writeXLSX(w)
	case "html":
		return r.writeHTML(w)
	case "dot":
		g, opts := r.drawing()
		return dot.Write(w, g, opts)
	case "svg", "png":
		g, opts := r.drawing()
		return dot.Render(ctx, w, g, dot.Format(format), opts)
	}
	return r.writeText(w)
}
