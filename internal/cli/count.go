package cli

import (
	"fmt"
	"reflect"
	"strconv"

	"github.com/alecthomas/kong"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// DecimalFlags makes the parser read 0123 as 123. By itself it takes that as octal.
func DecimalFlags() (options []kong.Option) {
	standard := kong.NewRegistry().RegisterDefaults()
	decimal := kong.MapperFunc(func(ctx *kong.DecodeContext, target reflect.Value) error {
		if token := ctx.Scan.Peek(); text.IsDigits(token.String()) {
			digits := token.String()
			for len(digits) > 1 && digits[0] == '0' {
				digits = digits[1:]
			}
			ctx.Scan.Pop()
			ctx.Scan.PushTyped(digits, token.Type)
		}
		return standard.ForValue(target).Decode(ctx, target)
	})
	for _, kind := range []reflect.Kind{reflect.Int, reflect.Int32, reflect.Int64, reflect.Uint, reflect.Uint16, reflect.Uint32, reflect.Uint64} {
		options = append(options, kong.KindMapper(kind, decimal))
	}
	return options
}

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
