package graphio

// Telling what a file is. Most formats have a mark at their start, which settles
// it. Anything else is a table, whose readings are compared in readings.go.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// headSize is how much of a file is searched for a mark before it is loaded whole.
const headSize = 4096

// sniff returns the format whose mark a text starts with, or "". The text may be cut
// anywhere.
func sniff(head string) Format {
	head = strings.TrimLeft(head, text.BOM+" \t\r\n")
	switch {
	case head == "":
	case head[0] == '%' && text.HasPrefixFold(strings.TrimLeft(head, "% "), "MatrixMarket matrix"):
		return MatrixMarket
	case startsJSON(head):
		return JSON
	case startsDIMACS(head):
		return DIMACS
	case startsGML(head):
		return GML
	case startsDOT(head):
		return DOT
	case xmlRoot(head) == "graphml":
		return GraphML
	}
	return ""
}

// startsJSON tells an object or a list from a table whose first name is in brackets.
func startsJSON(head string) bool {
	rest := strings.TrimLeft(head[1:], " \t\r\n")
	return head[0] == '{' && (rest == "" || strings.IndexByte(`"'}`, rest[0]) >= 0) ||
		head[0] == '[' && (rest == "" || strings.IndexByte(`"[{]`, rest[0]) >= 0)
}

// startsDIMACS looks for a problem line after the comments. PACE has one too.
func startsDIMACS(head string) bool {
	for line := range strings.Lines(head) {
		if !isComment(strings.TrimSpace(line)) {
			words := strings.Fields(line[:min(len(line), headSize)])
			return len(words) >= 4 && strings.EqualFold(words[0], "p") && text.IsDigits(words[2]) && text.IsDigits(words[3]) &&
				(knownProblem(words[1]) || otherProblem(words[1]) != "")
		}
	}
	return false
}

// startsGML looks for "graph [" after comments and such keys as Creator and Version.
func startsGML(head string) bool {
	s := gmlScanner{rest: head[:min(len(head), 16*headSize)]}
	for {
		key, value := s.next(), s.next()
		if key.kind != gmlWord || key.text == "graph" || value.kind != gmlString && !isNumber(value.text) {
			return key.kind == gmlWord && key.text == "graph" && value.kind == gmlOpen
		}
	}
}

// startsDOT looks for one of DOT's opening words after the comments, and a brace
// after at most two more words.
func startsDOT(head string) bool {
	for words := 0; words <= 3; {
		head = strings.TrimSpace(head)
		end := strings.IndexAny(head, " \t\r\n{\"</")
		switch word := strings.ToLower(head[:max(end, 0)]); {
		case strings.HasPrefix(head, "/*"):
			_, head, _ = strings.Cut(head[2:], "*/")
		case strings.HasPrefix(head, "//"), strings.HasPrefix(head, "#"):
			_, head, _ = strings.Cut(head, "\n")
		case end < 0 || words == 0 && word != "graph" && word != "digraph" && word != "strict":
			return false
		case end == 0:
			return head[0] == '{' && !strings.HasPrefix(head, "{'") || head[0] != '{' && strings.Contains(head, "{")
		default:
			head, words = head[end:], words+1
		}
	}
	return false
}

// xmlRoot returns the name of the first element, without its prefix, or "" if the
// text does not start with a tag.
func xmlRoot(head string) string {
	for head = strings.TrimSpace(head); strings.HasPrefix(head, "<?") || strings.HasPrefix(head, "<!"); head = strings.TrimSpace(head) {
		end := ">"
		if strings.HasPrefix(head, "<!--") {
			end = "-->"
		}
		_, head, _ = strings.Cut(head, end)
		head = strings.TrimLeft(head, "]> \t\r\n") // the end of a DOCTYPE with declarations
	}
	end := strings.IndexAny(head, " \t\r\n/>")
	if end < 1 || head[0] != '<' {
		return ""
	}
	return strings.ToLower(head[max(1, 1+strings.IndexByte(head[:end], ':')):end])
}

