package backend_test

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"rules_ml/compiler/internal/backend"
	"rules_ml/compiler/internal/backend/amd64"
	"rules_ml/compiler/internal/backend/backendtest"
	"rules_ml/compiler/internal/backend/ppc32"
	"rules_ml/compiler/internal/binutils"
	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/interp/cminorvm"
	"rules_ml/compiler/internal/ir/cminor"
	"rules_ml/runtime"
)

var (
	firstSeed = flag.Uint64("seed", 0, "the first random program")
	programs  = flag.Uint64("programs", 60, "how many random programs to run")
)

// driver prints the checksum, through the start-up code's system calls: those numbered for write and exit_group.
const driver = `
extern system_call;
var result;
export data attention in mutable { zeros WORD; }
export data signals_waiting in mutable { zeros 128; }
export func runtime_start() {
  result = checksum();
  system_call(1, &result, WORD, 0, 0, 0, %d);
  system_call(0, 0, 0, 0, 0, 0, %d);
  loop {}
}
export func runtime_fault() { loop {} }
`

func must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func execute(t *testing.T, target backend.Target, unit *cminor.Unit, options backend.Options) []byte {
	t.Helper()
	facts := target.Facts()
	options.Validate = true
	var objects [][]byte
	for _, text := range [][]byte{must(backend.Generate(unit, target, options))(t), []byte(must(runtime.Startup(facts.Name))(t))} {
		objects = append(objects, must(binutils.Assemble(must(binutils.Assembler(facts))(t), facts, text))(t))
	}
	path := filepath.Join(t.TempDir(), "program")
	if err := os.WriteFile(path, must(binutils.Link(must(binutils.Linker(facts))(t), facts, objects))(t), 0o700); err != nil {
		t.Fatal(err)
	}
	return must(must(binutils.Emulator(facts))(t).Command(path).Output())(t)
}

// agree checks, on each target, that a program's checksum is the same compiled as interpreted.
func agree(t *testing.T, text string, options backend.Options) {
	t.Helper()
	t.Run("ppc32", func(t *testing.T) {
		unit := backendtest.Parse(t, ppc32.Target, text+fmt.Sprintf(driver, 4, 234))
		var want bytes.Buffer
		must(cminorvm.Run([]*cminor.Unit{unit}, interp.Config{Machine: ppc32.Target.Facts().Machine, Stdout: &want}))(t)
		compareChecksums(t, execute(t, ppc32.Target, unit, options), want.Bytes())
	})
	t.Run("amd64", func(t *testing.T) {
		unit := backendtest.Parse(t, amd64.Target, text+fmt.Sprintf(driver, 1, 231))
		compareChecksums(t, execute(t, amd64.Target, unit, options), referenceChecksum(unit))
	})
}

func compareChecksums(t *testing.T, compiled, interpreted []byte) {
	t.Helper()
	if len(interpreted) == 0 || !bytes.Equal(compiled, interpreted) {
		t.Errorf("the checksum is %x compiled, and %x interpreted", compiled, interpreted)
	}
}

func TestRandomPrograms(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*programs; seed++ {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			agree(t, randomProgram(seed), backend.Options{Sections: seed%3 == 0, NearBytes: int(seed % 2 * 300)})
		})
	}
}

func lines(n int, format string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintf(&text, format+"\n", i)
	}
	return text.String()
}

func TestBranchesBeyond32KB(t *testing.T) {
	body := lines(3000, "if (x + %[1]d) & 5 == 0 { x = x * 3 + %[1]d; } if unlikely x == 12345 + %[1]d { return %[1]d; }")
	agree(t, "export func checksum(): word { var x, i = 1, 0; while i < 4 { if i != 1 {"+body+"} i += 1; } return x; }", backend.Options{})
}

func TestFramesBeyond32KB(t *testing.T) {
	const n = 9000
	agree(t, "func f(x): word { if x < 0 { raise x; } return x * x; } export func checksum(): word { var sum, e = 0, 0;"+
		lines(n, "var x%[1]d = f(%[1]d);")+"try { f(-3); } catch e { sum = e; }"+lines(n, "sum = sum * 3 + x%d;")+"return sum; }", backend.Options{})
}

func TestDivisionByConstants(t *testing.T) {
	var text strings.Builder
	for _, d := range []int32{1, 2, 3, 5, 6, 7, 9, 10, 11, 25, 125, 641, 1024, 32768, 1000003, 1 << 30, 1<<30 + 1, math.MaxInt32, -3, math.MinInt32} {
		fmt.Fprintf(&text, "sum = (sum * 7 + x / (%[1]d)) * 5 + x %% (%[1]d); sum = sum * 3 + (x - x %% (%[1]d) - 1) / (%[1]d);\n", d)
	}
	agree(t, "func f(x, sum): word {"+text.String()+`return sum; }
		export func checksum(): word {
		  var sum, i = 0, -300;
		  while i < 300 { sum = f(i, f((-1 >> 1) - i, f(i * (-1 /u 225), sum))); i += 1; }
		  return sum;
		}`, backend.Options{})
}

