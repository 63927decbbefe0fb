package cuts

// literal is a column or its complement, or else a constant. Its low bit says
// which, so that [never] and [always] are each other's complements too.
type literal int32

const (
	never  literal = -2
	always literal = -1
)

func positive(col int32) literal { return literal(col << 1) }

// literalOf returns the literal that is true when col has the given value.
func literalOf(col int32, value bool) literal { return positive(col).negatedIf(!value) }

func (l literal) col() int32 { return int32(l >> 1) }

func (l literal) not() literal { return l ^ 1 }

func (l literal) negated() bool { return l&1 != 0 }

func (l literal) constant() bool { return l < 0 }

func (l literal) negatedIf(negate bool) literal {
	if negate {
		return l.not()
	}
	return l
}

// through returns what l becomes when each column is replaced by its image.
func (l literal) through(image []literal) literal {
	if l.constant() {
		return l
	}
	return image[l.col()] ^ l&1
}

func (l literal) holds(chosen []bool) bool {
	if l.constant() {
		return l == always
	}
	return chosen[l.col()] != l.negated()
}
