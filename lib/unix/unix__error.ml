(* The errors of system calls: their constructors, Linux's numbers, and their texts. *)

type error =
  | E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG | EINTR | EINVAL | EIO
  | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT | ENOEXEC | ENOLCK | ENOMEM | ENOSPC | ENOSYS
  | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV | EWOULDBLOCK
  | EINPROGRESS | EALREADY | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT | EPROTONOSUPPORT
  | ESOCKTNOSUPPORT | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL | ENETDOWN | ENETUNREACH
  | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN | ESHUTDOWN | ETOOMANYREFS | ETIMEDOUT
  | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP | EOVERFLOW | EUNKNOWNERR of int

exception Unix_error of error * string * string

(* In the order of the constructors. *)
let known =
  [|
    ("E2BIG", 7); ("EACCES", 13); ("EAGAIN", 11); ("EBADF", 9); ("EBUSY", 16); ("ECHILD", 10); ("EDEADLK", 35);
    ("EDOM", 33); ("EEXIST", 17); ("EFAULT", 14); ("EFBIG", 27); ("EINTR", 4); ("EINVAL", 22); ("EIO", 5); ("EISDIR", 21);
    ("EMFILE", 24); ("EMLINK", 31); ("ENAMETOOLONG", 36); ("ENFILE", 23); ("ENODEV", 19); ("ENOENT", 2); ("ENOEXEC", 8);
    ("ENOLCK", 37); ("ENOMEM", 12); ("ENOSPC", 28); ("ENOSYS", 38); ("ENOTDIR", 20); ("ENOTEMPTY", 39); ("ENOTTY", 25);
    ("ENXIO", 6); ("EPERM", 1); ("EPIPE", 32); ("ERANGE", 34); ("EROFS", 30); ("ESPIPE", 29); ("ESRCH", 3); ("EXDEV", 18);
    ("EWOULDBLOCK", 11); ("EINPROGRESS", 115); ("EALREADY", 114); ("ENOTSOCK", 88); ("EDESTADDRREQ", 89);
    ("EMSGSIZE", 90); ("EPROTOTYPE", 91); ("ENOPROTOOPT", 92); ("EPROTONOSUPPORT", 93); ("ESOCKTNOSUPPORT", 94);
    ("EOPNOTSUPP", 95); ("EPFNOSUPPORT", 96); ("EAFNOSUPPORT", 97); ("EADDRINUSE", 98); ("EADDRNOTAVAIL", 99);
    ("ENETDOWN", 100); ("ENETUNREACH", 101); ("ENETRESET", 102); ("ECONNABORTED", 103); ("ECONNRESET", 104);
    ("ENOBUFS", 105); ("EISCONN", 106); ("ENOTCONN", 107); ("ESHUTDOWN", 108); ("ETOOMANYREFS", 109); ("ETIMEDOUT", 110);
    ("ECONNREFUSED", 111); ("EHOSTDOWN", 112); ("EHOSTUNREACH", 113); ("ELOOP", 40); ("EOVERFLOW", 75);
  |]

external index : error -> int = "%identity"
external of_index : int -> error = "%identity"

let to_linux = function EUNKNOWNERR n -> n | error -> snd known.(index error)

let of_linux n =
  let rec from i = if i = Array.length known then EUNKNOWNERR n else if snd known.(i) = n then of_index i else from (i + 1) in
  from 0

module Errno = Stdlib__Base_errno

(* The standard library has the texts of the errors that files can give. With these it has those of a socket's channel too. *)
let () =
  Errno.known_messages.contents <-
    Errno.messages
    ^ "\003No such process\000\
       \004Interrupted system call\000\
       \007Argument list too long\000\
       \008Exec format error\000\
       \010No child processes\000\
       \033Numerical argument out of domain\000\
       \035Resource deadlock avoided\000\
       \037No locks available\000\
       \088Socket operation on non-socket\000\
       \089Destination address required\000\
       \090Message too long\000\
       \091Protocol wrong type for socket\000\
       \092Protocol not available\000\
       \093Protocol not supported\000\
       \094Socket type not supported\000\
       \096Protocol family not supported\000\
       \097Address family not supported by protocol\000\
       \098Address already in use\000\
       \099Cannot assign requested address\000\
       \100Network is down\000\
       \101Network is unreachable\000\
       \102Network dropped connection on reset\000\
       \103Software caused connection abort\000\
       \105No buffer space available\000\
       \106Transport endpoint is already connected\000\
       \107Transport endpoint is not connected\000\
       \108Cannot send after transport endpoint shutdown\000\
       \109Too many references: cannot splice\000\
       \110Connection timed out\000\
       \111Connection refused\000\
       \112Host is down\000\
       \113No route to host\000\
       \114Operation already in progress\000\
       \115Operation now in progress\000"

let error_message error = Errno.describe (to_linux error)

let handle_unix_error f x =
  try f x
  with Unix_error (error, who, subject) ->
    Printf.eprintf "%s: \"%s\" failed%s: %s\n%!" Sys.argv.(0) who (if subject = "" then "" else " on \"" ^ subject ^ "\"") (error_message error);
    exit 2

let () =
  let name = function EUNKNOWNERR n -> "EUNKNOWNERR " ^ string_of_int n | error -> fst known.(index error) in
  Printexc.register_printer (function
    | Unix_error (error, who, subject) -> Some (Printf.sprintf "Unix.Unix_error(Unix.%s, %S, %S)" (name error) who subject)
    | _ -> None)
