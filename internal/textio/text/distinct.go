package text

import "strconv"

// Distinct changes names in place so that no two are equal: each repeat gets a
// number, as in "Ann (2)". It returns how many it changed.
func Distinct(names []string) (changed int) {
	uses := make(map[string]int, len(names))
	for _, name := range names {
		uses[name] = 0
	}
	for i, name := range names {
		uses[name]++
		if uses[name] == 1 {
			continue
		}
		for ; ; uses[name]++ {
			names[i] = name + " (" + strconv.Itoa(uses[name]) + ")"
			if _, taken := uses[names[i]]; !taken {
				break
			}
		}
		uses[names[i]] = 1
		changed++
	}
	return changed
}