// foreignMark names a format that is not read by the mark that content starts with,
// or returns "".
func foreignMark(content string) string {
	head := strings.TrimSpace(content[:min(len(content), headSize)])
	var lines []string // in lower case, without comments
	for line := range strings.Lines(strings.ToLower(head)) {
		line = strings.TrimSpace(line)
		if line != "" && line[0] != '#' && line[0] != '%' {
			lines = append(lines, line)
		}
	}
	starts := func(marks ...string) bool {
		return len(lines) > 0 && slices.ContainsFunc(marks, func(mark string) bool { return strings.HasPrefix(lines[0]+"\n", mark) })
	}
	has := func(marks ...string) bool {
		return slices.ContainsFunc(lines, func(line string) bool {
			return slices.ContainsFunc(marks, func(mark string) bool { return strings.HasPrefix(line+"\n", mark) })
		})
	}
	root := xmlRoot(head)
	switch {
	case root == "gexf" || root == "gxl":
		return strings.ToUpper(root)
	case text.IsMarkup(head) || root != "" && strings.Contains(head, "</"):
		return "XML or HTML"
	case has("*vertices", "*edges", "*arcs"):
		return "Pajek's format"
	case has("node_coord_section", "edge_weight_type", "edge_weight_section", "edge_data_section"):
		return "TSPLIB's format"
	case starts(">>graph6<<", ">>sparse6<<", ">>digraph6<<") || isGraph6(content):
		return "graph6 or sparse6"
	case starts("leda.graph"):
		return "LEDA's format"
	case starts("dl n=", "dl n =", "dl nr", "dl\n", "dl,") && has("data:", "format"):
		return "UCINET's DL"
	case starts("(tlp "):
		return "Tulip's format"
	case starts("@nodes\n", "@red_nodes\n", "@arcs\n", "@edges\n"):
		return "LEMON's LGF"
	case starts("nodedef>"):
		return "GDF"
	case starts("*node data", "*tie data"):
		return "VNA"
	case starts("33d32945", "section graph\n", "section comment"):
		return "SteinLib's STP"
	case starts("s td "):
		return "a tree decomposition"
	case has("subject to\n", "endata\n") || starts("name") && has("rows\n"):
		return "a linear program"
	case starts("graph td\n", "graph lr\n", "flowchart ") && strings.Contains(head, "--"):
		return "a Mermaid diagram"
	case strings.HasPrefix(head, "#") && strings.Contains(head, "\n# GMT "):
		return adjacencyList // as NetworkX heads them
	case strings.Contains(head, "# NUMBER ALTERNATIVES:"):
		return "PrefLib's format"
	}
	return ""
}

// isGraph6 reports whether the first line is one word in the alphabet of graph6. A
// sparse or directed one has a mark, and any other the length that it states.
func isGraph6(content string) bool {
	line, _, _ := strings.Cut(strings.TrimSpace(content), "\n")
	body := strings.TrimLeft(line, ":&")
	if len(body) < 2 || strings.ContainsAny(content[:min(len(content), headSize)], " ,;\t") || strings.ContainsFunc(body, func(r rune) bool { return r < '?' || r > '~' }) {
		return false
	}
	n := int(body[0] - '?')
	return body != line || body[0] == '~' || len(body) == 1+(n*(n-1)/2+5)/6
}

// foreignEnding names a format without a mark by a file's ending, or returns "".
func foreignEnding(name string) string {
	switch ending(name) {
	case "metis", "chaco":
		return metis
	case "hgr":
		return "a hypergraph"
	case "adjlist":
		return adjacencyList
	case "lgl":
		return lgl
	case "tgf":
		return tgf
	case "sif":
		return "Cytoscape's SIF"
	case "rb", "hb", "rua", "rsa", "psa", "pua":
		return "a Harwell-Boeing matrix"
	case "yaml", "yml":
		return "YAML"
	}
	return ""
}

// foreignError names a format that is not read, and says what to do.
func foreignError(name string) error {
	switch name {
	case "PrefLib's format":
		return errors.New("this is PrefLib's format, which is for gfactor assign")
	case "a tree decomposition":
		return errors.New("this is a tree decomposition, not a graph: it goes after --td")
	}
	return fmt.Errorf("this is %s, which gfactor does not read: save the graph as GraphML, GML, DOT or an edge list", name)
}
