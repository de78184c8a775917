let () = Agreement.report Big_integers.computed Big_integers.expected
