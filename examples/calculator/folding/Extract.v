Require Extraction.
From Folding Require Fold.

Separate Extraction Fold.simplify.
