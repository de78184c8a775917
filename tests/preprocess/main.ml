%% These two lines are dropped,
%% and the assertion is still on line 7.
let value =
%%value
let () = assert (input_line (open_in "value.txt") = string_of_int value)
let () =
  try assert (value < 0) with Assert_failure (file, line, _) -> printf "%d %s:%d\n" value file line
