(* Linux's error numbers as exceptions. A primitive that asks the system
   returns the number negated. *)

open Base_ops
open Base_prim

(* Each entry is the number as a byte, the message and a null byte. Every program holds them, so they are packed. *)
let messages =
  "\001Operation not permitted\000\
   \002No such file or directory\000\
   \005Input/output error\000\
   \006No such device or address\000\
   \009Bad file descriptor\000\
   \011Resource temporarily unavailable\000\
   \012Cannot allocate memory\000\
   \013Permission denied\000\
   \014Bad address\000\
   \016Device or resource busy\000\
   \017File exists\000\
   \018Invalid cross-device link\000\
   \019No such device\000\
   \020Not a directory\000\
   \021Is a directory\000\
   \022Invalid argument\000\
   \023Too many open files in system\000\
   \024Too many open files\000\
   \025Inappropriate ioctl for device\000\
   \026Text file busy\000\
   \027File too large\000\
   \028No space left on device\000\
   \029Illegal seek\000\
   \030Read-only file system\000\
   \031Too many links\000\
   \032Broken pipe\000\
   \034Numerical result out of range\000\
   \036File name too long\000\
   \038Function not implemented\000\
   \039Directory not empty\000\
   \040Too many levels of symbolic links\000\
   \075Value too large for defined data type\000\
   \095Operation not supported\000\
   \104Connection reset by peer\000\
   \116Stale file handle\000\
   \122Disk quota exceeded\000"

(* The library unix adds its own. *)
let known_messages = ref messages

let describe number =
  let messages = !known_messages in
  let rec find start i =
    if i = length messages then "Unknown error " ^ Base_numeral.of_int number
    else if at messages i <> '\000' then find start (i + 1)
    else if code (at messages start) = number then slice messages (start + 1) (i - start - 1)
    else find (i + 1) (i + 1)
  in
  find 0 0

let interrupted = -4
let bad_descriptor = -9
let would_block = -11
let too_large = -75
let fail status = raise (if status = would_block then Sys_blocked_io else Sys_error (describe (-status)))
let check status = if status < 0 then fail status else status

(* Applies [call] to [path], and names the path if that fails. The system would
   cut a path at a null byte, so no such file exists. *)
let on_path path call =
  let rec clean i = i = length path || (at path i <> '\000' && clean (i + 1)) in
  let status = if clean 0 then call path else -2 in
  if status < 0 then raise (Sys_error (path ^ ": " ^ describe (-status))) else status
