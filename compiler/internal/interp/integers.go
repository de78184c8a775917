package interp

import (
	"math/big"

	"rules_ml/compiler/internal/ir/prim"
	"rules_ml/compiler/internal/layout"
)

// An integer that no int can hold is an object whose bytes are its magnitude, the
// highest first, and whose one field is its sign.

func (v value) isBig() bool {
	return v.o != nil && v.o.tag == layout.BoxedIntTag && len(v.o.fields) == 1
}

func (v value) integer() *big.Int {
	if !v.isBig() {
		return big.NewInt(v.int64())
	}
	z := new(big.Int).SetBytes(v.o.bytes)
	if v.o.fields[0].n < 0 {
		z.Neg(z)
	}
	return z
}

func (m *machine) ofInteger(z *big.Int) value {
	if small := m.wrap(z.Int64()); z.IsInt64() && small.n == z.Int64() {
		return small
	}
	if m.tooLong(z.BitLen()) {
		return m.raise(m.exceptions["Out_of_memory"])
	}
	m.words += 2 + z.BitLen()/m.layout.WordBits()
	return value{o: &object{tag: layout.BoxedIntTag, fields: []value{ofInt(z.Sign())}, bytes: z.Bytes()}}
}

func (m *machine) tooLong(bits int) bool {
	return bits/m.layout.WordBits() >= min(m.mostWords(), greatestBlock)
}

var integerOperations = map[prim.Prim]func(z, a, b *big.Int) *big.Int{
	prim.IntegerAdd: (*big.Int).Add, prim.IntegerSub: (*big.Int).Sub, prim.IntegerMul: (*big.Int).Mul,
	prim.IntegerQuotient: (*big.Int).Quo, prim.IntegerRemainder: (*big.Int).Rem,
	prim.IntegerAnd: (*big.Int).And, prim.IntegerOr: (*big.Int).Or, prim.IntegerXor: (*big.Int).Xor,
	prim.IntegerGcd: func(z, a, b *big.Int) *big.Int { return z.GCD(nil, nil, a, b) },
}

func (m *machine) wholeNumbers(p prim.Prim, args []value) value {
	z, a, b := new(big.Int), args[0].integer(), args[min(1, len(args)-1)].integer()
	if !m.inDomain(p, a, b, args[len(args)-1].integer()) {
		panic(stuck("%s is not defined on these operands", p))
	}
	switch p {
	case prim.IntegerCompare:
		return ofInt(a.Cmp(b))
	case prim.IntegerHash:
		return m.wrap(int64(hashInteger(a)))
	case prim.IntegerLength:
		return ofInt(a.BitLen())
	case prim.IntegerTrailingZeros:
		return ofInt(int(a.TrailingZeroBits()))
	case prim.IntegerDivide:
		q, r := z.QuoRem(a, b, new(big.Int))
		return ofFields(0, m.ofInteger(q), m.ofInteger(r))
	case prim.IntegerShiftLeft:
		if a.Sign() != 0 && m.tooLong(args[1].int()) {
			return m.raise(m.exceptions["Out_of_memory"])
		}
		return m.ofInteger(z.Lsh(a, uint(args[1].int())))
	case prim.IntegerSlice:
		return m.ofInteger(slice(a, args[1].int(), args[2].int()))
	case prim.IntegerSquareRoot:
		return m.ofInteger(z.Sqrt(a))
	case prim.IntegerPowerMod:
		return m.ofInteger(z.Exp(a, b, args[2].integer()))
	default:
		return m.ofInteger(integerOperations[p](z, a, b))
	}
}

// inDomain tells whether the runtime may be given those operands: the first, the second and the last.
func (m *machine) inDomain(p prim.Prim, a, b, last *big.Int) bool {
	switch p {
	case prim.IntegerQuotient, prim.IntegerRemainder, prim.IntegerDivide, prim.IntegerTrailingZeros:
		return last.Sign() != 0
	case prim.IntegerShiftLeft, prim.IntegerSlice:
		return b.Sign() >= 0 && last.Sign() >= 0
	case prim.IntegerGcd:
		return a.Sign()*b.Sign() != 0 && max(a.BitLen(), b.BitLen()) <= 2*m.layout.WordBits()
	case prim.IntegerSquareRoot:
		return a.Sign() > 0 && a.BitLen() <= 2*m.layout.WordBits()
	case prim.IntegerPowerMod:
		return a.Sign() >= 0 && a.Cmp(last) < 0 && b.Sign() > 0 && last.Bit(0) == 1
	default:
		return true
	}
}

func slice(a *big.Int, start, count int) *big.Int {
	z := new(big.Int).Abs(a)
	if z.Rsh(z, uint(start)); z.BitLen() > count {
		above := new(big.Int).Rsh(z, uint(count))
		z.Sub(z, above.Lsh(above, uint(count)))
	}
	return z.Mul(z, big.NewInt(int64(a.Sign())))
}

// hashInteger mixes the magnitude in pieces of 64 bits, and adds one if z is negative.
func hashInteger(z *big.Int) uint32 {
	var h murmur
	for rest := new(big.Int).Abs(z); rest.Sign() != 0; rest.Rsh(rest, 64) {
		piece := slice(rest, 0, 64).Uint64()
		h.word(uint32(piece))
		h.word(uint32(piece >> 32))
	}
	if z.Sign() < 0 {
		h++
	}
	return uint32(h)
}
