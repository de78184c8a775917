package gate

import (
	"bytes"
	"os"
	"testing"
)

const dependency = `Lemma admitted : False. Admitted.
Lemma tactic : False. Proof. admit. Admitted.
Axiom axiom : False.
Parameter parameter : False.
Conjecture conjecture : False.
Set Warnings "-declaration-outside-section".
Hypothesis hypothesis : False.
Lemma between : False. Proof. exact axiom. Qed.
Module Type S. Axiom p : False. End S.
Module Open. Axiom p : False. End Open.
Module Sealed : S. Axiom hidden : False. Definition p := hidden. End Sealed.
Module F (X : S) : S. Lemma own : False. Admitted. Definition p := let _ := X.p in own. End F.
Module Applied := F Open.
Module Type Outer. Declare Module Inner : S. End Outer.
Module G (X : S). Module Inner : S. Axiom deep : False. Definition p := deep. End Inner. End G.
Module Nested : Outer := G Open.
Module Inclusion : Outer. Include G Open. End Inclusion.
Declare Module Declared : S.
Module Included. Include S. End Included.
Module Loop : S. #[bypass_check(guard)] Fixpoint loop (n : nat) : False := loop n. Definition p := loop 0. End Loop.
Unset Positivity Checking. Inductive negative := N : (negative -> False) -> negative. Set Positivity Checking.
Unset Universe Checking. Definition U : Type := Type. Set Universe Checking.
Axiom long : forall n, match n with 0 => True | S m => match m with 0 => False | _ => True end end.
Axiom unused : False.
Section Closed. Hypothesis h : False. Lemma discharged : 0 = 1. Proof. destruct h. Qed. End Closed.
Global Set Printing Width 10. Global Set Printing Depth 1.
`

func TestEveryKindOfAssumptionIsFound(t *testing.T) {
	p := newProject(t)
	p.add("Dep.v", dependency)
	p.add("Top.v", `Require Import Dep.
Definition declared := (admitted, tactic, between, parameter, conjecture, Dep.hypothesis, long).
Definition modular := (Sealed.p, Applied.p, Declared.p, Included.p, Nested.Inner.p, Inclusion.Inner.p).
Definition unchecked := (Loop.p, N, U).
Lemma absurd : 0 = 1. Proof. destruct between. Qed.
`)
	const theorems = "declared Top.modular P.Top.unchecked absurd"
	err := p.check(theorems)
	p.says(err,
		"proofs/Dep.v:1: P.Dep.admitted is admitted\n    assumed by P.Top.declared\n    used by P.Top.declared (proofs/Top.v:2)",
		"proofs/Dep.v:3: P.Dep.axiom is an axiom\n    assumed by P.Top.declared, P.Top.absurd\n    used by P.Dep.between (proofs/Dep.v:8)")
	all := p.refuses(err, `P.Dep.admitted P.Dep.tactic P.Dep.axiom P.Dep.parameter P.Dep.conjecture P.Dep.hypothesis P.Dep.long
		P.Dep.Sealed.hidden P.Dep.Applied.own P.Dep.Open.p P.Dep.Declared.p P.Dep.Included.p P.Dep.Loop.loop
		P.Dep.Nested.Inner.deep P.Dep.Inclusion.Inner.deep P.Dep.negative P.Dep.U`)
	p.passes(p.check(theorems, all...))
	p.passes(p.check("discharged"))
}

func TestTheStandardLibrarysAxiomsAndPrimitivesMustBeAllowed(t *testing.T) {
	p := newProject(t)
	p.add("A.v", `Require Import Classical_Prop PrimInt63 PrimFloat.
Lemma logic (P : Prop) : ~ ~ P -> P. Proof. apply NNPP. Qed.
Definition numbers := (PrimInt63.add, PrimFloat.sqrt).
`)
	p.refuses(p.check("logic numbers"), `Logic.Classical_Prop.classic Numbers.Cyclic.Int63.PrimInt63.int Numbers.Cyclic.Int63.PrimInt63.add
		Floats.PrimFloat.float Floats.PrimFloat.sqrt`)
	p.passes(p.check("logic", "classic"))
}

func TestAFlagThatChangesTheLogicIsAnAssumption(t *testing.T) {
	p := newProject(t)
	p.unit.Flags = []string{"-impredicative-set"}
	p.add("A.v", "Definition id : Set := forall A : Set, A -> A.")
	p.says(p.check("P.A.id"), "Set is impredicative")
	p.passes(p.check("P.A.id", "Set is impredicative"))
}

func TestATheoremsNameMustMeanOne(t *testing.T) {
	p := newProject(t)
	p.add("A.v", "Module M. Definition t := I. End M. Module N. Axiom t : True. End N. Axiom plus_n_O : False.")
	p.says(p.check("absent"), "absent, which is not in `deps`")
	p.says(p.check("t"), "P.A.M.t", "P.A.N.t", "give its full name")
	p.says(p.check("t."), "not a name")
	p.refuses(p.check("plus_n_O"), "P.A.plus_n_O")
}

func TestCoqchkRefusesADamagedLibrary(t *testing.T) {
	p := newProject(t)
	p.add("A.v", "Lemma other : True. Proof. exact I. Qed.")
	p.add("B.v", "Lemma t : True. Proof. exact I. Qed.")
	object := p.unit.Modules[0].Object
	contents, err := os.ReadFile(object)
	p.passes(err)
	p.passes(os.WriteFile(object, bytes.Replace(contents, contents[len(contents)/2:][:16], make([]byte, 16), 1), 0o644))
	p.says(p.check("t"), "coqchk refuses")
}

func TestAllowedNames(t *testing.T) {
	for entry, want := range map[string]bool{
		"P.File.M.ax": true, "M.ax": true, "ax": true, "P.File.*": true, "P.*": true,
		"x": false, "P.File": false, "P.Fi.*": false, "File.*": false, "*": false, ".*": false, "": false,
	} {
		if got := (&Gate{Allowed: []string{entry}}).allows("P.File.M.ax"); got != want {
			t.Errorf("%q allows it: %v", entry, got)
		}
	}
}

func TestAnAnswerThatCannotBeReadIsNoPass(t *testing.T) {
	for _, answer := range []string{"", "Axioms:\n", "Closed under the global context\nAxioms:\na : T\n", "Section Variables:\n", "?!"} {
		if facts, err := parseAssumptions(answer); err == nil && len(facts) == 0 {
			t.Errorf("%q passes", answer)
		}
	}
}
