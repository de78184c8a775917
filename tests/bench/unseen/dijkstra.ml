(* Finds shortest paths in a grid with a binary heap; stresses generic arrays and mutable records. *)
module Heap = struct
  type 'a t = { mutable items : 'a array; mutable size : int; before : 'a -> 'a -> bool }

  let create before = { items = [||]; size = 0; before }

  let swap h i j =
    let x = h.items.(i) in
    h.items.(i) <- h.items.(j);
    h.items.(j) <- x

  let push h x =
    if h.size = Array.length h.items then h.items <- Array.append h.items (Array.make (h.size + 1) x);
    h.items.(h.size) <- x;
    let rec rise i = if i > 0 && h.before h.items.(i) h.items.((i - 1) / 2) then (swap h i ((i - 1) / 2); rise ((i - 1) / 2)) in
    rise h.size;
    h.size <- h.size + 1

  let pop h =
    h.size <- h.size - 1;
    swap h 0 h.size;
    let rec sink i =
      let least a b = if b < h.size && h.before h.items.(b) h.items.(a) then b else a in
      let j = least (least i ((2 * i) + 1)) ((2 * i) + 2) in
      if j <> i then (swap h i j; sink j)
    in
    sink 0;
    h.items.(h.size)
end

let side = 220

let edges =
  Array.init (side * side) (fun v ->
      [ (1, 0); (-1, 0); (0, 1); (0, -1) ]
      |> List.filter_map (fun (dx, dy) ->
             let x = (v mod side) + dx and y = (v / side) + dy in
             if x < 0 || y < 0 || x >= side || y >= side then None else Some ((y * side) + x, 1 + (((x * x * 7) + (y * 13) + v) mod 23))))

let distances source =
  let best = Array.make (Array.length edges) max_int and heap = Heap.create ( < ) in
  Heap.push heap (0, source);
  while heap.size > 0 do
    let d, v = Heap.pop heap in
    if d < best.(v) then begin
      best.(v) <- d;
      List.iter (fun (w, cost) -> if d + cost < best.(w) then Heap.push heap (d + cost, w)) edges.(v)
    end
  done;
  best

let () = List.iter (fun source -> Printf.printf "farthest %d\n" (Array.fold_left max 0 (distances source))) [ 0; 24310 ]
