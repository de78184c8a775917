(* Terminals. The kernel's record starts with four sets of 32 flags, and each target's names.cm says where the rest lies. *)

open Unix__call
open Linux

type terminal_io = {
  mutable c_ignbrk : bool;
  mutable c_brkint : bool;
  mutable c_ignpar : bool;
  mutable c_parmrk : bool;
  mutable c_inpck : bool;
  mutable c_istrip : bool;
  mutable c_inlcr : bool;
  mutable c_igncr : bool;
  mutable c_icrnl : bool;
  mutable c_ixon : bool;
  mutable c_ixoff : bool;
  mutable c_opost : bool;
  mutable c_obaud : int;
  mutable c_ibaud : int;
  mutable c_csize : int;
  mutable c_cstopb : int;
  mutable c_cread : bool;
  mutable c_parenb : bool;
  mutable c_parodd : bool;
  mutable c_hupcl : bool;
  mutable c_clocal : bool;
  mutable c_isig : bool;
  mutable c_icanon : bool;
  mutable c_noflsh : bool;
  mutable c_echo : bool;
  mutable c_echoe : bool;
  mutable c_echok : bool;
  mutable c_echonl : bool;
  mutable c_vintr : char;
  mutable c_vquit : char;
  mutable c_verase : char;
  mutable c_vkill : char;
  mutable c_veof : char;
  mutable c_veol : char;
  mutable c_vmin : int;
  mutable c_vtime : int;
  mutable c_vstart : char;
  mutable c_vstop : char;
}

type setattr_when = TCSANOW | TCSADRAIN | TCSAFLUSH
type flush_queue = TCIFLUSH | TCOFLUSH | TCIOFLUSH
type flow_action = TCOOFF | TCOON | TCIOFF | TCION

let input, output, control, local = (0, 4, 8, 12)
let get_bits b offset low mask = Int32.(to_int (shift_right_logical (Bytes.get_int32_ne b offset) low)) land mask

let set_bits b offset low mask n =
  let placed n = Int32.(shift_left (of_int n) low) in
  Bytes.set_int32_ne b offset Int32.(logor (logand (Bytes.get_int32_ne b offset) (lognot (placed mask))) (placed n))

