Require Extraction.
From Rounding Require Single.

Separate Extraction Single.result.
