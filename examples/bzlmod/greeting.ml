let to_all names = "Hello, " ^ String.concat " and " names ^ "!"
