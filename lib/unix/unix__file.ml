(* Files, folders, pipes and their descriptors. *)

open Unix__call
open Linux
module Io = Stdlib__Base_io

type file_descr = int
type file_perm = int

type open_flag =
  | O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY | O_DSYNC | O_SYNC
  | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC

let stdin = 0
let stdout = 1
let stderr = 2
let non_blocking = 0o4000

let open_bit = function
  | O_RDONLY | O_SHARE_DELETE | O_KEEPEXEC -> 0
  | O_WRONLY -> 0o1
  | O_RDWR -> 0o2
  | O_CREAT -> 0o100
  | O_EXCL -> 0o200
  | O_NOCTTY -> 0o400
  | O_TRUNC -> 0o1000
  | O_APPEND -> 0o2000
  | O_NONBLOCK -> non_blocking
  | O_DSYNC -> 0o10000
  | O_SYNC | O_RSYNC -> 0o4010000
  | O_CLOEXEC -> close_on_exec (Some true)

let open_as who name flags permissions =
  await ~subject:name who "openat" [ here; path who name; Int (flags lor constant "O_LARGEFILE"); Int permissions ]

let openfile name flags permissions = open_as "open" name (bits open_bit flags) permissions
let close fd = tell "close" "close" [ Int fd ]
let fsync fd = tell "fsync" "fsync" [ Int fd ]
let read fd b start count = await "read" "read" (Int fd :: span "read" b start count)

let single_write fd b start count =
  let data = span "single_write" b start count in
  if count = 0 then 0 else await "single_write" "write" (Int fd :: data)

(* [write_from] writes some of what is left, given how much is not. *)
let write_all count write_from =
  let rec from written =
    if written = count then count
    else
      match write_from written with
      | more -> from (written + more)
      | exception Unix__error.Unix_error (EAGAIN, _, _) when written > 0 -> written
  in
  from 0

let write fd b start count =
  ignore (span "write" b start count);
  write_all count (fun written -> await "write" "write" (Int fd :: span "write" b (start + written) (count - written)))

let write_substring fd s = write fd (Bytes.unsafe_of_string s)
let single_write_substring fd s = single_write fd (Bytes.unsafe_of_string s)

(* Status *)

type seek_command = SEEK_SET | SEEK_CUR | SEEK_END
type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK

let kinds = [ (0o10, S_REG); (0o04, S_DIR); (0o02, S_CHR); (0o06, S_BLK); (0o12, S_LNK); (0o01, S_FIFO); (0o14, S_SOCK) ]

module LargeFile = struct
  type stats = {
    st_dev : int;
    st_ino : int;
    st_kind : file_kind;
    st_perm : file_perm;
    st_nlink : int;
    st_uid : int;
    st_gid : int;
    st_rdev : int;
    st_size : int64;
    st_atime : float;
    st_mtime : float;
    st_ctime : float;
  }

  let lseek fd offset (whence : seek_command) =
    let reached = Io.try_seek fd offset (magic whence) in
    if reached < 0L then ignore (check "lseek" (Int64.to_int reached));
    reached

  let truncate name size = tell ~subject:name "truncate" "truncate" [ path "truncate" name; Offset size ]
  let ftruncate fd size = tell "ftruncate" "ftruncate" [ Int fd; Offset size ]

  let status who folder name flags =
    let b = status_record () in
    ignore (path who name);
    ignore (check ~subject:name who (status_of folder name flags b));
    let time offset = Int64.to_float (Bytes.get_int64_ne b offset) +. (Int32.to_float (Bytes.get_int32_ne b (offset + 8)) /. nano) in
    let device offset = (int_at b offset lsl 8) lor (int_at b (offset + 4) land 255) lor ((int_at b (offset + 4) land -256) lsl 12) in
    {
      st_dev = device 136;
      st_ino = Int64.to_int (Bytes.get_int64_ne b 32);
      st_kind = Option.value (List.assoc_opt (mode b lsr 12) kinds) ~default:S_REG;
      st_perm = mode b land 0o7777;
      st_nlink = int_at b 16;
      st_uid = int_at b 20;
      st_gid = int_at b 24;
      st_rdev = device 128;
      st_size = Bytes.get_int64_ne b 40;
      st_atime = time 64;
      st_mtime = time 112;
      st_ctime = time 96;
    }

  let no_follow = 0x100
  let empty_path = 0x1000
  let stat name = status "stat" here name 0
  let lstat name = status "lstat" here name no_follow
  let fstat fd = status "fstat" (Int fd) "" empty_path
end

type stats = {
  st_dev : int;
  st_ino : int;
  st_kind : file_kind;
  st_perm : file_perm;
  st_nlink : int;
  st_uid : int;
  st_gid : int;
  st_rdev : int;
  st_size : int;
  st_atime : float;
  st_mtime : float;
  st_ctime : float;
}

