package graphio

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"slices"
	"sync"

	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// padding is the spare capacity after each block, so that a parser may load a
// whole window at any place in it.
const padding = 64

// blocks cuts a stream into blocks of whole lines.
type blocks struct {
	r     io.Reader // nil once it has ended
	size  int       // of a block, unless one line is longer
	carry []byte    // read, but not yet handed out
}

// next returns the next block in buffer's memory. It ends in a line feed, and is
// empty only at the end of the stream.
func (s *blocks) next(buffer []byte) ([]byte, error) {
	block := append(slices.Grow(buffer[:0], len(s.carry)+s.size+padding), s.carry...)
	s.carry = s.carry[:0]
	for s.r != nil {
		start := len(block)
		block = slices.Grow(block, s.size+padding)
		n, err := io.ReadFull(s.r, block[start:start+s.size])
		block = block[:start+n]
		if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			s.r = nil
		} else if err != nil {
			return nil, err
		} else if last := bytes.LastIndexByte(block[start:], '\n'); last >= 0 {
			s.carry = append(s.carry, block[start+last+1:]...)
			return block[:start+last+1], nil
		}
	}
	if len(block) > 0 && block[len(block)-1] != '\n' {
		block = append(block, '\n')
	}
	return block, nil
}

// unread puts the end of the last block back.
func (s *blocks) unread(rest []byte) { s.carry = slices.Concat(rest, s.carry) }

// cutLine splits a block after its first line, whichever way that ends.
func cutLine(block []byte) (line, rest []byte) {
	end := 0
	for block[end] != '\n' && block[end] != '\r' {
		end++
	}
	if block[end] == '\r' && block[end+1] == '\n' {
		return block[:end], block[end+2:]
	}
	return block[:end], block[end+1:]
}

// A stage works on one block at a time, in three steps.
type stage interface {
	parse(block []byte) // runs beside other stages
	commit() error      // runs alone, and in the order of the blocks
	store()             // runs beside other stages again
}

// run passes all blocks through the stages, each on its own goroutine, and
// returns the error of the first block that has one. A panic in reading, parsing or
// committing counts as that block's error, so that no other stage waits for ever.
func (s *blocks) run(stages []stage) error {
	var (
		reading   sync.Mutex
		taken     int // blocks handed out, under reading
		order     sync.Mutex
		turn      = sync.NewCond(&order)
		committed int // under order, like failure
		failure   error
	)
	parallel.Each(len(stages), len(stages), func(i int) {
		var block []byte
		for {
			reading.Lock()
			err := recovering(func() (err error) {
				block, err = s.next(block)
				return err
			})
			ticket := taken
			taken++
			reading.Unlock()

			if err == nil {
				err = recovering(func() error {
					stages[i].parse(block)
					return nil
				})
			}

			order.Lock()
			for committed != ticket {
				turn.Wait()
			}
			failure = cmp.Or(failure, err)
			if failure == nil {
				failure = recovering(stages[i].commit)
			}
			failed := failure != nil
			committed++
			order.Unlock()
			turn.Broadcast()

			if failed || len(block) == 0 {
				return
			}
			stages[i].store()
		}
	})
	return failure
}

func recovering(step func() error) (err error) {
	defer parallel.Recover(&err)
	return step()
}
