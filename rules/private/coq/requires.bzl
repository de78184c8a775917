"""Reads a file's Requires, and finds the modules that they mean. The Go package toolchain/coq/source has the same rules.

A Require is a string: "Lists.List" for `Require Lists.List`, and "stdpp:list" for `From stdpp Require list`.
"""

# Among a file's Requires, it says that the file reads another, so that the list may not be whole.
LOAD = "Load:"

# Bazel 7 has no escape for it.
_BYTE_ORDER_MARK = "﻿"

def _without_comments(text):
    """Drops comments and strings. A string may lie in a comment, and there hide its end."""
    kept, depth = [], 0
    for i, part in enumerate(text.split('"')):
        if i % 2:
            continue
        for j, opened in enumerate(part.split("(*")):
            depth += 1 if j else 0
            for k, closed in enumerate(opened.split("*)")):
                depth -= 1 if k and depth else 0
                if not depth:
                    kept.append(closed)
    return " ".join(kept)

def _required(words):
    at = words.index("Require")
    prefix = words[at - 1] + ":" if at >= 2 and words[at - 2] == "From" else ""
    names, parentheses = [], 0
    for word in words[at + 1:]:
        parentheses += {"(": 1, ")": -1}.get(word, 0)
        if not parentheses and word not in ["Import", "Export", ")"]:
            names.append(prefix + word)
    return names

def scan(text):
    """Returns the Requires of a file.

    Args:
        text: the file's contents.

    Returns:
        A list of strings.
    """
    if "Require" not in text and "Load" not in text:
        return []
    text = _without_comments(text.removeprefix(_BYTE_ORDER_MARK)) + " "
    for space in ["\n", "\r", "\t"]:
        text = text.replace(space, " ")

    # Two dots end no sentence, though three do.
    text = text.replace("... ", ". ").replace(".. ", " ")
    requires = []
    for sentence in text.split(". "):
        if "Require" not in sentence and "Load" not in sentence:
            continue
        sentence = sentence.replace("(", " ( ").replace(")", " ) ")
        for symbol in "-+*{}]".elems():
            sentence = sentence.replace(symbol, " ")
        words = [word for word in sentence.split(" ") if word]
        if "Require" in words:
            requires += _required(words)
        elif [word for word in words if word not in ["Time", "Timeout", "Redirect", "Fail", "Succeed"] and not word.isdigit()][:1] == ["Load"]:
            requires.append(LOAD)
    return requires

def label_of(name):
    """Returns the last part of a module's name, or of a Require."""
    return name.rpartition(":")[2].rpartition(".")[2]

def _matches(require, name, near):
    prefix, _, suffix = require.rpartition(":")
    if prefix:
        return name.startswith(prefix + ".") and name[len(prefix):].endswith("." + suffix)
    return near and name.endswith("." + suffix)

def resolve(require, candidates, logical_path, indirect):
    """Returns the modules that a Require may mean. If there are several, Coq has the last word.

    Args:
        require: the Require.
        candidates: modules.
        logical_path: that of the file, whose modules need no prefix.
        indirect: a dict whose keys are the labels of the libraries that the file may not name.

    Returns:
        A list of modules.
    """
    exact = [module for module in candidates if module.name == require.replace(":", ".")]
    found = exact or [module for module in candidates if _matches(require, module.name, module.logical_path == logical_path)]
    return [module for module in found if module.label not in indirect] or found
