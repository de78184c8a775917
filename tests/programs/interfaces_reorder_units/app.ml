(* Units run after those that they use, and see them only through their interfaces. *)
module Small = Facade.Make (struct let name = "small" let limit = 2 end)

let () =
  let t = Facade.Again.create ~size:1 () in
  (try Small.push t; Small.push t with Store.Full _ as e -> print_endline (Printexc.to_string e));
  Printf.printf "%d %d %d\n" (Store.size t) (Facade.plus 1 2) (Facade.minus 1 2);
  Printf.printf "%d %g\n" Store.Keys.(cardinal (of_list !Facade.history)) (Facade.area (Square { side = 2. }))
