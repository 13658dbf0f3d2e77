"""Finds the places in C++ where a small mistake could be made, with no knowledge of the code.

Each edit has a form that is switched on at run time, for schemata.py. This relies on
the layout of clang-format, which puts blanks round each binary operator.
"""

import re
from dataclasses import dataclass
from typing import Iterator

NOT_CODE = re.compile(r"""//[^\n]*|/\*.*?\*/|^#[^\n]*|R"(\w*)\(.*?\)\1"|"(?:\\.|[^"\\])*\""""
                      r"""|(?<![0-9A-F])'(?:\\.|[^'\\])+'""", re.S | re.M)
NEIGHBOURS = {"<": "<=", "<=": "<", ">": ">=", ">=": ">", "==": "!=", "!=": "=="}
LOOSER = r"[,;?]|\s:\s|&&|\|\||\s[-+*|&^]?=\s|\breturn\b|\belse\b"
SWITCH = "AAM_MUTANT"


@dataclass(frozen=True)
class Edit:
    kind: str
    start: int
    end: int
    mutated: str  # what a person would have written in place of the text
    switched: str  # the text, or that mutation if SWITCH is true


def masked(text: str) -> str:
    """The same length and lines, with comments blank and each literal one word."""
    def mask(found: re.Match[str]) -> str:
        return re.sub(r"[^\n]", " " if found[0][0] in "/#" else "_", found[0])

    return NOT_CODE.sub(mask, text)


def reach(code: str, at: int, step: int) -> int:
    """Where the operand that is next to `at` ends, going left or right."""
    opening, closing = ("([{", ")]}") if step > 0 else (")]}", "([{")
    stop = re.compile(LOOSER if step > 0 else f"(?:{LOOSER})\\Z")
    depth = 0
    while 0 < at < len(code):
        char = code[at if step > 0 else at - 1]
        is_stop = stop.match(code, at) if step > 0 else stop.search(code, max(at - 8, 0), at)
        if depth == 0 and (char in closing or is_stop):
            break
        depth += (char in opening) - (char in closing)
        at += step
    while code[at - 1 if step > 0 else at].isspace():
        at -= step
    return at


def edits_of(text: str) -> Iterator[Edit]:
    code = masked(text)

    def choice(kind: str, start: int, end: int, mutated: str) -> Edit:
        return Edit(kind, start, end, mutated, f"({SWITCH} ? ({mutated}) : ({text[start:end]}))")

    for found in re.finditer(r"(?<=\s)(?:[<>]=?|[=!]=)(?=\s)", code):
        start, end = reach(code, found.start(), -1), reach(code, found.end(), 1)
        yield choice("comparison", start, end,
                     text[start:found.start()] + NEIGHBOURS[found[0]] + text[found.end():end])
    for found in re.finditer(r"(?<![\w.'<])(?:([0-9]+)(U?)|true|false)(?![\w.'>])", code):
        other = (f"{int(found[1]) + 1}{found[2]}" if found[1]
                 else "false" if found[0] == "true" else "true")
        yield choice("constant", found.start(), found.end(), other)
    for found in re.finditer(r"(?<=\s)(?:&&|\|\|)(?=\s)", code):
        start, end = reach(code, found.start(), -1), reach(code, found.end(), 1)
        neutral = "true" if found[0] == "&&" else "false"
        for first, last in ((start, found.start()), (found.end(), end)):
            yield Edit("condition", first, last, f" {neutral} ",
                       f" ({SWITCH} ? {neutral} : static_cast<bool>({text[first:last]})) ")
    statement = (r"(?<=[;{}]\n) +((?:if \(|[+-]{2}|[a-z_][\w.:>\[\]-]*(?:\(| [-+|&]?= ))"
                 r"[^;{}]*;)$(?!\s*else)")
    for found in re.finditer(statement, code, re.M):
        start, end = found.span(1)
        yield Edit("statement", start, end, "", f"if (!{SWITCH}) {{ {text[start:end]} }}")
    argument = r"[\w.:>*\[\]-]+(?:\(\))?"
    for found in re.finditer(rf"(?<![\w.>)\]])([a-z][\w.:]*)\(({argument}), ({argument})\)", code):
        first_one, second_one = text[slice(*found.span(2))], text[slice(*found.span(3))]
        if first_one != second_one:
            yield choice("arguments", found.start(), found.end(),
                         f"{found[1]}({second_one}, {first_one})")
