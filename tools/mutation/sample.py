"""Draws mutants at random from reference/ and optimized/."""

import random
import re
from dataclasses import dataclass

from builder import read
from edits import Edit, edits_of
from mutant import ROOT
from schemata import Switched

FOLDERS = ("reference", "optimized")
NOT_RUN = re.compile(r"\b(?:static_assert|template|case|enum|requires)\b|constexpr [^(]*=")


@dataclass(frozen=True)
class Drawn:
    number: int
    file: str
    lines: range
    edit: Edit
    before: str
    after: str

    @property
    def name(self) -> str:
        return f"{self.file.removeprefix('reference/')}:{self.lines[0]}"

    @property
    def switched(self) -> Switched:
        return Switched(self.number, self.file, self.edit.start, self.edit.end, self.edit.switched)


def draw(count: int, seed: int) -> list[Drawn]:
    """Each place is as likely as any other, except that no two share a line."""
    texts = {str(path.relative_to(ROOT)): read(path) for folder in FOLDERS
             for path in sorted((ROOT / folder).rglob("*.[ch]pp")) if "_test" not in path.name}
    places = [(file, edit) for file, text in texts.items() for edit in edits_of(text)]
    random.Random(seed).shuffle(places)
    drawn: list[Drawn] = []
    for file, edit in places:
        text = texts[file]
        start, end = text.rfind("\n", 0, edit.start) + 1, text.index("\n", edit.end)
        lines = range(text.count("\n", 0, start) + 1, text.count("\n", 0, end) + 2)
        if len(drawn) == count or NOT_RUN.search(text, start, end) or any(
                one.file == file and set(one.lines) & set(lines) for one in drawn):
            continue
        after = text[start:edit.start] + edit.mutated + text[edit.end:end]
        drawn.append(Drawn(len(drawn), file, lines, edit, " ".join(text[start:end].split()),
                           " ".join(after.split())))
    return drawn
