let length s = 100 + String.length s
