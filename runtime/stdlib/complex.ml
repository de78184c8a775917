(* Complex numbers, in Cartesian form. *)

type t = { re : float; im : float }

let zero = { re = 0.; im = 0. }
let one = { re = 1.; im = 0. }
let i = { re = 0.; im = 1. }
let conj z = { z with im = -.z.im }
let neg z = { re = -.z.re; im = -.z.im }
let add a b = { re = a.re +. b.re; im = a.im +. b.im }
let sub a b = { re = a.re -. b.re; im = a.im -. b.im }
let mul a b = { re = (a.re *. b.re) -. (a.im *. b.im); im = (a.re *. b.im) +. (a.im *. b.re) }
let norm2 { re; im } = (re *. re) +. (im *. im)
let norm { re; im } = hypot re im
let arg { re; im } = atan2 im re
let polar radius angle = { re = radius *. cos angle; im = radius *. sin angle }

(* Smith's method: no intermediate square can overflow. *)
let div a b =
  let by ~major ~minor along across =
    let ratio = minor /. major in
    let scale = major +. (minor *. ratio) in
    { re = (along +. (across *. ratio)) /. scale; im = (across -. (along *. ratio)) /. scale }
  in
  if abs_float b.re >= abs_float b.im then by ~major:b.re ~minor:b.im a.re a.im
  else by ~major:b.im ~minor:(-.b.re) a.im (-.a.re)

let inv z = div one z

(* The larger part of the root comes from a sum that cannot cancel, and the other from it. *)
let sqrt z =
  let larger = Stdlib.sqrt ((0.5 *. abs_float z.re) +. (0.5 *. norm z)) in
  if larger = 0. then zero
  else if z.re >= 0. then { re = larger; im = 0.5 *. z.im /. larger }
  else { re = 0.5 *. abs_float z.im /. larger; im = (if z.im < 0. then -.larger else larger) }

let exp z = polar (exp z.re) z.im
let log z = { re = log (norm z); im = arg z }
let pow base exponent = exp (mul exponent (log base))
