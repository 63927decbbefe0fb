//go:build !linux

package cli

// useHugePages does nothing: only Linux gives huge pages on request.
func useHugePages([]string) {}
