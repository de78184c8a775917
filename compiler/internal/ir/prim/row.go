package prim

// The functions of this file write the rows of the table. Each adds one claim.

// call is a function of the runtime.
func call(name string, operands ...Sort) Info {
	return Info{Name: name, Arity: len(operands), operands: operands}
}

// op is expanded in place.
func op(name string, operands ...Sort) Info {
	i := call(name, operands...)
	i.inline = true
	return i
}

// intOp and the three after it are pure operations on two numbers of a sort.
func intOp(name string) Info   { return op(name, AnInt, AnInt).gives(AnInt).pure() }
func intTest(name string) Info { return intOp(name).gives(ABool) }
func floatOp(name string) Info { return op(name, AFloat, AFloat).gives(AFloat).pure() }
func boxedOp(name string) Info {
	return op(name, ABoxedInt, ABoxedInt).at(ImmWidth).gives(ABoxedInt).pure()
}

func boxedShift(name string) Info {
	return op(name, ABoxedInt, AnInt).at(ImmWidth).gives(ABoxedInt).pure()
}

// comparison is one of the polymorphic comparisons.
func comparison(name string, onImmediates Prim) Info {
	return call(name, Compared, Compared).gives(ABool).only(Reads | Raises).ordersAs(onImmediates)
}

// integerOp makes an integer of any size. It is said to read, since it must stay behind the tests of its operands.
func integerOp(name string, operands ...Sort) Info {
	return call(name, operands...).gives(AnInteger).only(Reads | Allocates)
}

// system asks the kernel, or a buffer before it, and gives an int.
func system(name string, operands ...Sort) Info {
	return call(name, operands...).gives(AnInt).only(Reads | Writes)
}

func (i Info) variadic() Info       { i.Arity = Variadic; return i }
func (i Info) at(imm ImmSort) Info  { i.Imm = imm; return i }
func (i Info) gives(s Sort) Info    { i.Result = s; return i }
func (i Info) only(e Effects) Info  { i.never = anyEffect &^ e; return i }
func (i Info) pure() Info           { return i.only(0) }
func (i Info) division() Info       { i.divides = true; return i.only(Raises) }
func (i Info) commutes() Info       { i.Commutes = true; return i }
func (i Info) keeps(n int64) Info   { i.neutral = &n; return i }
func (i Info) ordersAs(p Prim) Info { i.OrdersAs = p; return i }
func (i Info) equality() Info       { i.Equality = true; return i.commutes() }
func (i Info) folds(f folder) Info  { i.fold = f; return i }
