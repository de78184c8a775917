(* </script><script>document.title = "run"</script> <!-- é *)
let markup = "</script><img src=x onerror=\"document.title='run'\"> &amp; <!--"

let rec fold f total = function
  | [] -> total
  | first :: rest -> fold f (f total first) rest

let rec size = function [] -> 0 | _ :: rest -> 1 + size rest

let weigher scale offset =
  let weigh x =
    let x = x * scale in
    x + offset
  in
  Sys.opaque_identity weigh

let pair_up items other =
  let n = size items in
  (n, size other, items)

module Make (Item : sig val step : int end) = struct
  let rec climb n = if n <= 0 then [] else (n, Item.step) :: climb (n - Item.step)
end

module Threes = Make (struct let step = 3 end)

let report text = print_string text; print_newline ()

let () =
  let n, _, _ = (Sys.opaque_identity pair_up) (Threes.climb 9) (Threes.climb 4) in
  report markup;
  print_int (fold ( + ) (weigher n 1 2) [ 1; 2 ])
