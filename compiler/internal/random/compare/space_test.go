package compare

import (
	"strings"
	"testing"

	"rules_ml/compiler/internal/interp"
	"rules_ml/compiler/internal/ir/chain"
)

func TestALostTailCallOrALeakIsMeasured(t *testing.T) {
	const prelude = `let payload () = Bytes.make 1000 'p' let litter = ref [] let touch x = ignore (Sys.opaque_identity x)
		let wait () = for i = 1 to 120 do litter := [i] done `
	tester, stage := newTester(t, nil), Stage{IR: chain.Fminor, Metered: true}
	lives := func(source string) []interp.Life {
		c := tester.newCompilation(prelude + source)
		if _, err := c.run(stage); err != nil {
			t.Fatal(err)
		}
		return c.meters[stage].Watched
	}
	frugal := lives(`let rec f n = if n = 0 then touch (payload ()) else f (n - 1) let () = f 120; wait ()`)
	for source, want := range map[string]string{
		`let rec f n = if n = 0 then touch (payload ()) else (f (n - 1); touch n) let () = f 120`: "calls deep",
		`let () = let p = payload () in wait (); touch p`:                                         "keeps payload",
		`let () = let p = [payload ()] in for i = 1 to 120 do litter := [i] done; touch p`:        "keeps payload",
		`let () = let p = payload () in try wait () with Exit -> touch p`:                         "keeps payload",
		`let f () = wait (); touch let () = Sys.opaque_identity f () (payload ())`:                "keeps payload",
		`let p = payload () let () = wait ()`:                                                     "keeps payload",
		`let () = wait ()`:                                                                        "makes 0 payloads",
		`let () = let p = payload () in touch p; wait ()`:                                         "",
		`let f p = touch p; wait () let () = f (payload ()); wait ()`:                             "",
	} {
		if err := contrastLives(lives(source), frugal); (err == nil) != (want == "") || err != nil && !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", source, err, want)
		}
	}
}
