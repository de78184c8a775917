(* Unix on addresses, and on sockets that this program makes: on loopback, and in the current folder. *)

open Unix

let show name f = Printf.printf "%s: %s\n%!" name (try f () with e -> Printexc.to_string e)
let address = function ADDR_UNIX name -> "unix:" ^ name | ADDR_INET (a, _) -> string_of_inet_addr a
let b = Bytes.create 99

let () =
  List.iter
    (fun text -> show text (fun () -> string_of_inet_addr (inet_addr_of_string text)))
    [ "127.0.0.1"; "1.2.3"; "1.2.3.256"; "01.2.3.4"; "::"; "::1"; "1::"; "1:0:0:2:0:0:0:3"; "1:0:2:3:4:5:6:ABCD"; "::ffff:1.2.3.4"; "::1.2.3.4";
      "1::2::3"; ":::"; "1:2:3:4:5:6:7"; "12345::"; "1:2:3:4:5:6:7::8"; "" ]

let converse name place =
  show name (fun () ->
      let server = socket (domain_of_sockaddr place) SOCK_STREAM 0 in
      bind server place;
      listen server 1;
      let input, output = open_connection (getsockname server) in
      let fd, peer = accept server in
      output_string output "ping";
      flush output;
      shutdown_connection input;
      let peeked = recv fd b 0 2 [ MSG_PEEK ] in
      let got = Bytes.sub_string b 0 (recv fd b 0 99 []) in
      ignore (send_substring fd "pong\n" 0 5 []);
      let text = Printf.sprintf "%s %s %d %s %s %b" (address peer) (address (getsockname fd)) peeked got (input_line input) (getsockopt server SO_ACCEPTCONN) in
      List.iter close [ fd; server ];
      close_in input;
      text)

let () =
  let loopback = ADDR_INET (inet_addr_loopback, 0) in
  converse "tcp" loopback;
  converse "local" (ADDR_UNIX "socket");
  show "refused" (fun () -> ignore (open_connection (ADDR_UNIX "socket")); "");
  show "long" (fun () -> bind (socket PF_UNIX SOCK_STREAM 0) (ADDR_UNIX (String.make 108 'a')); "");
  show "udp" (fun () ->
      let s = socket PF_INET SOCK_DGRAM 0 in
      bind s loopback;
      ignore (sendto_substring s "datagram" 4 4 [] (getsockname s));
      let n, from = recvfrom s b 1 98 [] in
      Printf.sprintf "%s %b" (Bytes.sub_string b 1 n) (from = getsockname s));
  let left, right = socketpair PF_UNIX SOCK_STREAM 0 in
  show "options" (fun () ->
      setsockopt left SO_KEEPALIVE true;
      setsockopt_optint left SO_LINGER (Some 3);
      setsockopt_float right SO_RCVTIMEO 0.02;
      Printf.sprintf "%b %b %d %d %b" (getsockopt left SO_KEEPALIVE) (getsockopt_optint left SO_LINGER = Some 3) (getsockopt_int left SO_TYPE)
        (getsockopt_int left SO_RCVLOWAT) (getsockopt_error left = None));
  show "timeout" (fun () -> string_of_int (recv right b 0 1 []));
  show "numeric" (fun () ->
      getaddrinfo "127.0.0.1" "80" [ AI_NUMERICHOST ]
      |> List.map (fun i -> let n = getnameinfo i.ai_addr [ NI_NUMERICHOST; NI_NUMERICSERV ] in Printf.sprintf "%d/%s:%s" i.ai_protocol n.ni_hostname n.ni_service)
      |> String.concat " ");
  show "passive" (fun () -> address (List.hd (getaddrinfo "" "80" [ AI_PASSIVE; AI_FAMILY PF_INET; AI_SOCKTYPE SOCK_STREAM ])).ai_addr)

let () =
  let place = ADDR_UNIX "server" in
  match fork () with
  | 0 -> establish_server (fun i o -> output_string o (String.uppercase_ascii (input_line i) ^ "\n")) place
  | server ->
      let rec reach () = try open_connection place with Unix_error ((ENOENT | ECONNREFUSED), _, _) -> sleepf 0.01; reach () in
      List.iter (fun word -> show "server" (fun () -> let i, o = reach () in Printf.fprintf o "%s\n%!" word; input_line i)) [ "one"; "two" ];
      kill server Sys.sigkill;
      ignore (waitpid [] server)

let () =
  let attempt f = print_endline (try f () with Sys_error why -> why | Unix.Unix_error (e, who, _) -> who ^ ": " ^ Unix.error_message e) in
  attempt (fun () -> input_line (Unix.in_channel_of_descr (Unix.socket PF_INET SOCK_STREAM 0)));
  attempt (fun () -> input_line (Unix.in_channel_of_descr (fst (Unix.socketpair PF_UNIX SOCK_DGRAM 0))));
  attempt (fun () -> string_of_int (List.length (Unix.getaddrinfo "127.0.0.1" "0x50" [ AI_NUMERICHOST ])))
