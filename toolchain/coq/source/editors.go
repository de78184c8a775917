package source

// EditorsHeader begins each _CoqProject and .merlin that is written for editors. Such a file may be replaced, and says nothing to Gazelle.
const EditorsHeader = "# Written by @rules_ml//rules:editors for this machine.\n"
