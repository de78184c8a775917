package optimize_test

import (
	"bytes"
	"runtime"
	"testing"

	"rules_ml/compiler/internal/cache/cachetest"
	"rules_ml/compiler/internal/ir/term"
	"rules_ml/compiler/internal/pass/optimize"
	ot "rules_ml/compiler/internal/pass/optimize/optimizetest"
)

func TestMain(m *testing.M) { cachetest.Main(m) }

func TestTheResultIsTheSameOnAnyNumberOfCores(t *testing.T) {
	units := ot.Units(t, `module M = Map.Make (String) module S = Set.Make (Int)
		let count m w = M.update w (function None -> Some 1 | Some n -> Some (n + 1)) m
		let () = List.fold_left count M.empty (String.split_on_char ' ' "a b a") |> M.iter (Format.printf "@[%s %d@]@.")
		let () = Scanf.sscanf "3 4.5" "%d %f" (fun n x -> Printf.printf "%d %g" (S.cardinal (S.of_list (List.init n succ))) x)`)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	var first []byte
	for _, cores := range []int{1, 2, 8, 8} {
		runtime.GOMAXPROCS(cores)
		whole := optimize.Run(units, optimize.Options{Machine: ot.Machine})
		var text bytes.Buffer
		if err := term.Print(&text, whole); err != nil {
			t.Fatal(err)
		}
		if first == nil {
			first = text.Bytes()
			ot.SameOutput(t, units, whole)
		} else if !bytes.Equal(text.Bytes(), first) {
			t.Errorf("%d cores give another program than one", cores)
		}
	}
}
