From mathcomp Require Import ssreflect ssrbool ssrnat prime.

Example seven : prime 7.
Proof. by []. Qed.
