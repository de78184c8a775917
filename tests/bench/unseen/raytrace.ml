(* Traces rays through a scene of spheres with shadows and reflections; stresses records of floats. *)
type vec = { x : float; y : float; z : float }
type sphere = { centre : vec; radius : float; colour : vec; mirror : float }

let ( +| ) a b = { x = a.x +. b.x; y = a.y +. b.y; z = a.z +. b.z }
let ( -| ) a b = { x = a.x -. b.x; y = a.y -. b.y; z = a.z -. b.z }
let scale k a = { x = k *. a.x; y = k *. a.y; z = k *. a.z }
let dot a b = (a.x *. b.x) +. (a.y *. b.y) +. (a.z *. b.z)
let unit a = scale (1. /. sqrt (dot a a)) a

let scene =
  { centre = { x = 0.; y = -101.; z = 5. }; radius = 100.; colour = { x = 0.6; y = 0.6; z = 0.6 }; mirror = 0.2 }
  :: List.init 12 (fun i ->
         let k = float i in
         {
           centre = { x = float (i mod 4) -. 1.5; y = (float (i / 4) *. 0.8) -. 0.5; z = 4. +. (0.3 *. k) };
           radius = 0.35 +. (0.01 *. k);
           colour = { x = k /. 12.; y = 0.5; z = 1. -. (k /. 12.) };
           mirror = 0.5;
         })

let distance origin direction s =
  let offset = s.centre -| origin in
  let along = dot offset direction in
  let gap = (along *. along) -. dot offset offset +. (s.radius *. s.radius) in
  if gap < 0. then None
  else
    let t = along -. sqrt gap in
    if t > 1e-6 then Some t else None

let nearest origin direction =
  List.fold_left
    (fun best s ->
      match (distance origin direction s, best) with
      | Some t, Some (u, _) when t >= u -> best
      | Some t, _ -> Some (t, s)
      | None, _ -> best)
    None scene

let light = unit { x = -1.; y = 3.; z = -2. }

let rec trace origin direction depth =
  match nearest origin direction with
  | None -> { x = 0.1; y = 0.2; z = 0.3 }
  | Some (t, s) ->
      let point = origin +| scale t direction in
      let normal = unit (point -| s.centre) in
      let lit = if nearest point light = None then max 0. (dot normal light) else 0. in
      let own = scale ((0.1 +. lit) *. (1. -. s.mirror)) s.colour in
      if depth = 0 then own else own +| scale s.mirror (trace point (direction -| scale (2. *. dot direction normal) normal) (depth - 1))

let () =
  let size = 220 and sum = ref 0 in
  for row = 0 to size - 1 do
    for column = 0 to size - 1 do
      let at i = (float i /. float size) -. 0.5 in
      let c = trace { x = 0.; y = 0.; z = 0. } (unit { x = at column; y = -.at row; z = 1. }) 4 in
      sum := ((!sum * 31) + truncate (255. *. (c.x +. c.y +. c.z))) mod 1000003
    done
  done;
  Printf.printf "checksum %d\n" !sum
