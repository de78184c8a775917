(* The former name of Stdlib, without its aliases: opened, it hides no module of the program. *)

include (Stdlib : module type of struct include Stdlib end
  with module Arg := Arg and module Array := Array and module ArrayLabels := ArrayLabels and module Atomic := Atomic
  and module Bigarray := Bigarray and module Type := Type
  and module Bool := Bool and module Buffer := Buffer and module Bytes := Bytes and module BytesLabels := BytesLabels
  and module Callback := Callback and module Char := Char and module Checked_int := Checked_int
  and module CamlinternalAtomic := CamlinternalAtomic and module CamlinternalFormat := CamlinternalFormat
  and module CamlinternalFormatBasics := CamlinternalFormatBasics and module CamlinternalLazy := CamlinternalLazy
  and module CamlinternalOO := CamlinternalOO
  and module Complex := Complex and module Digest := Digest and module Domain := Domain and module Dynarray := Dynarray
  and module Either := Either and module Ephemeron := Ephemeron and module Filename := Filename
  and module Float := Float and module Format := Format and module Fun := Fun and module Gc := Gc
  and module Genlex := Genlex and module Hashtbl := Hashtbl and module In_channel := In_channel and module Int := Int
  and module Int32 := Int32 and module Int64 := Int64 and module Lazy := Lazy and module Lexing := Lexing
  and module List := List and module ListLabels := ListLabels and module Map := Map and module Marshal := Marshal
  and module MoreLabels := MoreLabels and module Mutex := Mutex and module Nativeint := Nativeint and module Obj := Obj
  and module Oo := Oo and module Option := Option and module Out_channel := Out_channel and module Parsing := Parsing
  and module Pervasives := Pervasives and module Printexc := Printexc and module Printf := Printf
  and module Queue := Queue and module Random := Random and module Result := Result and module Scanf := Scanf
  and module Seq := Seq and module Set := Set and module Stack := Stack and module StdLabels := StdLabels
  and module Stream := Stream and module String := String and module StringLabels := StringLabels and module Sys := Sys
  and module Uchar := Uchar and module Unit := Unit and module Weak := Weak)