let small who subject n = if n > Int64.of_int max_int then fail EOVERFLOW who subject else Int64.to_int n

let narrowed who subject ({ st_dev; st_ino; st_kind; st_perm; st_nlink; st_uid; st_gid; st_rdev; st_size; st_atime; st_mtime; st_ctime } : LargeFile.stats) =
  { st_dev; st_ino; st_kind; st_perm; st_nlink; st_uid; st_gid; st_rdev; st_size = small who subject st_size; st_atime; st_mtime; st_ctime }

let stat name = narrowed "stat" name (LargeFile.stat name)
let lstat name = narrowed "lstat" name (LargeFile.lstat name)
let fstat fd = narrowed "fstat" "" (LargeFile.fstat fd)
let lseek fd offset whence = small "lseek" "" (LargeFile.lseek fd (Int64.of_int offset) whence)
let truncate name size = LargeFile.truncate name (Int64.of_int size)
let ftruncate fd size = LargeFile.ftruncate fd (Int64.of_int size)
let isatty = is_terminal

(* Channels *)

let streaming who fd =
  let is_stream () =
    let kind = ints [ 0 ] and socket_level = Int 1 and socket_type = Int 3 in
    tell who "getsockopt" [ Int fd; socket_level; socket_type; buffer kind; buffer (ints [ 4 ]) ];
    int_at kind 0 = 1
  in
  match LargeFile.(status who (Int fd) "" empty_path).st_kind with S_REG | S_CHR | S_FIFO -> fd | S_SOCK when is_stream () -> fd | _ -> fail EINVAL who ""

let in_channel_of_descr fd : in_channel = magic (Io.in_channel_of (streaming "in_channel_of_descr" fd))
let out_channel_of_descr fd : out_channel = magic (Io.open_out_descriptor (streaming "out_channel_of_descr" fd))
let still_open fd = if fd = Io.closed then fail EBADF "descr_of_channel" "" else fd
let descr_of_in_channel (channel : in_channel) = still_open (magic channel : Io.in_channel).source
let descr_of_out_channel (channel : out_channel) = still_open (magic channel : Io.out_channel).target

(* Names *)

external sys_remove : string -> int = "mlc:sys_remove"
external sys_rename : string -> string -> int = "mlc:sys_rename"
external sys_mkdir : string -> int -> int = "mlc:sys_mkdir"
external sys_rmdir : string -> int = "mlc:sys_rmdir"
external sys_chdir : string -> int = "mlc:sys_chdir"
external sys_getcwd : bytes -> int = "mlc:sys_getcwd"
external sys_readdir : int -> bytes -> int = "mlc:sys_readdir"

let must who subject status = ignore (check ~subject who status)
let unlink name = must "unlink" name (sys_remove name)
let rename source target = must "rename" source (sys_rename source target)
let mkdir name permissions = must "mkdir" name (sys_mkdir name permissions)
let rmdir name = must "rmdir" name (sys_rmdir name)
let chdir name = must "chdir" name (sys_chdir name)
let chroot name = tell ~subject:name "chroot" "chroot" [ path "chroot" name ]
let longest_path = 4096

let getcwd () =
  let b = Bytes.create longest_path in
  Bytes.sub_string b 0 (check "getcwd" (sys_getcwd b))

let link ?(follow = false) source target =
  tell ~subject:target "link" "linkat" [ here; path "link" source; here; path "link" target; Int (if follow then 0x400 else 0) ]

let symlink ?to_dir:(_ : bool option) source target = tell ~subject:target "symlink" "symlinkat" [ path "symlink" source; here; path "symlink" target ]
let has_symlink () = true

let readlink name =
  let b = Bytes.create longest_path in
  Bytes.sub_string b 0 (ask ~subject:name "readlink" "readlinkat" [ here; path "readlink" name; buffer b; Int longest_path ])

let realpath name =
  let joined above = "/" ^ String.concat "/" (List.rev above) and parts = String.split_on_char '/' and most_links = 40 in
  let rec resolve links above = function
    | [] -> joined above
    | ("" | ".") :: rest -> resolve links above rest
    | ".." :: rest -> resolve links (match above with [] -> [] | _ :: higher -> higher) rest
    | part :: rest -> (
        let place = joined (part :: above) in
        match (LargeFile.lstat place).st_kind with
        | S_LNK when links = most_links -> fail ELOOP "" ""
        | S_LNK ->
            let target = readlink place in
            resolve (links + 1) (if Filename.is_relative target then above else []) (parts target @ rest)
        | kind -> if kind <> S_DIR && rest <> [] then fail ENOTDIR "" "" else resolve links (part :: above) rest)
  in
  try if name = "" then fail ENOENT "" "" else resolve 0 [] (parts (if Filename.is_relative name then getcwd () ^ "/" ^ name else name))
  with Unix__error.Unix_error (error, _, _) -> fail error "realpath" name

(* Permissions and times *)

type access_permission = R_OK | W_OK | X_OK | F_OK

