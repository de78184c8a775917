(* Sockets. *)

open Unix__call
open Linux
open Unix__address

type socket_domain = PF_UNIX | PF_INET | PF_INET6
type socket_type = SOCK_STREAM | SOCK_DGRAM | SOCK_RAW | SOCK_SEQPACKET
type sockaddr = ADDR_UNIX of string | ADDR_INET of inet_addr * int
type shutdown_command = SHUTDOWN_RECEIVE | SHUTDOWN_SEND | SHUTDOWN_ALL
type msg_flag = MSG_OOB | MSG_DONTROUTE | MSG_PEEK

let family = function PF_UNIX -> 1 | PF_INET -> 2 | PF_INET6 -> 10
let domain_of_address a = if is_inet6_addr a then PF_INET6 else PF_INET
let domain_of_sockaddr = function ADDR_UNIX _ -> PF_UNIX | ADDR_INET (a, _) -> domain_of_address a

(* The kernel's addresses start with their family. A path that starts with a zero byte is an abstract one, and may hold others. *)

let longest_name = 107
let is_abstract name = name <> "" && name.[0] = '\000'

let encoded who address =
  let b = zeros (longest_name + 3) in
  let place s offset = Bytes.blit_string s 0 b offset (String.length s) in
  Bytes.set_uint16_ne b 0 (family (domain_of_sockaddr address));
  match address with
  | ADDR_UNIX name ->
      if String.length name > longest_name then fail ENAMETOOLONG "" name;
      if not (is_abstract name) then ignore (path who name);
      place name 2;
      [ buffer b; Int (2 + String.length name) ]
  | ADDR_INET (a, port) ->
      Bytes.set_uint16_be b 2 (port land 0xFFFF);
      place a (if is_inet6_addr a then 8 else 4);
      [ buffer b; Int (if is_inet6_addr a then 28 else 16) ]

(* Gives the result of a call that writes an address, and the address. *)
let with_address call =
  let b = zeros 128 and size = ints [ 128 ] in
  let result = call [ buffer b; buffer size ] in
  let inet offset length = ADDR_INET (Bytes.sub_string b offset length, Bytes.get_uint16_be b 2) in
  ( result,
    match Bytes.get_uint16_ne b 0 with
    | _ when int_at size 0 <= 2 -> ADDR_UNIX ""
    | 1 -> ADDR_UNIX (if Bytes.get b 2 = '\000' then Bytes.sub_string b 2 (int_at size 0 - 2) else until_zero b 2)
    | 2 -> inet 4 4
    | 10 -> inet 8 16
    | _ -> fail EAFNOSUPPORT "" "" )

let described cloexec domain kind protocol =
  let kind = match kind with SOCK_STREAM -> 1 | SOCK_DGRAM -> 2 | SOCK_RAW -> 3 | SOCK_SEQPACKET -> 5 in
  [ Int (family domain); Int (kind lor close_on_exec cloexec); Int protocol ]

let socket ?cloexec domain kind protocol = ask "socket" "socket" (described cloexec domain kind protocol)

let socketpair ?cloexec domain kind protocol =
  let ends = ints [ 0; 0 ] in
  tell "socketpair" "socketpair" (described cloexec domain kind protocol @ [ buffer ends ]);
  (int_at ends 0, int_at ends 4)

let accept ?cloexec fd = with_address (fun place -> await "accept" "accept4" ((Int fd :: place) @ [ Int (close_on_exec cloexec) ]))
let bind fd address = tell "bind" "bind" (Int fd :: encoded "bind" address)
let connect fd address = ignore (await "connect" "connect" (Int fd :: encoded "connect" address))
let listen fd backlog = tell "listen" "listen" [ Int fd; Int backlog ]
let shutdown fd (command : shutdown_command) = tell "shutdown" "shutdown" [ Int fd; Int (magic command) ]
let getsockname fd = snd (with_address (fun place -> tell "getsockname" "getsockname" (Int fd :: place)))
let getpeername fd = snd (with_address (fun place -> tell "getpeername" "getpeername" (Int fd :: place)))

(* Messages *)

let transfer who name fd b start count flags place =
  let flags = bits (function MSG_OOB -> 1 | MSG_PEEK -> 2 | MSG_DONTROUTE -> 4) flags in
  await who name ((Int fd :: span who b start count) @ (Int flags :: place))

let recv fd b start count flags = transfer "recv" "recvfrom" fd b start count flags []
let recvfrom fd b start count flags = with_address (transfer "recvfrom" "recvfrom" fd b start count flags)
let send fd b start count flags = transfer "send" "sendto" fd b start count flags []
let sendto fd b start count flags address = transfer "sendto" "sendto" fd b start count flags (encoded "sendto" address)
let send_substring fd s = send fd (Bytes.unsafe_of_string s)
let sendto_substring fd s = sendto fd (Bytes.unsafe_of_string s)

(* Options. Each is a level and a number. *)

type socket_bool_option =
  | SO_DEBUG | SO_BROADCAST | SO_REUSEADDR | SO_KEEPALIVE | SO_DONTROUTE | SO_OOBINLINE | SO_ACCEPTCONN | TCP_NODELAY
  | IPV6_ONLY | SO_REUSEPORT

type socket_int_option = SO_SNDBUF | SO_RCVBUF | SO_ERROR | SO_TYPE | SO_RCVLOWAT | SO_SNDLOWAT
type socket_optint_option = SO_LINGER
type socket_float_option = SO_RCVTIMEO | SO_SNDTIMEO

let general n = [ Int 1; n ]

let bool_option = function
  | SO_DEBUG -> general (Int 1)
  | SO_REUSEADDR -> general (Int 2)
  | SO_DONTROUTE -> general (Int 5)
  | SO_BROADCAST -> general (Int 6)
  | SO_KEEPALIVE -> general (Int 9)
  | SO_OOBINLINE -> general (Int 10)
  | SO_REUSEPORT -> general (Int 15)
  | SO_ACCEPTCONN -> general (Int 30)
  | TCP_NODELAY -> [ Int 6; Int 1 ]
  | IPV6_ONLY -> [ Int 41; Int 26 ]

let int_option option =
  general
    (match option with
    | SO_TYPE -> Int 3
    | SO_ERROR -> Int 4
    | SO_SNDBUF -> Int 7
    | SO_RCVBUF -> Int 8
    | SO_RCVLOWAT -> Named "SO_RCVLOWAT"
    | SO_SNDLOWAT -> Named "SO_SNDLOWAT")

let optint_option SO_LINGER = general (Int 13)
let float_option option = general (Named (match option with SO_RCVTIMEO -> "SO_RCVTIMEO" | SO_SNDTIMEO -> "SO_SNDTIMEO"))

let get who fd option b =
  tell who "getsockopt" ((Int fd :: option) @ [ buffer b; buffer (ints [ Bytes.length b ]) ]);
  b

let set who fd option b = tell who "setsockopt" ((Int fd :: option) @ [ buffer b; Int (Bytes.length b) ])
let get_int who fd option = int_at (get who fd option (ints [ 0 ])) 0
let getsockopt fd option = get_int "getsockopt" fd (bool_option option) <> 0
let setsockopt fd option on = set "setsockopt" fd (bool_option option) (ints [ Bool.to_int on ])
let getsockopt_int fd option = get_int "getsockopt_int" fd (int_option option)
let setsockopt_int fd option n = set "setsockopt_int" fd (int_option option) (ints [ n ])
let getsockopt_float fd option = time_at micro (get "getsockopt_float" fd (float_option option) (times micro [ 0. ])) 0
let setsockopt_float fd option seconds = set "setsockopt_float" fd (float_option option) (times micro [ seconds ])
let setsockopt_optint fd option n = set "setsockopt_optint" fd (optint_option option) (ints (match n with Some n -> [ 1; n ] | None -> [ 0; 0 ]))
let getsockopt_error fd = match get_int "getsockopt_error" fd (int_option SO_ERROR) with 0 -> None | n -> Some (Unix__error.of_linux n)

let getsockopt_optint fd option =
  let b = get "getsockopt_optint" fd (optint_option option) (ints [ 0; 0 ]) in
  if int_at b 0 = 0 then None else Some (int_at b 4)

(* Connections as channels *)

let channels fd = (Unix__file.in_channel_of_descr fd, Unix__file.out_channel_of_descr fd)

let stream address prepare =
  let fd = socket ~cloexec:true (domain_of_sockaddr address) SOCK_STREAM 0 in
  match prepare fd with
  | () -> fd
  | exception failure ->
      Unix__file.close fd;
      raise failure

let open_connection address = channels (stream address (fun fd -> connect fd address))
let shutdown_connection channel = shutdown (Unix__file.descr_of_in_channel channel) SHUTDOWN_SEND

(* Each client is served by a grandchild, which no one then has to wait for. *)
let establish_server serve address =
  let listener =
    stream address (fun fd ->
        setsockopt fd SO_REUSEADDR true;
        bind fd address;
        listen fd 128)
  in
  while true do
    let client, _ = Unix__process.again (fun () -> accept ~cloexec:true listener) in
    let child = Unix__process.fork () in
    if child = 0 then begin
      if Unix__process.fork () > 0 then Unix__process._exit 0;
      Unix__file.close listener;
      let input, output = channels client in
      serve input output;
      exit 0
    end;
    Unix__file.close client;
    ignore (Unix__process.ending child)
  done
