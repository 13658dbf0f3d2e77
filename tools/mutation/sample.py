"""Draws mutants at random from reference/ and optimized/, and builds one aam that has them all."""

import os
import random
import re
import shutil
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import repeat
from pathlib import Path

from builder import Builder, Unit, read
from edits import SWITCH, Edit, edits_of
from mutant import ROOT, BadMutant

FOLDERS = ("reference", "optimized")
# Included before all else, so it is set before any other variable is.
SWITCH_HEADER = """#include <cstdlib>
inline const int aam_chosen = std::getenv("AAM_MUTANT") ? std::atoi(std::getenv("AAM_MUTANT")) : -1;
constexpr bool aam_mutant(int n) { return !__builtin_is_constant_evaluated() && aam_chosen == n; }
"""
NOT_RUN = re.compile(r"\b(?:static_assert|template|case|enum|requires)\b|constexpr [^(]*=")
OPEN_TABLE = re.compile(r"constexpr( [^\n=;]*= *\n? *\{(?:(?!\};\n).)*\Z)", re.S)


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


def with_table_made_at_run_time(before: str) -> str:
    """A switch is always off in a constant. `before` keeps its length."""
    return OPEN_TABLE.sub(r"const    \1", before)


class Sample:
    def __init__(self, builder: Builder, count: int, seed: int, scratch: Path) -> None:
        self.builder, self.scratch = builder, scratch
        # Some will not compile, and others take their places.
        self.mutants = draw(3 * count // 2 + 10, seed)
        # A mutant in a header is compiled into every layer.
        changed = {ROOT / one.file for one in self.mutants}
        units = [unit for unit in builder.units
                 if any(changed & builder.files_read_by(member) for member in unit.members)]
        (scratch / "switch.hpp").write_text(SWITCH_HEADER)
        for folder in FOLDERS:
            shutil.copytree(ROOT / folder, scratch / "aam" / folder)
        # Most of the time to compile is in making code, so that waits until nothing is refused.
        for options in (["-fsyntax-only"], ["-O1"]):
            self.compile_all(dict(enumerate(units)), options)
        self.mutants = self.mutants[:count]
        self.binary = builder.link([scratch / f"{index}.o" for index in range(len(units))], scratch)

    def compile_all(self, unbuilt: dict[int, Unit], options: list[str]) -> None:
        while unbuilt:
            self.write_sources()
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                complaints = dict(zip(unbuilt, pool.map(self.compile, unbuilt, unbuilt.values(),
                                                        repeat(options))))
            unbuilt = {index: unbuilt[index] for index, errors in complaints.items() if errors}
            refused = {one for errors in complaints.values() for one in self.blamed_in(errors)}
            self.mutants = [one for one in self.mutants if one not in refused]
            for one in refused:
                shutil.copy(ROOT / one.file, self.scratch / "aam" / one.file)

    def write_sources(self) -> None:
        for file in {one.file for one in self.mutants}:
            text = read(ROOT / file)
            for one in sorted(self.mutants, key=lambda one: -one.edit.start):
                if one.file == file:
                    switched = one.edit.switched.replace(SWITCH, f"aam_mutant({one.number})")
                    # Errors must keep their line numbers.
                    switched = re.sub(r"//[^\n]*|\n", " ", switched) + "\n" * (len(one.lines) - 1)
                    text = (with_table_made_at_run_time(text[:one.edit.start]) + switched
                            + text[one.edit.end:])
            (self.scratch / "aam" / file).write_text(text, encoding="utf-8")

    def compile(self, index: int, unit: Unit, options: list[str]) -> str:
        source = self.scratch / f"{index}.cpp"
        source.write_text("".join(f'#include "aam/{one.relative_to(ROOT)}"\n'
                                  for one in unit.members))
        done = subprocess.run([unit.command[0], f"-I{self.scratch}", *unit.command[1:], *options,
                               "-w", "-include", str(self.scratch / "switch.hpp"),
                               "-c", str(source), "-o", str(source.with_suffix(".o"))],
                              capture_output=True, text=True)
        return done.stderr if done.returncode != 0 else ""

    def blamed_in(self, errors: str) -> list[Drawn]:
        """Those on a line that the compiler names, or else the nearest to one."""
        place = rf"^{re.escape(str(self.scratch))}/aam/([^:]+):(\d+):\d+: +"
        # In a template, the line at fault may be any in the chain that led to the error.
        places = re.findall(place + "(?:error|required |in .constexpr|recursively)", errors, re.M)
        near = [(min(abs(int(line) - own) for own in one.lines), one)
                for file, line in places for one in self.mutants if one.file == file]
        if errors and not near:
            raise BadMutant("the sample does not build:\n" + errors[:2000])
        least = min((distance for distance, _ in near), default=0)
        return [one for distance, one in near if distance == least]
