let () = Agreement.report With_bignums.computed With_bignums.expected
