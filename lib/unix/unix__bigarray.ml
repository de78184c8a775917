(* Files as bigarrays, and transfers to and from those. *)

open Unix__call
module View = Stdlib__View
module File = Unix__file

(* The outermost dimension may be -1, for as much as the file holds. *)
let map_file fd ?(pos = 0L) kind layout shared dims =
  let kind = View.kind (magic kind) and base = magic layout and dims = Array.copy dims in
  let count = Array.length dims in
  let outer = if base = 0 then 0 else count - 1 in
  if count < 1 || count > View.most_dims then invalid_arg "Unix.map_file: bad number of dimensions";
  Array.iteri (fun i n -> if n < 0 && (n <> -1 || i <> outer) then invalid_arg "Unix.map_file: negative dimension") dims;
  let size = File.LargeFile.(status "map_file" (Int fd) "" empty_path).st_size in
  let bytes dims = match View.measure kind dims with -1 -> fail ENOMEM "map_file" "" | n -> Int64.of_int n in
  if pos < 0L then fail EINVAL "map_file" "";
  if dims.(outer) = -1 then begin
    dims.(outer) <- 1;
    let rest = Int64.sub size pos and row = bytes dims in
    if rest < 0L then failwith "Unix.map_file: file position exceeds file size";
    if row = 0L || Int64.rem rest row <> 0L then failwith "Unix.map_file: file size doesn't match array dimensions";
    dims.(outer) <- Int64.to_int (Int64.min (Int64.div rest row) (Int64.of_int max_int))
  end
  else if size < Int64.add pos (bytes dims) then begin
    (* A descriptor that is only for reading is a bad one here, and a device has no size to change. *)
    if ask "map_file" "fcntl" [ Int fd; Int 3 ] land 3 = 0 then fail EBADF "map_file" "";
    if (File.LargeFile.fstat fd).st_kind = S_REG then tell "map_file" "ftruncate" [ Int fd; Offset (Int64.add pos (bytes dims)) ]
  end;
  match Stdlib__Store.map fd shared pos kind base dims with Ok a -> magic a | Error status -> magic (check "map_file" status)

let view who a = View.holding ("Unix." ^ who) a
let transfer who name fd b start count = await who name (Int fd :: span who b start count)
let read_bigarray fd a start count = View.read_by (transfer "read_bigarray" "read" fd) (view "read_bigarray" a start count) start count

let single_write_bigarray fd a start count =
  let a = view "single_write_bigarray" a start count in
  if count = 0 then 0 else View.write_by (transfer "write_bigarray" "write" fd) a start count

let write_bigarray fd a start count =
  ignore (view "write_bigarray" a start count);
  File.write_all count (fun written -> single_write_bigarray fd a (start + written) (count - written))
