Definition n := 1.