let chmod name permissions = tell_path "chmod" "fchmodat" name [ Int permissions ]
let fchmod fd permissions = tell "fchmod" "fchmod" [ Int fd; Int permissions ]
let chown name user group = tell_path "chown" "fchownat" name [ Int user; Int group ]
let fchown fd user group = tell "fchown" "fchown" [ Int fd; Int user; Int group ]
let umask mask = call "umask" [ Int mask ]
let access name wanted = tell_path "access" "faccessat" name [ Int (bits (function R_OK -> 4 | W_OK -> 2 | X_OK -> 1 | F_OK -> 0) wanted) ]

let utimes name read written =
  tell_path "utimes" "utimensat" name [ (if read = 0. && written = 0. then null else buffer (times nano [ read; written ])) ]

(* Descriptors. The numbers are the commands of fcntl. *)

let duplicate ?cloexec fd least = ask "dup" "fcntl" [ Int fd; Int (if cloexec = Some true then 1030 else 0); Int least ]
let dup ?cloexec fd = duplicate ?cloexec fd 0

let switch who get flag on fd =
  let flags = ask who "fcntl" [ Int fd; Int get ] in
  tell who "fcntl" [ Int fd; Int (get + 1); Int (if on then flags lor flag else flags land lnot flag) ]

let set_nonblock fd = switch "set_nonblock" 3 non_blocking true fd
let clear_nonblock fd = switch "clear_nonblock" 3 non_blocking false fd
let set_close_on_exec fd = switch "set_close_on_exec" 1 1 true fd
let clear_close_on_exec fd = switch "clear_close_on_exec" 1 1 false fd

let dup2 ?cloexec source target =
  if source <> target then tell "dup2" "dup3" [ Int source; Int target; Int (close_on_exec cloexec) ]
  else Option.iter (fun on -> switch "dup2" 1 1 on target) cloexec

let pipe ?cloexec () =
  let ends = ints [ 0; 0 ] in
  tell "pipe" "pipe2" [ buffer ends; Int (close_on_exec cloexec) ];
  (int_at ends 0, int_at ends 4)

let mkfifo name permissions = tell_path "mkfifo" "mknodat" name [ Int (0o10000 lor (permissions land 0o7777)) ]

let select readers writers others seconds =
  let top = List.fold_left (List.fold_left max) (-1) [ readers; writers; others ] in
  if top >= 1024 || List.exists (List.exists (fun fd -> fd < 0)) [ readers; writers; others ] then fail EINVAL "select" "";
  let r = bit_set 128 readers and w = bit_set 128 writers and o = bit_set 128 others in
  ignore (await "select" "pselect6" [ Int (top + 1); buffer r; buffer w; buffer o; (if seconds < 0. then null else buffer (times nano [ seconds ])) ]);
  let ready set asked = List.rev (List.filter (has_bit set) asked) in
  (ready r readers, ready w writers, ready o others)

type lock_command = F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK

let lockf fd command size =
  let shared, sole, free = (0, 1, 2) and region = zeros 32 in
  let kind, request =
    match command with
    | F_ULOCK -> (free, "F_SETLK")
    | F_LOCK -> (sole, "F_SETLKW")
    | F_TLOCK -> (sole, "F_SETLK")
    | F_TEST -> (sole, "F_GETLK")
    | F_RLOCK -> (shared, "F_SETLKW")
    | F_TRLOCK -> (shared, "F_SETLK")
  in
  Bytes.set_uint16_ne region 0 kind;
  Bytes.set_uint16_ne region 2 Io.from_here;
  Bytes.set_int64_ne region 16 (Int64.of_int size);
  ignore (await "lockf" "fcntl" [ Int fd; Named request; buffer region ]);
  if command = F_TEST && Bytes.get_uint16_ne region 0 <> free then fail EACCES "lockf" ""

(* Folders. A record of getdents64 has its size at offset 16, and its name from 19 on. *)

type dir_handle = { mutable folder : int; records : bytes; mutable next : int; mutable stop : int }

let opendir name =
  let folder = open_as "opendir" name (constant "O_DIRECTORY" lor open_bit O_CLOEXEC) 0 in
  { folder; records = Bytes.create 4096; next = 0; stop = 0 }

let readdir d =
  if d.next = d.stop then begin
    d.stop <- check "readdir" (sys_readdir d.folder d.records);
    d.next <- 0
  end;
  if d.stop = 0 then raise End_of_file;
  let record = d.next in
  d.next <- record + Bytes.get_uint16_ne d.records (record + 16);
  until_zero d.records (record + 19)

let rewinddir d =
  d.next <- d.stop;
  must "rewinddir" "" (Int64.to_int (Io.try_seek d.folder 0L Io.from_start))

let closedir d =
  let folder = d.folder in
  d.folder <- Io.closed;
  d.next <- d.stop;
  tell "closedir" "close" [ Int folder ]
