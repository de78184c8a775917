type _ term = Int : int -> int term | Any : { value : 'a } -> unit term
type wrapped = Wrapped of float [@@unboxed]
type small = int [@@immediate]
type word = int [@@immediate64]
type tree = [ `Leaf | `Node of tree ]
type visitor = { visit : 'a 'b. ([> `Leaf ] as 'a) -> 'b -> 'b }

module type S = sig type t end

let leaf = function `Leaf -> true | `Node _ -> false
let pack (m : (module S with type t = int)) = m

class virtual ['a] cell (start : 'a) =
  object
    val mutable content = start
    method get = content
    method private virtual changed : unit
  end
