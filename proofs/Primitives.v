(** The scripts of mlc's primitives. [proto/primitive.proto] says what each takes.

    The runtime's buffers, the system and the collector's counters are all in the world.
    A question is the number of the primitive and then its operands, each string after its length. *)

From Coq Require Import String.
From Mlc Require Export Integers Outside Views.
Import List.
Local Open Scope Z_scope.

Section Machine.

Variables (word_bits : Z) (big_endian : bool).

Definition word_bytes := word_bits / 8.
Definition most_words := Z.ones (word_bits - 10).

(** * Numbers *)

Definition give_wrapped (n : Z) := give_int (wrap (word_bits - 1) n).
Definition two_ints (f : Z -> Z -> script) := get a <- int_in first; get b <- int_in second; f a b.
Definition on_ints (f : Z -> Z -> Z) := two_ints (fun a b => give_wrapped (f a b)).
Definition dividing (f : Z -> Z -> Z) (give : Z -> script) (a b : Z) := if b =? 0 then division_by_zero else give (f a b).

Definition two_numbers (k : kind) (f : Z -> Z -> script) := get a <- number_in k first; get b <- number_in k second; f a b.
Definition on_floats op := two_numbers Float (fun a b => give_number Float (arithmetic op a b)).
Definition on_float (f : Z -> Z) := get a <- number_in Float first; give_number Float (f a).

(** The six tests, of an order that a nan leaves open. *)
Definition is_eq c := match c with Some Eq => true | _ => false end.
Definition is_ne c := negb (is_eq c).
Definition is_lt c := match c with Some Lt => true | _ => false end.
Definition is_gt c := match c with Some Gt => true | _ => false end.
Definition is_le c := is_lt c || is_eq c.
Definition is_ge c := is_gt c || is_eq c.

Definition test_ints test := two_ints (fun a b => give_bool (test (Some (a ?= b)))).
Definition test_floats test := two_numbers Float (fun a b => give_bool (test (order a b))).
Definition test_values test := compare_values false (fun c => give_bool (test c)).

Definition boxed (width : Z) := if width =? 32 then Int32 else Int64.
Definition give_boxed (width n : Z) := give_number (boxed width) (wrap width n).
Definition on_boxed (width : Z) (f : Z -> Z -> Z) := two_numbers (boxed width) (fun a b => give_boxed width (f a b)).

Definition shift_unsigned (bits a count : Z) := Z.shiftr (Z.land a (Z.ones bits)) count.

(** The world gives the result. *)
Definition open (p : prim) (operands : list Z) (give : Z -> script) := get (n, _) <- ask_for p operands; give n.

