package gate

import (
	"errors"
	"strings"
	"testing"

	"rules_ml/toolchain/internal/coq/compile"
)

const extractsZero = `Require Extraction. Definition zero := 0. Extraction "a.ml" zero.`

func TestEveryKindOfUnprovedStatementStopsAnExtraction(t *testing.T) {
	p := newProject(t)
	p.unit.Siblings = []compile.File{file("Loaded.v", "Lemma loaded : False.\nAdmitted.")}
	p.add("Dep.v", "(* é *) Lemma plain : False.\r\nAdmitted.\r\n"+`
Lemma user : False. Proof. exact plain. Qed.
Lemma bullets : False /\ False. Proof. split. - admit. - { Time Admitted.
Lemma redirected : False. Redirect "log" Admitted.
Module Type S. End S.
Module Sealed : S. Lemma hidden : False. Admitted. End Sealed.
Module F (X : S). Lemma unapplied : False. Admitted. End F.
Class C := { c : False }. #[local] Instance instance : C. Admitted.
Goal False. Admitted.
Require Import Program.Tactics.
Program Definition all : {n | n > 0} := 0. Admit Obligations.
Program Definition next : {n | n > 0} := 0. Next Obligation. Admitted.
Conjecture conjecture : False.
#[bypass_check(guard)] Fixpoint bypass (n : nat) : False := bypass n.
Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking.
Unset Positivity Checking. Module Undone. Set Positivity Checking. End Undone.
Inductive negative := N : (negative -> False) -> negative. Set Positivity Checking.
Module Ends. Unset Guard Checking. End Ends.
Definition checked := 0.
Load Loaded.
Require Compat.AdmitAxiom.
`)
	p.unit.Siblings, p.unit.Flags = nil, []string{"-type-in-type"}
	p.add("Flag.v", "Definition U : Type := Type.")
	p.unit.Flags = nil
	p.add("X.v", extractsZero)
	err := p.extract(false)
	p.says(err, "proofs/Dep.v:2: P.Dep.plain is admitted\n    used by P.Dep.user (proofs/Dep.v:4)", "proofs/Loaded.v:2: P.Dep.loaded is admitted")
	all := p.refuses(err, `P.Dep.plain P.Dep.bullets P.Dep.redirected P.Dep.Sealed.hidden P.Dep.F.unapplied P.Dep.instance P.Dep.Unnamed_thm
		P.Dep.all P.Dep.next P.Dep.conjecture P.Dep.bypass P.Dep.loop P.Dep.negative P.Dep.loaded Compat.AdmitAxiom.proof_admitted P.Flag.U`)
	p.passes(p.extract(false, all...))
	p.refuses(p.extract(false, all[1:]...), all[0])

	p.messages.Reset()
	p.passes(p.extract(true))
	p.says(errors.New(p.messages.String()), "Warning: ", "P.Dep.plain is admitted")
}

func TestAnAdmittedProofNeverGoesByAnothersName(t *testing.T) {
	p := newProject(t)
	p.unit.Flags = []string{"-noglob"}
	p.add("X.v", `Require Import Program.Tactics Setoid. Class C := { c : False }.
Lemma proved : True. Proof I. #[local] Instance : C. Admitted.
Definition defined := 0. Add Morphism S with signature eq ==> eq as morphism. Admitted.
Program Definition early : {n | n > 0} := 0. Lemma between : True. exact I. Qed. Next Obligation. Admitted.
Program Definition first : {n | n > 0} := 0. Program Definition second : {n | n > 0} := 1.
Next Obligation of first. Admitted. Solve All Obligations with auto.
Lemma outer : False. Proof. Definition inside := 0. Admitted.
Definition bodiless (n := 0) : let m := n in m = 1. Admitted.
#[local, refine] Instance refined : C := {| c := _ |}. Admitted.
`+extractsZero)
	p.refuses(p.extract(false), "P.X.line_2 P.X.line_3 P.X.early P.X.first P.X.outer P.X.bodiless P.X.refined")
}

func TestNothingIsDeclaredUnseenWhileACheckIsOff(t *testing.T) {
	p := newProject(t)
	p.unit.Siblings = []compile.File{file("Loaded.v", "Unset Positivity Checking. Inductive n := { un : n -> False }. Set Positivity Checking.")}
	p.add("X.v", `Class C := { c : False }. Module Type S. Parameter t : nat. End S. Module E. End E.
Unset Guard Checking. #[local] Instance : C := {| c := (fix f (n : nat) : False := f n) 0 |}. Set Guard Checking.
Goal False. Unset Guard Checking. exact ((fix f (n : nat) : False := f n) 0). Save saved. Set Guard Checking.
Unset Guard Checking. Module M. Set Guard Checking. Module M := E. End M.
Fixpoint after_namesake (n : nat) : False := after_namesake n.
Module Import(notations) K. Set Guard Checking. End K.
Fixpoint after_import (n : nat) : False := after_import n.
Module W <: S with Definition t := 0. Set Guard Checking. Definition t := 0. End W.
Fixpoint after_with (n : nat) : False := after_with n.
Module G. Global Set Guard Checking. End G.
#[bypass_check(guard=no)] Fixpoint checked (n : nat) := match n with 0 => 0 | S m => checked m end.
Load Loaded.
`+extractsZero)
	p.refuses(p.extract(false), "P.X.line_2 P.X.Unnamed_thm P.X.after_namesake P.X.after_import P.X.after_with P.X.n")
}

