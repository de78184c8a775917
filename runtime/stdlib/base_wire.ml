(* The bytes of Marshal. Numbers have their high byte first, and floats the order that their code says.

   A header is a magic number and four numbers of 32 bits: the length of the data, how many blocks may be shared, and the
   words that they take where words have 32 and 64 bits. For more than 4 GB it has another magic number, four zeros, and
   the first, second and fourth of those in 64 bits. The data is the value, depth first; each item starts with a code. *)

let magic_start = 0x8495A6
let short_magic = 0xBE
let long_magic = 0xBF
let short_header = 20
let long_header = 32

(* These carry a number in their low bits: a length below 32, an int below 64, or a size below 8 and a tag below 16. *)
let small_string = 0x20
let small_int = 0x40
let small_block = 0x80

(* The number in a name is the width of what follows the code: an int, the distance back to a block that came before,
   a block's size and tag, or a length. *)
let int8 = 0x00
let int16 = 0x01
let int32 = 0x02
let int64 = 0x03
let shared8 = 0x04
let shared16 = 0x05
let shared32 = 0x06
let shared64 = 0x14
let block32 = 0x08
let block64 = 0x13
let string8 = 0x09
let string32 = 0x0A
let string64 = 0x15
let float_big = 0x0B
let float_little = 0x0C
let floats8_big = 0x0D
let floats8_little = 0x0E
let floats32_big = 0x0F
let floats32_little = 0x07
let floats64_big = 0x16
let floats64_little = 0x17

(* A name that ends in a zero byte follows, and then data that the name's owner reads. One has two sizes between them. *)
let custom_old = 0x12
let custom_sized = 0x18
let custom_fixed = 0x19

(* The first field of a closure; see Code_wire. *)
let code_pointer = 0x10
