package cli

import (
	"fmt"
	"strconv"
)

// Count is a number of things as a flag: whole, and not negative.
type Count int

// UnmarshalText reads the flag's value.
func (c *Count) UnmarshalText(text []byte) error {
	n, err := strconv.ParseUint(string(text), 10, 31)
	if err != nil {
		return fmt.Errorf("%q is not a whole number from 0 to 2147483647", text)
	}
	*c = Count(n)
	return nil
}