(** Outside its range, a shift or a conversion has no result in OCaml's manual, nor in Cminor. *)
Definition shift (bits : Z) (a_in : operand -> (Z -> script) -> script) (f : Z -> Z -> Z) (give : Z -> script) :=
  get a <- a_in first; get count <- int_in second; if within count bits then give (f a count) else Refuse.

Definition shift_int f := shift word_bits int_in f give_wrapped.
Definition shift_boxed width f := shift width (number_in (boxed width)) f (give_boxed width).

Definition int_of_float : script :=
  get a <- number_in Float first;
  match truncated a with
  | Some n => if wrap word_bits n =? n then give_wrapped n else Refuse
  | None => Refuse
  end.

(** * Blocks and arrays *)

Definition is_flat := Z.eqb floats_tag.
Definition is_float (s : shape) := match s with SNumber Float _ => true | _ => false end.
Definition is_int (s : shape) := match s with SInt _ => true | _ => false end.

Definition get_field (test : Z -> bool) (i : Z) := get _ <- size_if test first; get _ <- Load scratch first i; Give (Reg scratch).

Definition set_field (test : Z -> bool) (fits : shape -> bool) (i : Z) :=
  get _ <- size_if test first; get s <- Inspect second; if fits s then get _ <- Store first i second; give_unit else Refuse.

(** What is known of an array: nothing, that it holds no floats, that it holds ints, or that it is flat. *)
Definition any_array := 0.
Definition pointer_array := 1.
Definition int_array := 2.
Definition float_array := 3.

(** Whether an array is flat, and its length. *)
Definition array_in (known : Z) (x : operand) (k : bool * Z -> script) :=
  get (tag, size) <- block_in x;
  if (is_flat tag || scanned tag) && ((known =? any_array) || (size =? 0) || eqb (is_flat tag) (known =? float_array))
  then k (is_flat tag, size) else Refuse.

Definition element_in (known : Z) (flat : bool) (x : operand) (k : unit -> script) :=
  get s <- Inspect x; if (if flat then is_float s else negb (known =? int_array) || is_int s) then k tt else Refuse.

(** A new array in the register [r]. An empty one has no identity. *)
Definition new_array (r : register) (flat : bool) (n : Z) (x : operand) :=
  if n =? 0 then Build r 0 [] else Allocate r (if flat then floats_tag else 0) n x.

Definition checked_array (too_long : script) (flat : bool) (n : Z) (x : operand) (k : unit -> script) :=
  if within n (Z.succ (if flat then most_words / (8 / word_bytes) else most_words)) then new_array made flat n x k else too_long.

Definition make_known (known : Z) (count : nat) : script :=
  let xs := map (fun i => Reg (Pos.of_succ_nat i)) (seq 0 count) in
  let r := Pos.of_succ_nat count in
  let flat := known =? float_array in
  get _ <- fold_right (fun x rest k => get _ <- element_in known flat x; rest k) (fun k => k tt) xs;
  get _ <- new_array r flat (Z.of_nat count) (int 0); get _ <- store_all (Reg r) 0 xs; Give (Reg r).

(** It is only ever given a new array, so no one can tell that it makes no copy. *)
Definition flatten (r : register) : script :=
  get (_, size) <- array_in any_array (Reg r);
  if size =? 0 then Give (Reg r) else
  get s <- Load (Pos.succ r) (Reg r) 0; if is_float s then get _ <- Retag (Reg r) floats_tag; Give (Reg r) else Give (Reg r).

Definition make_array (known : Z) (count : nat) : script :=
  if known =? any_array then followed_by (make_known pointer_array count) flatten else make_known known count.

Definition index_in (checked : bool) (size : Z) (k : Z -> script) :=
  get i <- int_in second; if within i size then k i else if checked then invalid "index out of bounds" else Refuse.

Definition array_get (checked : bool) (known : Z) :=
  get (flat, size) <- array_in known first; get i <- index_in checked size;
  get s <- Load scratch first i; if implb flat (is_float s) then Give (Reg scratch) else Refuse.

Definition array_set (checked : bool) (known : Z) :=
  get (flat, size) <- array_in known first; get i <- index_in checked size;
  get _ <- element_in known flat third; get _ <- Store first i third; give_unit.

Definition string_get (checked : bool) :=
  get size <- length_in first; get i <- index_in checked size; get _ <- Load scratch first i; Give (Reg scratch).

Definition string_set (checked : bool) :=
  get size <- length_in first; get i <- index_in checked size; get c <- int_in third; get _ <- Store first i (byte c); give_unit.

Definition blit := get from <- int_in second; get to <- int_in fourth; get n <- int_in fifth; get _ <- copy first from third to n; give_unit.

Definition size_in_words : script :=
  let double := 8 / word_bytes in
  get s <- Inspect first;
  match s with
  | SInt _ => Refuse
  | SNumber Float _ => give_int double
  | SNumber Int32 _ => give_int 2
  | SNumber Int64 _ => give_int (1 + double)
  | SNumber _ _ => Refuse
  | SFunction => Refuse
  | SBlock tag n _ =>
      give_int (if tag =? string_tag then n / word_bytes + 1 else if is_flat tag then n * double else if 245 <=? tag then n + 1 else n)
  end.

Definition float_zero := Lit (LNumber Float 0).

Definition new_block (tag words : Z) : script :=
  if most_words <? words then out_of_memory
  else if words =? 0 then get _ <- Build made (hidden_tag tag) []; Give (Reg made)
  else if tag =? 253 then Give float_zero
  else get _ <- if tag =? 254 then new_array made true (words * word_bytes / 8) float_zero
                else Allocate made (hidden_tag tag) (if tag =? 252 then words * word_bytes - 1 else words) (int 0);
       Give (Reg made).

Definition duplicate : script :=
  get s <- Inspect first;
  match s with
  | SBlock tag size _ =>
      if (size =? 0) && negb (tag =? string_tag) then Give first
      else get _ <- Allocate made tag size (int 0); get _ <- copy first 0 (Reg made) 0 size; Give (Reg made)
  | _ => Give first
  end.

Definition new_exception : script :=
  let counter := Lit (LException exception_counter) in
  get _ <- Load scratch counter 0; get n <- int_in (Reg scratch); get _ <- Store counter 0 (int (Z.succ n));
  get _ <- Allocate made exception_tag 2 first; get _ <- Store (Reg made) 1 (int n); Give (Reg made).

(** * The world *)

(** An output buffer is an abstract block that holds the world's number for it. *)
Definition spell (x : operand) (k : list Z -> script) : script :=
  get s <- Inspect x;
  match s with
  | SInt n => k [n]
  | SBlock tag size _ =>
      if tag =? abstract_tag then get _ <- Load scratch x 0; get n <- int_in (Reg scratch); k [n]
      else get bytes <- bytes_in x; k (size :: bytes)
  | _ => Refuse
  end.

Definition system_call (p : prim) (count : nat) (k : Z * list Z -> script) : script :=
  fold_right (fun i rest before => get more <- spell (Reg (Pos.of_succ_nat i)); rest (before ++ more))
    (fun all => ask_for p all k) (seq 0 count) [].

(** Stores the bytes of an answer, and gives its number. *)
Definition received (buffer : operand) (offset : Z) (a : Z * list Z) :=
  get _ <- store_all buffer offset (map byte (snd a)); give_wrapped (fst a).

Definition primitive : primitives := fun p n count =>
  match p with
  | Padd => on_ints Z.add
  | Psub => on_ints Z.sub
  | Pmul => on_ints Z.mul
  | Pdiv => two_ints (dividing Z.quot give_wrapped)
  | Pmod => two_ints (dividing Z.rem give_wrapped)
  | Pneg => get a <- int_in first; give_wrapped (- a)
  | Pand => on_ints Z.land
  | Por => on_ints Z.lor
  | Pxor => on_ints Z.lxor
  | Plsl => shift_int Z.shiftl
  | Plsr => shift_int (shift_unsigned (word_bits - 1))
  | Pasr => shift_int Z.shiftr
  | Pnot => get a <- int_in first; if within a 2 then give_int (1 - a) else Refuse
  | Peq => identical first second give_bool
  | Pne => get one <- identical first second; give_bool (negb one)
  | Plt => test_ints is_lt
  | Ple => test_ints is_le
  | Pgt => test_ints is_gt
  | Pge => test_ints is_ge
  | Pint_compare => two_ints (fun a b => give_order (a ?= b))
  | Pis_int => get s <- Inspect first; give_bool (is_int s)
  | Popaque | Pbox => Give first
  | Praise => Throw first
  | Pword_bits => give_int word_bits
  | Pbig_endian => give_bool big_endian

  | Pfloat_add => on_floats SFadd
  | Pfloat_sub => on_floats SFsub
  | Pfloat_mul => on_floats SFmul
  | Pfloat_div => on_floats SFdiv
  | Pfloat_neg => on_float negated
  | Pfloat_abs => on_float absolute
  | Pfloat_sqrt => on_float square_root
  | Pfloat_eq => test_floats is_eq
  | Pfloat_ne => test_floats is_ne
  | Pfloat_lt => test_floats is_lt
  | Pfloat_le => test_floats is_le
  | Pfloat_gt => test_floats is_gt
  | Pfloat_ge => test_floats is_ge
  | Pfloat_compare => two_numbers Float (fun a b => give_order (total_order a b))
  | Pfloat_of_int => get a <- int_in first; give_number Float (of_int a)
  | Pint_of_float => int_of_float
  | Pfloat_of_bits => number_in Int64 first (give_number Float)
  | Pbits_of_float => number_in Float first (give_number Int64)

  | Pboxed_add => on_boxed n Z.add
  | Pboxed_sub => on_boxed n Z.sub
  | Pboxed_mul => on_boxed n Z.mul
  | Pboxed_div => two_numbers (boxed n) (dividing Z.quot (give_boxed n))
  | Pboxed_mod => two_numbers (boxed n) (dividing Z.rem (give_boxed n))
  | Pboxed_and => on_boxed n Z.land
  | Pboxed_or => on_boxed n Z.lor
  | Pboxed_xor => on_boxed n Z.lxor
  | Pboxed_lsl => shift_boxed n Z.shiftl
  | Pboxed_lsr => shift_boxed n (shift_unsigned n)
  | Pboxed_asr => shift_boxed n Z.shiftr
  | Pboxed_compare => two_numbers (boxed n) (fun a b => give_order (a ?= b))
  | Pboxed_of_int => int_in first (give_boxed n)
  | Pint_of_boxed => number_in (boxed n) first give_wrapped
  | Pint64_of_int32 => number_in Int32 first (give_boxed 64)
  | Pint32_of_int64 => number_in Int64 first (give_boxed 32)

  | Pfield | Pmutable_field => get_field scanned n
  | Pset_field | Pset_young_field => set_field scanned (fun _ => true) n
  | Pset_int_field => set_field scanned is_int n
  | Pmake_floats => make_array float_array count
  | Pfloat_field => get_field is_flat n
  | Pset_float_field => set_field is_flat is_float n
  | Pmake_lazy => get _ <- Allocate made (- n) 1 first; Give (Reg made)
  | Ptag => get s <- Inspect first; match visible_tag s with Some tag => give_int tag | None => Refuse end
  | Pset_tag => get tag <- int_in second; get _ <- Retag first (hidden_tag tag); give_unit
  | Psize => size_in_words

  | Pmake_array => make_array n count
  | Parray_length => get (_, size) <- array_in n first; give_int size
  | Parray_get => array_get true n
  | Parray_set => array_set true n
  | Parray_unsafe_get => array_get false n
  | Parray_unsafe_set => array_set false n
  | Pstring_length => length_in first give_int
  | Pstring_get => string_get true
  | Pstring_set => string_set true
  | Pstring_unsafe_get => string_get false
  | Pstring_unsafe_set => string_set false

  | Pcompare => compare_values true (fun c => match c with Some c => give_order c | None => Refuse end)
  | Pequal => test_values is_eq
  | Pnot_equal => test_values is_ne
  | Pless_than => test_values is_lt
  | Pless_equal => test_values is_le
  | Pgreater_than => test_values is_gt
  | Pgreater_equal => test_values is_ge
  | Phash => hash
  | Pstring_equal => get c <- compare_strings first second; give_bool (is_eq (Some c))
  | Pstring_compare => compare_strings first second give_order
  | Pbytes_create =>
      get size <- int_in first;
      if within size (most_words * word_bytes) then get _ <- Allocate made string_tag size (int 0); Give (Reg made)
      else invalid "Bytes.create"
  | Pbytes_blit => get _ <- length_in first; get _ <- length_in third; blit
  | Pbytes_fill =>
      get _ <- length_in first; get offset <- int_in second; get size <- int_in third; get c <- int_in fourth;
      get _ <- for_below size (fun i => Store first (offset + i) (byte c)); give_unit

  | Parray_make =>
      get size <- int_in first; get s <- Inspect second;
      get _ <- checked_array (invalid "Array.make") (is_float s) size second; Give (Reg made)
  | Parray_of_floats =>
      get size <- int_in first; get _ <- checked_array (invalid "Float.Array.create") true size float_zero; Give (Reg made)
  | Parray_sub =>
      get (flat, _) <- array_in any_array first; get offset <- int_in second; get size <- int_in third;
      get _ <- new_array made flat size (int 0); get _ <- copy first offset (Reg made) 0 size; Give (Reg made)
  | Parray_append =>
      get (flat, a) <- array_in any_array first; get (flat', b) <- array_in any_array second;
      get _ <- checked_array (invalid "Array.append") (flat || flat') (a + b) (int 0);
      get _ <- copy first 0 (Reg made) 0 a; get _ <- copy second 0 (Reg made) a b; Give (Reg made)
  | Parray_blit => get _ <- array_in any_array first; get _ <- array_in any_array third; blit
  | Parray_flatten => flatten 1%positive

  | Pnew_block => two_ints new_block
  | Pduplicate => duplicate
  | Poverwrite => get (tag, size) <- block_in second; get _ <- Retag first tag; get _ <- copy second 0 first 0 size; give_unit
  | Pnew_exception => new_exception

  | Pinteger_add => on_integers word_bits Z.add
  | Pinteger_sub => on_integers word_bits Z.sub
  | Pinteger_mul => on_integers word_bits Z.mul
  | Pinteger_quotient => integer_division word_bits Z.quot
  | Pinteger_remainder => integer_division word_bits Z.rem
  | Pinteger_divide => integer_divide word_bits
  | Pinteger_gcd => integer_gcd word_bits
  | Pinteger_square_root => integer_square_root word_bits
  | Pinteger_power_mod => integer_power_mod word_bits
  | Pinteger_and => on_integers word_bits Z.land
  | Pinteger_or => on_integers word_bits Z.lor
  | Pinteger_xor => on_integers word_bits Z.lxor
  | Pinteger_shift_left => integer_shift_left word_bits
  | Pinteger_slice => integer_slice word_bits
  | Pinteger_length => get a <- integer_in first; give_int (bit_length a)
  | Pinteger_trailing_zeros => integer_trailing_zeros word_bits
  | Pinteger_compare => two_integers (fun a b => give_order (a ?= b))
  | Pinteger_hash => get a <- integer_in first; give_wrapped (hash_integer a)
  | Pboxed_bits => boxed_bits

  | Pboxed_native => Give first

  | Pview_get8 => view_get big_endian 1 give_int
  | Pview_get16 => view_get big_endian 2 give_int
  | Pview_get_boxed => view_get big_endian (n / 8) (give_boxed n)
  | Pview_get_float => get bits <- view_get big_endian 8; give_number Float (wrap 64 bits)
  | Pview_set8 => int_in third (view_set big_endian 1)
  | Pview_set16 => int_in third (view_set big_endian 2)
  | Pview_set_boxed => number_in (boxed n) third (view_set big_endian (n / 8))
  | Pview_set_float => number_in Float third (view_set big_endian 8)
  | Pstore_create => store_create
  | Pstore_release => give_unit
  (* A mapped file changes with no question asked, and a sample holds the addresses of code. *)
  | Pstore_map | Pgc_sample | Pgc_sample_block | Pgc_next_sample => Refuse

  | Pweak_create => weak_create
  | Pweak_get => weak_get
  | Pweak_next_due => weak_next_due
  | Pblock_address => open p [] give_wrapped
  (* No allocation calls the function here. Signals and finalisers are served only where the library looks for them. *)
  | Pgc_attend => get _ <- ask_for p []; give_unit
  | Psys_call => raw_call give_wrapped
  | Pc_call => if n =? 0 then c_call count give_wrapped else Refuse
  | Pc_register => give_unit
  (* No custom block is ever made. *)
  | Pcustom_write => give_unit
  | Pcustom_read => get (found, _) <- ask_for p []; if found =? 0 then give_unit else Refuse

  | Pout_create => get (id, _) <- system_call p count; get _ <- Allocate made abstract_tag 1 (int id); Give (Reg made)
  | Pout_bytes =>
      get id <- spell first; get _ <- length_in second; get offset <- int_in third; get size <- int_in fourth;
      get bytes <- bytes_from second offset size; open p (id ++ size :: bytes) give_wrapped
  | Psys_read =>
      get fd <- int_in first; get _ <- length_in second; get offset <- int_in third; get size <- int_in fourth;
      ask_for p [fd; size] (received second offset)
  | Psys_getcwd => get size <- length_in first; ask_for p [size] (received first 0)
  | Psys_readdir => get fd <- int_in first; get size <- length_in second; ask_for p [fd; size] (received second 0)
  | Psys_seek64 => system_call p count (received second 0)
  | Psys_arg | Psys_env => get (_, bytes) <- system_call p count;
      get _ <- Allocate made string_tag (Z.of_nat (length bytes)) (int 0); get _ <- store_all (Reg made) 0 (map byte bytes); Give (Reg made)
  | Psys_clock | Pgc_counter => get (bits, _) <- system_call p count; give_number Float (wrap 64 bits)
  | Psys_exit => get status <- int_in first; Exit (Z.land status 255)
  | Pout_char | Pout_flush | Pout_pending | Pout_close | Psys_open | Psys_close | Psys_seek | Psys_kind | Psys_remove
  | Psys_rename | Psys_mkdir | Psys_rmdir | Psys_chdir | Psys_args | Psys_envs | Psys_random | Psys_constant | Psys_signal
  | Psys_next_signal | Pgc_collect | Pgc_epoch =>
      get (result, _) <- system_call p count; give_wrapped result

  (* The reader makes [Captured] of [Pcaptured]. A test of mltable sees that no other primitive comes here. *)
  | _ => Refuse
  end.

End Machine.