func TestTheAxiomBehindAdmitIsSeenHoweverItIsRequired(t *testing.T) {
	p := newProject(t)
	p.unit.Siblings = []compile.File{file("Loaded.v", "\nRequire Import Compat.AdmitAxiom.")}
	p.add("X.v", "Load Loaded. Goal False. admit. Qed. "+extractsZero)
	p.says(p.extract(false), "proofs/Loaded.v:2: Compat.AdmitAxiom.proof_admitted")

	p.unit.Modules, p.unit.Flags = nil, []string{"-ri", "Compat.AdmitAxiom"}
	p.add("Y.v", "Goal False. admit. Qed. "+extractsZero)
	p.refuses(p.extract(false), "Compat.AdmitAxiom.proof_admitted")
}

func TestWhatOnlyLooksUnprovedPasses(t *testing.T) {
	p := newProject(t)
	p.add("X.v", `Require Import Extraction.
(* Admitted. *) Definition Admitted_ := I. Definition Admitted := I.
Goal True. idtac "Admitted. ". Succeed Admitted. exact Admitted. Qed.
Goal False. admit. Abort.
Axiom logical : 0 = 0. Axiom realised : nat. Axiom unreached : nat. Parameter type : Set.
Extract Constant realised => "O".
Definition f (x : type) := match logical with eq_refl => realised end.
Extraction "gen/deep/a.ml" f.
Extraction "unkept.ml" unreached.
`)
	p.passes(p.extract(false))
}

func TestAnUnrealisedAxiomStopsAnExtraction(t *testing.T) {
	for name, setting := range map[string]string{"with Coq's warning": "", "without it": `Set Warnings "-all".`} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t)
			p.add("Dep.v", `Axiom value : nat. Parameter Upper : nat -> nat. Axiom é : nat. Axiom method : nat.
Module M. Axiom inner : nat. End M.
Definition helper := Upper value.`)
			p.add("X.v", "Require Import Extraction Dep PrimInt63. "+setting+`
Definition main := (helper, é, method, M.inner, PrimInt63.head0).
Extraction "a.ml" main.`)
			err := p.extract(false)
			p.says(err, "proofs/Dep.v:1: P.Dep.value is not realised, and a.ml:", "used by P.Dep.helper (proofs/Dep.v:3)", "extracted code by helper")
			p.passes(p.extract(false, p.refuses(err, "P.Dep.value P.Dep.Upper P.Dep.é P.Dep.method P.Dep.M.inner Numbers.Cyclic.Int63.PrimInt63.head0")...))
		})
	}
}

func TestAnAllowedAxiomDoesNotCoverAnother(t *testing.T) {
	p := newProject(t)
	p.add("A.v", "Axiom x : nat.")
	p.add("B.v", "Axiom x : nat. Axiom inlined : nat.")
	p.add("X.v", `Require Extraction A B. Extraction Inline B.inlined.
Definition main := (A.x, B.x, B.inlined). Extraction "a.ml" main.`)
	p.says(p.extract(false, "P.A.x"), `"P.B.x"`)
	p.says(p.extract(false, "P.A.x", "P.B.x"), "inlined")
}

func TestAnAllowedAxiomDoesNotCoverANamesakeOfWhichCoqDoesNotWarn(t *testing.T) {
	for name, text := range map[string]string{
		"silenced": `Module B. Axiom x : nat. End B. Extraction "b.ml" A.x. Set Warnings "-all". Extraction "a.ml" A.x B.x.`,
		"inlined":  `Axiom y : nat. Definition x := y. Extraction Inline y. Extraction NoInline x. Extraction "a.ml" A.x x.`,
	} {
		t.Run(name, func(t *testing.T) {
			p := newProject(t)
			p.add("X.v", "Require Extraction. Module A. Axiom x : nat. End A.\n"+text)
			p.says(p.extract(false, "P.X.A.x"), "not realised")
		})
	}
}

func TestAParameterOfAModuleTypeIsNoAxiom(t *testing.T) {
	p := newProject(t)
	p.add("X.v", `Require Extraction. Module M. Module Type S. Parameter x : nat. End S. End M. Axiom x : nat. Extraction "a.ml" x.`)
	p.refuses(p.extract(false), "P.X.x")
}

func TestCoqsMessagesNameTheUsersFile(t *testing.T) {
	p := newProject(t)
	p.add("sub/W.v", "\nSection S. Let x : nat. Admitted. End S. Compute 6 * 7.")
	p.says(errors.New(p.messages.String()), `File "proofs/sub/W.v", line 2`, "Warning: ", "= 42")
	for text, want := range map[string]string{
		"Goal 1 = 2.\nreflexivity. Qed.":        "File \"proofs/A.v\", line 2, characters 0-11:\nError: ",
		"From stdpp Require Import list.":       `Add "@rules_ml//coq:stdpp" to this target's deps.`,
		"Require Import List\n Flocq.Core.FLT.": `Add "@rules_ml//coq:flocq" to this target's deps.`,
		"Require A.":                            "A file cannot require itself.",
		"From Q Require W.":                     "//proofs has P.sub.W.",
		"Require Absent.":                       "No file of this target's srcs or deps has that name.",
	} {
		p.messages.Reset()
		if err := p.try("A.v", text); !errors.Is(err, compile.ErrReported) || strings.Contains(p.messages.String(), "Chars") {
			t.Errorf("%s: %v\n%s", text, err, &p.messages)
		}
		p.says(errors.New(p.messages.String()), want)
	}
	p.unit.Indirect = []string{"//proofs"}
	p.says(p.try("A.v", "\nRequire W."), "File \"proofs/A.v\", line 2, characters 8-9:\nError: ", `Add "//proofs" to its deps.`)
}
