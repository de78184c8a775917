package stdlib

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// A question is a line of input, and the line that must answer it.
type question struct{ asked, want string }

func ask(t *testing.T, answer string, questions []question) {
	t.Helper()
	lines := make([]string, len(questions))
	for i, q := range questions {
		lines[i] = q.asked
	}
	onEachTarget(t, answer, lines, func(t *testing.T, answers []string) {
		for i, q := range questions {
			if answers[i] != q.want {
				t.Errorf("%s gives %s, want %s", q.asked, answers[i], q.want)
			}
		}
	})
}

// awkwardInteger is made of the half words on which a guessed digit of a quotient is most wrong.
func awkwardInteger(r *rand.Rand) (n int64) {
	for range 4 {
		n = n<<16 | []int64{0, 1, 0x7fff, 0x8000, 0xfffe, 0xffff, r.Int64N(1 << 16), r.Int64N(1 << 16)}[r.IntN(8)]
	}
	return n >> max(0, r.IntN(80)-16)
}

func TestInt64DividesAndPrintsExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	var questions []question
	for range 100 * *samples {
		a, b := awkwardInteger(r), awkwardInteger(r)
		if b == 0 {
			continue
		}
		if r.IntN(3) == 0 {
			a = a/b*b + r.Int64N(3) - 1
		}
		questions = append(questions, question{fmt.Sprint(a, b), fmt.Sprintf("%d %d", a/b, a%b)})
	}
	ask(t, `let answer a b =
		let a = Int64.of_string a and b = Int64.of_string b in
		Int64.(to_string (div a b) ^ " " ^ to_string (rem a b))`, questions)
}

// awkwardFloat is often short in base two or ten, and so at or near a tie when it is rounded.
func awkwardFloat(r *rand.Rand) float64 {
	digits := math.Floor(binades(0, 56)(r))
	short, _ := strconv.ParseFloat(fmt.Sprintf("%.0f5e%d", digits, r.IntN(40)-30), 64)
	power := math.Pow10(r.IntN(80) - 40)
	return []float64{
		binades(-1074, 1023)(r), binades(-70, 70)(r), between(0, 1000)(r), math.Ldexp(digits, -r.IntN(12)), short,
		power, power * belowOne(r), math.Nextafter(power, 0),
	}[r.IntN(8)]
}

func TestFloatsPrintExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	var questions []question
	for range 50 * *samples {
		x, letter, precision := awkwardFloat(r), "efg"[r.IntN(3)], r.IntN(25)
		want := strconv.FormatFloat(x, letter, precision, 64)
		questions = append(questions, question{fmt.Sprintf("%c%d %x", letter, precision, x), want})
	}
	ask(t, `let answer how x =
		let precision = int_of_string (String.sub how 1 (String.length how - 1)) in
		Printf.sprintf (match how.[0] with 'e' -> "%.*e" | 'f' -> "%.*f" | _ -> "%.*g") precision (float_of_string x)`, questions)
}

func TestFloatsParseExactly(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	var questions []question
	for range 50 * *samples {
		x := awkwardFloat(r)
		target := []*big.Float{of(x), half(add(of(x), of(math.Nextafter(x, 0))))}[r.IntN(2)]
		text := strings.Repeat("0", r.IntN(3)) + target.Text("ef"[r.IntN(2)], r.IntN(45))
		want, _ := strconv.ParseFloat(text, 64)
		questions = append(questions, question{"_ " + text, fmt.Sprintf("%x", math.Float64bits(want))})
	}
	ask(t, `let answer _ text = Printf.sprintf "%Lx" (Int64.bits_of_float (float_of_string text))`, questions)
}
