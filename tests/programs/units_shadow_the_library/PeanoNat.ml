module Nat = struct let add a b = a + b end
