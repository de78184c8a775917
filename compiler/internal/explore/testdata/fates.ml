let input = Sys.opaque_identity 5
let never x = x * 11
let only_by_never x = x + 1
let also_never x = only_by_never x
let square x = x * x
let next_square x = square x + 1
let size = 8
let area = size * size
let same x = x
let shout text = print_string text
let scaled x = x * 13
let synonym = scaled
let dead x = print_int (x * 17)

let outer x =
  let idle y = y * 19 in
  x * 23

module Make (X : sig val base : int end) = struct
  let wanted x = x * X.base
  let unwanted x = x * 29
end

module Made = Make (struct let base = 31 end)

let () =
  if size < 0 then dead input;
  shout "!";
  print_int (next_square 3 + same input + synonym input + outer input + Made.wanted input);
  print_int area
