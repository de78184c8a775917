package cminor

// operator gives the spelling and the type of an Op that only has operands.
type operator struct {
	text string
	// level is the precedence of an infix operator; 0 is for one written as a call.
	level           int
	arity           int
	operand, result Type
}

// The precedences are Go's.
const (
	orLevel = 1 + iota
	andLevel
	compareLevel
	sumLevel
	productLevel
	atomLevel
)

var operators = [OpCount]operator{
	Add:              {"+", sumLevel, 2, Word, Word},
	Sub:              {"-", sumLevel, 2, Word, Word},
	Mul:              {"*", productLevel, 2, Word, Word},
	MulHighUnsigned:  {"mul_high", 0, 2, Word, Word},
	Div:              {"/", productLevel, 2, Word, Word},
	Mod:              {"%", productLevel, 2, Word, Word},
	DivUnsigned:      {"/u", productLevel, 2, Word, Word},
	ModUnsigned:      {"%u", productLevel, 2, Word, Word},
	And:              {"&", productLevel, 2, Word, Word},
	Or:               {"|", sumLevel, 2, Word, Word},
	Xor:              {"^", sumLevel, 2, Word, Word},
	ShiftLeft:        {"<<", productLevel, 2, Word, Word},
	ShiftRight:       {">>", productLevel, 2, Word, Word},
	ShiftRightSigned: {">>s", productLevel, 2, Word, Word},
	LeadingZeros:     {"leading_zeros", 0, 1, Word, Word},
	TrailingZeros:    {"trailing_zeros", 0, 1, Word, Word},
	Eq:               {"==", compareLevel, 2, Word, Word},
	Ne:               {"!=", compareLevel, 2, Word, Word},
	Lt:               {"<", compareLevel, 2, Word, Word},
	Le:               {"<=", compareLevel, 2, Word, Word},
	Gt:               {">", compareLevel, 2, Word, Word},
	Ge:               {">=", compareLevel, 2, Word, Word},
	LtUnsigned:       {"<u", compareLevel, 2, Word, Word},
	LeUnsigned:       {"<=u", compareLevel, 2, Word, Word},
	GtUnsigned:       {">u", compareLevel, 2, Word, Word},
	GeUnsigned:       {">=u", compareLevel, 2, Word, Word},
	FloatAdd:         {"+.", sumLevel, 2, Float, Float},
	FloatSub:         {"-.", sumLevel, 2, Float, Float},
	FloatMul:         {"*.", productLevel, 2, Float, Float},
	FloatDiv:         {"/.", productLevel, 2, Float, Float},
	FloatNeg:         {"float_neg", 0, 1, Float, Float},
	FloatAbs:         {"float_abs", 0, 1, Float, Float},
	FloatSqrt:        {"float_sqrt", 0, 1, Float, Float},
	FloatEq:          {"==.", compareLevel, 2, Float, Word},
	FloatLt:          {"<.", compareLevel, 2, Float, Word},
	FloatLe:          {"<=.", compareLevel, 2, Float, Word},
	FloatGt:          {">.", compareLevel, 2, Float, Word},
	FloatGe:          {">=.", compareLevel, 2, Float, Word},
	FloatNe:          {"!=.", compareLevel, 2, Float, Word},
	FloatOfWord:      {"float_of_word", 0, 1, Word, Float},
	WordOfFloat:      {"word_of_float", 0, 1, Float, Word},
}

var operatorByText = func() map[string]Op {
	m := map[string]Op{}
	for op, o := range operators {
		if o.text != "" {
			m[o.text] = Op(op)
		}
	}
	return m
}()

// The spellings of the enumerations.
var (
	typeNames     = []string{Word: "word", Float: "float"}
	chunkNames    = []string{WordChunk: "word", Uint8: "u8", Uint16: "u16", Int32: "i32", Float64: "f64"}
	sectionNames  = []string{Constant: "constant", Mutable: "mutable", Roots: "roots"}
	registerNames = []string{HeapPointer: "%hp", HeapLimit: "%limit", YoungStart: "%young_start", YoungSize: "%young_size"}
	stackNames    = []string{
		StackData: "%stack", ReturnAddress: "%return_address", CallerStack: "%caller_stack", HandlerStack: "%handler",
	}
	itemNames = []string{
		WordItem: "word", AddressItem: "address", Int32Item: "i32", Int64Item: "i64", BytesItem: "bytes", ZeroItem: "zeros",
	}
)

// Type returns the type of the values that c loads and stores.
func (c Chunk) Type() Type {
	if c == Float64 {
		return Float
	}
	return Word
}

// TypeOf returns the type of a well-formed expression of f.
func (f *Func) TypeOf(e *Expr) Type {
	switch e.Op {
	case Local:
		return f.Vars[e.Var].Type
	case FloatConst:
		return Float
	case Load:
		return e.Chunk.Type()
	default:
		return operators[e.Op].result
	}
}
