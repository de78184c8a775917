let () = assert (Sum.sum = 10)
