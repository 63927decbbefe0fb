package result

import (
	"fmt"
	"strings"

	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// roundingJSON lists the units in which some number was rounded, or is empty if none was.
func roundingJSON(units []graphio.Unit) string {
	var items []string
	for _, u := range units {
		if u.Rounded == 0 {
			continue
		}
		item := []byte("{")
		if u.Tiebreak != "" {
			item = append(text.AppendJSON(append(item, `"tiebreak": `...), u.Tiebreak), ", "...)
		}
		items = append(items, fmt.Sprintf(`%s"decimals": %d, "rounded": %d, "max_error": %.6g, "coarse": %t}`,
			item, u.Decimals, u.Rounded, u.MaxError, u.Coarse))
	}
	if items == nil {
		return ""
	}
	return "[" + strings.Join(items, ", ") + "]"
}
