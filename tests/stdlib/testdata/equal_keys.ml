(* Set and Map: which of two equal keys a result holds, and the shape of the result. *)
module Key = struct
  type t = int * int
  let compare (a, _) (b, _) = Int.compare a b
end

module S = Set.Make (Key)
module M = Map.Make (Key)

let results : (string, int) Hashtbl.t = Hashtbl.create 16

let note name x =
  let before = Option.value (Hashtbl.find_opt results name) ~default:0 in
  Hashtbl.replace results name (Hashtbl.hash (before, Hashtbl.hash_param 256 256 x))

let keys size = List.init (Random.int size) (fun _ -> let k = Random.int size in (k, Random.int 99))
let even (k, _) = k land 1 = 0

let round size =
  let these = keys size in
  let those = keys size in
  let k = (Random.int size, -1) in
  let a = S.of_list these and b = S.of_seq (List.to_seq those) in
  note "of_list" a; note "of_seq" b; note "add" (S.add k a); note "union" (S.union a b); note "inter" (S.inter a b);
  note "diff" (S.diff a b); note "find" (S.find_opt k a); note "to_seq_from" (List.of_seq (S.to_seq_from k a));
  note "map" (S.map (fun (k, mark) -> (k * 5 mod 8, mark)) a);
  note "filter_map" (S.filter_map (fun (k, mark) -> if mark > 30 then Some (k / 2, mark) else None) a);
  let of_keys = List.fold_left (fun m k -> M.add k (snd k land 1) m) M.empty in
  let a = of_keys these and b = of_keys those in
  note "Map.add" (M.add k 1 a); note "Map.update" (M.update k (function Some 0 -> None | _ -> Some 0) a);
  note "Map.merge" (M.merge (fun k x y -> note "Map.merge's key" k; if even k then x else y) a b);
  note "Map.union" (M.union (fun k x y -> note "Map.union's key" k; if even k then Some (x - y) else None) a b);
  note "Map.filter_map" (M.filter_map (fun k v -> if even k then Some v else None) a);
  note "Map.split" (M.split k a); note "Map.partition" (M.partition (fun k _ -> even k) a);
  note "Map.equal" (M.equal (fun x y -> note "Map.equal's data" (x, y); x = y) a (M.add k 1 a))

let () =
  for size = 1 to 20 do for _ = 1 to 6 do round size done done;
  List.iter (fun (name, hash) -> Printf.printf "%s %d\n" name hash) (List.sort compare (List.of_seq (Hashtbl.to_seq results)))
