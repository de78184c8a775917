let map_all f lists = List.map (List.map f) lists

let rec map f = function [] -> [] | first :: rest -> f first :: map f rest

module M = struct
  let g x = x + Lib.helper x
  let h x = g (g x)
end

module Alias = M
module Sealed : sig val g : int -> int end = M
module Wider = struct include M end
module Same (X : sig end) = struct let inner x = x end
module Made = Same (M)

let use x = M.g x + Alias.g x + Sealed.g x + Wider.g x + M.(g x) + Lib.helper x + Made.inner x

let () = print_int (List.length (map_all use [ map M.h [ 1 ] ]))
