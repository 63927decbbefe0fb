package graphio

// Nearly every line of a large file is as a program writes it: whole numbers, one
// space apart. This fast path reads such lines, and stops at any other, a faulty
// one too, which parseLine then reads.

import (
	"bytes"
	"encoding/binary"
	"math/bits"

	"github.com/gfactor/gfactor/graph"
)

// longRun is the edges for each vertex from which it pays to expect a line to start as
// the last one did. Each surprise costs a mispredicted branch.
const longRun = 16

// window is the bytes from the start of a line, which may run into the padding.
// Its fixed size spares most bounds checks.
type window [padding]byte

// plainLines reads edges and domains, and returns the number of bytes read.
func (b *batch) plainLines(block []byte) (done int) {
	for !b.dense {
		edges := b.plainEdges(block[done:])
		domains := b.plainDomains(block[done+edges:])
		done += edges + domains
		if domains == 0 {
			break
		}
	}
	return done
}

func (b *batch) plainEdges(block []byte) (done int) {
	edges, first, tag := b.edges, uint(0), uint16('e'|' '<<8)
	if b.syntax == DIMACS {
		first = 2
	}
	if b.directed {
		tag = 'a' | ' '<<8
	}
	// In a dense graph, long runs of edges start alike. The bytes of the last start, up
	// to the second vertex, are kept under a mask, and a line that has them is read from there on.
	var u, mask, start uint64 = 0, 0, 1
	var second uint
	long := uint64(b.shape.edges) >= longRun*b.rows
	for done < len(block) {
		w := (*window)(block[done : done+padding])
		if word := binary.LittleEndian.Uint64(w[:]); word&mask != start {
			u, second = w.digits(first)
			if first > 0 && uint16(word) != tag || w.byte(second) != ' ' || u-1 >= b.rows {
				break
			}
			second++
			if long {
				mask, start = 0, 1
				if second <= 8 {
					mask = 1<<(8*second) - 1
					start = word & mask
				}
			}
		}
		v, at := w.digits(second)
		if v-1 >= b.columns {
			break
		}
		weight := graph.Weight(1)
		if w.byte(at) == ' ' {
			from, sign := at+1, graph.Weight(1)
			if w.byte(from) == '-' {
				from, sign = from+1, -1
			}
			var size uint64
			size, at = w.digits(from)
			if at == from {
				break
			}
			for ; at < from+12 && w.byte(at)-'0' <= 9; at++ { // twelve digits are always within the limit
				size = 10*size + uint64(w.byte(at)-'0')
			}
			weight = sign * graph.Weight(size)
		} else if b.weighted {
			break
		}
		if w.byte(at) == '\r' {
			at++
		}
		if w.byte(at) != '\n' {
			break
		}
		edges = append(edges, graph.Edge{U: graph.Vertex(u - 1), V: graph.Vertex(v - 1 + b.shift), Weight: weight})
		done += int(at) + 1
	}
	b.lines += len(edges) - len(b.edges)
	b.edges = edges
	return done
}

// plainDomains reads d lines whose domain has been seen before.
func (b *batch) plainDomains(block []byte) (done int) {
	var latest []byte
	var domain graph.Domain
	for b.syntax == DIMACS && done < len(block) {
		w := (*window)(block[done : done+padding])
		v, at := w.digits(2)
		length := bytes.IndexByte(w[:], '\n')
		if w[0] != 'd' || w[1] != ' ' || w.byte(at) != ' ' || v-1 >= b.rows || length < int(at)+2 {
			break
		}
		if degrees := w[at+1 : length]; !bytes.Equal(degrees, latest) {
			known, ok := b.known[string(degrees)]
			if !ok {
				break
			}
			latest, domain = degrees, known
		}
		b.lines++
		b.domains = append(b.domains, domainLine{b.lines, graph.Vertex(v - 1), domain})
		done += length + 1
	}
	return done
}

func (w *window) byte(at uint) byte { return w[at%padding] }

// digits reads up to eight digits at once, with no branch on their count, which
// the processor could not predict. No digits read as 0. They start before byte 32.
func (w *window) digits(at uint) (value uint64, end uint) {
	const each = 0x0101010101010101
	word := binary.LittleEndian.Uint64(w[at%32:]) ^ '0'*each
	size := uint(bits.TrailingZeros64((word+(0x80-10)*each|word)&(0x80*each))) &^ 7 // up to the first byte above 9
	word = (word << (64 - size) * (10<<8 + 1) >> 8) & 0x00ff00ff00ff00ff
	word = (word * (100<<16 + 1) >> 16) & 0x0000ffff0000ffff
	return word * (10000<<32 + 1) >> 32, at + size/8
}