(* Each speed's code. *)
let speeds () =
  List.mapi (fun i speed -> (speed, i)) [ 0; 50; 75; 110; 134; 150; 200; 300; 600; 1200; 1800; 2400; 4800; 9600; 19200; 38400 ]
  @ List.mapi
      (fun i speed -> (speed, constant "B57600" + i))
      [ 57600; 115200; 230400; 460800; 500000; 576000; 921600; 1000000; 1152000; 1500000; 2000000; 2500000; 3000000; 3500000; 4000000 ]

let request who fd name argument = ignore (await who "ioctl" [ Int fd; Named name; argument ])

let settings who fd =
  let b = zeros 64 in
  request who fd "TCGETS" (buffer b);
  b

let tcgetattr fd =
  let b = settings "tcgetattr" fd in
  let bit set n = get_bits b set n 1 = 1 and char name = Bytes.get b (constant name) in
  let flag set name = bit set (constant name) and code = get_bits b control 0 (constant "CBAUD") in
  let speed = match List.find_opt (fun (_, c) -> c = code) (speeds ()) with Some (speed, _) -> speed | None -> 9600 in
  {
    c_ignbrk = bit input 0;
    c_brkint = bit input 1;
    c_ignpar = bit input 2;
    c_parmrk = bit input 3;
    c_inpck = bit input 4;
    c_istrip = bit input 5;
    c_inlcr = bit input 6;
    c_igncr = bit input 7;
    c_icrnl = bit input 8;
    c_opost = bit output 0;
    c_ixon = flag input "IXON";
    c_ixoff = flag input "IXOFF";
    c_cread = flag control "CREAD";
    c_parenb = flag control "PARENB";
    c_parodd = flag control "PARODD";
    c_hupcl = flag control "HUPCL";
    c_clocal = flag control "CLOCAL";
    c_isig = flag local "ISIG";
    c_icanon = flag local "ICANON";
    c_noflsh = flag local "NOFLSH";
    c_echo = flag local "ECHO";
    c_echoe = flag local "ECHOE";
    c_echok = flag local "ECHOK";
    c_echonl = flag local "ECHONL";
    c_vintr = char "VINTR";
    c_vquit = char "VQUIT";
    c_verase = char "VERASE";
    c_vkill = char "VKILL";
    c_veof = char "VEOF";
    c_veol = char "VEOL";
    c_vstart = char "VSTART";
    c_vstop = char "VSTOP";
    c_obaud = speed;
    c_ibaud = speed;
    c_csize = 5 + get_bits b control (constant "CSIZE") 3;
    c_cstopb = 1 + get_bits b control (constant "CSTOPB") 1;
    c_vmin = Char.code (char "VMIN");
    c_vtime = Char.code (char "VTIME");
  }

let tcsetattr fd time t =
  let b = settings "tcsetattr" fd and refuse () = fail EINVAL "tcsetattr" "" in
  let bit set n on = set_bits b set n 1 (Bool.to_int on) and char name c = Bytes.set b (constant name) c in
  let flag set name on = bit set (constant name) on in
  let code speed = match List.assoc_opt speed (speeds ()) with Some code -> code | None -> refuse () in
  if t.c_csize < 5 || t.c_csize > 8 || t.c_cstopb < 1 || t.c_cstopb > 2 then refuse ();
  bit input 0 t.c_ignbrk;
  bit input 1 t.c_brkint;
  bit input 2 t.c_ignpar;
  bit input 3 t.c_parmrk;
  bit input 4 t.c_inpck;
  bit input 5 t.c_istrip;
  bit input 6 t.c_inlcr;
  bit input 7 t.c_igncr;
  bit input 8 t.c_icrnl;
  bit output 0 t.c_opost;
  flag input "IXON" t.c_ixon;
  flag input "IXOFF" t.c_ixoff;
  flag control "CREAD" t.c_cread;
  flag control "PARENB" t.c_parenb;
  flag control "PARODD" t.c_parodd;
  flag control "HUPCL" t.c_hupcl;
  flag control "CLOCAL" t.c_clocal;
  flag local "ISIG" t.c_isig;
  flag local "ICANON" t.c_icanon;
  flag local "NOFLSH" t.c_noflsh;
  flag local "ECHO" t.c_echo;
  flag local "ECHOE" t.c_echoe;
  flag local "ECHOK" t.c_echok;
  flag local "ECHONL" t.c_echonl;
  char "VINTR" t.c_vintr;
  char "VQUIT" t.c_vquit;
  char "VERASE" t.c_verase;
  char "VKILL" t.c_vkill;
  char "VEOF" t.c_veof;
  char "VEOL" t.c_veol;
  char "VSTART" t.c_vstart;
  char "VSTOP" t.c_vstop;
  (* Linux has one speed for both ways. *)
  set_bits b control 0 (constant "CBAUD") (code (if t.c_ibaud = 0 then t.c_obaud else t.c_ibaud));
  set_bits b control (constant "CSIZE") 3 (t.c_csize - 5);
  flag control "CSTOPB" (t.c_cstopb = 2);
  char "VMIN" (Char.chr (t.c_vmin land 255));
  char "VTIME" (Char.chr (t.c_vtime land 255));
  request "tcsetattr" fd (match time with TCSANOW -> "TCSETS" | TCSADRAIN -> "TCSETSW" | TCSAFLUSH -> "TCSETSF") (buffer b)

let tcsendbreak fd (_ : int) = request "tcsendbreak" fd "TCSBRK" (Int 0)
let tcdrain fd = request "tcdrain" fd "TCSBRK" (Int 1)
let tcflush fd (queue : flush_queue) = request "tcflush" fd "TCFLSH" (Int (magic queue))
let tcflow fd (action : flow_action) = request "tcflow" fd "TCXONC" (Int (magic action))
