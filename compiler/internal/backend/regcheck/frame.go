package regcheck

import (
	"errors"
	"fmt"
	"slices"

	"rules_ml/compiler/internal/backend/mach"
	"rules_ml/compiler/internal/ir/cminor"
)

const floatBytes = 8

// stack is what a function has pushed at some point.
type stack struct {
	framed  bool
	records int
}

type frameChecker struct {
	f         *mach.Func
	wordBytes int64
	// widths gives the size of the slot at each offset.
	widths map[int64]int64
}

// checkFrame checks that the frame is there whenever it is used and gone on the
// way out, and that its slots lie apart.
func checkFrame(f *mach.Func, convention *mach.Convention) error {
	c := frameChecker{f, int64(convention.WordBytes), map[int64]int64{}}
	if err := checkAreas(f, c.wordBytes); err != nil {
		return err
	}
	entry := make([]stack, len(f.Blocks))
	seen := make([]bool, len(f.Blocks))
	for work := []*mach.Block{f.Blocks[0]}; len(work) > 0; work = work[1:] {
		b := work[0]
		s := entry[b.ID]
		for i := range len(b.Instrs) + 1 {
			if err := c.step(b.At(i), &s); err != nil {
				return fmt.Errorf("block %d: %w", b.ID, err)
			}
		}
		for _, next := range b.Succs {
			if !seen[next.ID] {
				seen[next.ID], entry[next.ID] = true, s
				work = append(work, next)
			} else if entry[next.ID] != s {
				return fmt.Errorf("block %d is entered with different frames", next.ID)
			}
		}
	}
	for offset, width := range c.widths {
		if offset%c.wordBytes != 0 || width > c.wordBytes && c.widths[offset+c.wordBytes] != 0 {
			return errors.New("slots overlap")
		}
	}
	return nil
}

// checkAreas checks that the link, the handlers' records, the slots and the stack block lie apart in the frame.
func checkAreas(f *mach.Func, word int64) error {
	frame, records := f.Frame, int64(0)
	for _, around := range f.Handlers {
		records = max(records, int64(around)+1)
	}
	end := frame.Data + int64(f.StackBytes)
	linkApart := frame.Link >= 0 && frame.Link+word <= frame.Records || frame.Link >= end && frame.Link+word <= frame.Size
	bounds := []int64{0, frame.Records, frame.Records + 2*word*records, frame.SlotsStart, frame.SlotsEnd, frame.Data, end, frame.Size}
	return expect(linkApart && slices.IsSorted(bounds), "the parts of the frame overlap")
}

func (c *frameChecker) step(in *mach.Instr, s *stack) error {
	framed := s.framed
	switch in.Op {
	case mach.PushFrame:
		s.framed = true
		return expect(!framed, "the frame is pushed twice")
	case mach.PopFrame:
		s.framed = false
		return expect(framed && s.records == 0, "the frame is popped out of turn")
	case mach.Enter, mach.Return, mach.TailCall:
		return expect(!framed, "the frame is left behind")
	case mach.PushHandler:
		s.records = c.f.Handlers[in.Imm] + 1
	case mach.PopHandler, mach.Catch:
		s.records = c.f.Handlers[in.Imm]
	case mach.Spill:
		return c.slot(in.Imm, in.Uses[0], framed)
	case mach.Reload:
		return c.slot(in.Imm, in.Defs[0], framed)
	case mach.Call:
	default:
		framed = framed || !c.f.KeepsFrame
	}
	return expect(framed, "the frame is missing")
}

func (c *frameChecker) slot(offset int64, r mach.Reg, framed bool) error {
	width := c.wordBytes
	if c.f.Type(r) == cminor.Float {
		width = floatBytes
	}
	known := c.widths[offset]
	c.widths[offset] = width
	switch {
	case known != 0 && known != width:
		return errors.New("slots overlap")
	case offset < c.f.Frame.SlotsStart || offset+width > c.f.Frame.SlotsEnd:
		return fmt.Errorf("slot %d lies outside the spill area", offset)
	}
	return expect(framed, "the frame is missing")
}

func expect(holds bool, otherwise string) error {
	if holds {
		return nil
	}
	return errors.New(otherwise)
}