// The squares of halfway cases lie nearest to a boundary of rounding.
func TestSquareRootIsCorrectlyRounded(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	inputs := []float64{0, math.Copysign(0, -1), math.Inf(1), math.MaxFloat64, 5e-324, 0x1p-600, 0x1p600, 4, -1, math.Inf(-1), math.NaN(), -1e-320}
	for i := range 3000 {
		x := math.Float64frombits(random.Uint64() >> 1)
		root := 1 + random.Float64()
		inputs = append(inputs, x, math.FMA(root, root, root*0x1p-52), math.Float64frombits(math.Float64bits(float64(int(1)<<(i%3)))+uint64(i/3-500)))
	}
	var items strings.Builder
	for _, x := range inputs {
		fmt.Fprintf(&items, "i64 %d;", int64(math.Float64bits(x)))
	}
	agree(t, fmt.Sprintf(`data inputs in constant { %s } data root in mutable { zeros 8; }
		export func checksum(): word {
		  var sum, i = 0, 0;
		  while i < %d {
		    var x: float = float_sqrt(f64[inputs + 8 * i]);
		    f64[root] = x;
		    if x ==. x { sum = sum * 31 + i32[root] + i32[root + 4]; } else { sum += i; }
		    i += 1;
		  }
		  return sum;
		}`, items.String(), len(inputs)), backend.Options{})
}

func TestAnyNameAndTextStayHarmless(t *testing.T) {
	agree(t, `data @"x\"\n.byte 1 # ;" in constant { bytes "\"\n.byte 1\\\x00\xff7/*"; }
		func @"1f"(): word { return 1; } func @".L0b1"(): word { return 2; } func @"%r3@l"(): word { return 4; }
		export func checksum(): word {
		  var sum, i = @"1f"() + @".L0b1"() + @"%r3@l"(), 0;
		  while i < 15 { sum = sum * 31 + u8[@"x\"\n.byte 1 # ;" + i]; i += 1; }
		  return sum;
		}`, backend.Options{Sections: true})
}

// The first turn of each loop leaves before it reaches what would fault.
func TestNothingThatFaultsRunsBeforeItsCheck(t *testing.T) {
	agree(t, `func divide(x, y, least): word {
		  var sum = 0;
		  loop { if unlikely y <u least { return sum + 5; } sum += x / y; if sum > 100 { return sum; } }
		}
		export func checksum(): word { return divide(7, 0, 1) * 1000 + divide(70, 2, 1); }`, backend.Options{})
}

func TestRewritesAtTheEdgesOfTheirConditions(t *testing.T) {
	var text strings.Builder
	for _, e := range []string{
		"(x >>s 4) & -16", "(x >>s 28) & 31", "((x | 3) >> 1) & 255", "((x | 1) >> 1) << 31", "(x << 3) & 0x70000007", "(x >> 31) << 31",
		"x << 7 ^ x >> (8 * WORD - 7)", "x << 7 | x >>s (8 * WORD - 7)", "x << 7 | y >> (8 * WORD - 7)",
		"((x < y) << 1) + 1", "((x < y) << 1) + 2", "((x < y) << 1) | 3", "((x < y) << 1) ^ 3", "((x <u y) << 14) ^ 0x7fff", "((x == y) << 15) + 1",
		"x & 6 == 6", "x & 4 != 4", "x & -0x80000000 == 0", "x == 0xffff", "x < 0xffff", "x <u -1", "32767 - x + 1", "x * -1", "x * 0x40000000",
		"x / 1", "x % 1", "x % 4", "x %u 4", "x /u 0x40000000", "x + 0x7fff8000", "x + (y << 3) + 0x7fffffff", "x & (y ^ -1)",
	} {
		fmt.Fprintf(&text, "sum = sum * 31 + (%[1]s); if %[1]s { sum += 1; }\n", e)
	}
	agree(t, "func f(x, y, sum): word {"+text.String()+`return sum; }
		data edges in constant { word 0, 1, -1, 4, 6, -7, 0xffff, 0x10000, 0x7fffffff, -0x80000000, -1 >> 1, (-1 >> 1) + 1; }
		export func checksum(): word {
		  var sum, i = 0, 0;
		  while i < 144 { sum = f(word[edges + i / 12 * WORD], word[edges + i % 12 * WORD], sum); i += 1; }
		  return sum;
		}`, backend.Options{})
}

// A variable that names another must not see that one's later values, nor a parameter its neighbour's.
func TestCopiesKeepTheirValues(t *testing.T) {
	agree(t, `func turn(a, b, c, n): word { var old = a; if n == 0 { return a * 100 + b * 10 + c; } tail turn(b, c, old, n - 1); }
		func fail(x) { if x & 1 { raise x; } }
		export func checksum(): word {
		  var sum, i, e, before = turn(1, 2, 3, 4), 0, 0, 9;
		  while i < 6 {
		    var now = i;
		    i += 1;
		    try { sum = sum * 3 + before; before = now; fail(now); before = 7; } catch e { sum += before + e; }
		  }
		  return sum;
		}`, backend.Options{})
}
