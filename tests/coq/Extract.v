Require Import Extraction ExtrOcamlNatInt.
From Base Require Import Sum.

Extraction "gen/sum.ml" sum.
