(* File names, as Unix spells them. *)

let current_dir_name = "."
let parent_dir_name = ".."
let dir_sep = "/"
let null = "/dev/null"
let concat folder name = if folder = "" || String.ends_with ~suffix:dir_sep folder then folder ^ name else folder ^ dir_sep ^ name
let is_relative path = not (String.starts_with ~prefix:dir_sep path)
let is_implicit path = not (List.exists (fun prefix -> String.starts_with ~prefix path) [ "/"; "./"; "../" ])

(* The length of [path] up to [stop], less the characters at its end that pass [p]. *)
let rec strip p path stop = if stop > 0 && p path.[stop - 1] then strip p path (stop - 1) else stop
let is_slash c = c = '/'
let in_component c = c <> '/'

(* Where the last component starts and stops. *)
let last_component path =
  let stop = strip is_slash path (String.length path) in
  (strip in_component path stop, stop)

let basename path =
  match last_component path with
  | _, 0 -> if path = "" then current_dir_name else dir_sep
  | start, stop -> String.sub path start (stop - start)

let dirname path =
  match strip is_slash path (fst (last_component path)) with
  | 0 -> if is_relative path then current_dir_name else dir_sep
  | stop -> String.sub path 0 stop

(* Suffixes *)

let check_suffix path suffix = String.ends_with ~suffix path

let chop_suffix path suffix =
  let kept = String.length path - String.length suffix in
  if kept < 0 then invalid_arg "Filename.chop_suffix" else String.sub path 0 kept

let chop_suffix_opt ~suffix path = if check_suffix path suffix then Some (chop_suffix path suffix) else None

(* Dots at the start of a name begin no extension. *)
let extension path =
  let dot = strip (fun c -> c <> '.' && c <> '/') path (String.length path) - 1 in
  let stem = if dot >= 0 && path.[dot] = '.' then strip (fun c -> c = '.') path dot else 0 in
  if stem > 0 && in_component path.[stem - 1] then String.sub path dot (String.length path - dot) else ""

let remove_extension path = chop_suffix path (extension path)
let chop_extension path = if extension path = "" then invalid_arg "Filename.chop_extension" else remove_extension path

(* The shell *)

let quote word = "'" ^ String.concat "'\\''" (String.split_on_char '\'' word) ^ "'"

let quote_command command ?stdin ?stdout ?stderr arguments =
  let redirect operator = function Some path -> operator ^ quote path | None -> "" in
  let errors = if stderr <> None && stderr = stdout then " 2>&1" else redirect " 2>" stderr in
  String.concat " " (List.map quote (command :: arguments)) ^ redirect " <" stdin ^ redirect " >" stdout ^ errors

(* Temporary files *)

external entropy : unit -> int = "mlc:sys_random"

let temp_dir_name = match Sys.getenv_opt "TMPDIR" with Some folder -> folder | None -> "/tmp"
let chosen_folder = ref temp_dir_name
let get_temp_dir_name () = !chosen_folder
let set_temp_dir_name folder = chosen_folder := folder

let with_fresh_name folder prefix suffix create =
  let rec attempt retries =
    let noise = entropy () in
    let path = concat folder (prefix ^ String.init 6 (fun i -> Base_numeral.digit ((noise lsr (4 * i)) land 15)) ^ suffix) in
    try create path with Sys_error _ when retries > 0 && Sys.file_exists path -> attempt (retries - 1)
  in
  attempt 1000

let open_temp_file ?(mode = [ Open_text ]) ?(perms = 0o600) ?(temp_dir = !chosen_folder) prefix suffix =
  with_fresh_name temp_dir prefix suffix (fun path -> (path, open_out_gen (Open_wronly :: Open_creat :: Open_excl :: mode) perms path))

let temp_file ?temp_dir prefix suffix =
  let path, channel = open_temp_file ?temp_dir prefix suffix in
  close_out channel;
  path

(* Since OCaml 4.14 *)

let temp_dir ?(temp_dir = !chosen_folder) ?(perms = 0o700) prefix suffix =
  with_fresh_name temp_dir prefix suffix (fun path ->
      Sys.mkdir path perms;
      path)
