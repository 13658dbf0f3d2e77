"""Builds one aam that holds many mutants, each behind a switch.

This is the method of Untch, Offutt and Harrold (Mutation Analysis Using Mutant Schemata, 1993). A
sample's mutant switches one expression or statement. A stored mutant may be any text, so the whole
function round it is there twice.
"""

import os
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Optional

from builder import Builder, Unit, read
from edits import SWITCH, masked
from mutant import ROOT, BadMutant, Mutant

# Included before all else, so it is set before any other variable is.
SWITCH_HEADER = """#include <cstdlib>
inline const int aam_chosen = std::getenv("AAM_MUTANT") ? std::atoi(std::getenv("AAM_MUTANT")) : -1;
constexpr bool aam_mutant(int n) { return !__builtin_is_constant_evaluated() && aam_chosen == n; }
"""
OPEN_TABLE = re.compile(r"constexpr( [^\n=;]*= *\n? *\{(?:(?!\};\n).)*\Z)", re.S)
BEFORE_A_BODY = re.compile(
    r"[)\]]\s*(?:(?:const|noexcept|override|mutable|try)\s*)*(?:->[^;{}]*)?\Z")


@dataclass(frozen=True)
class Switched:
    """Text to put in place of a part of a file. It does as the original unless SWITCH is true."""

    number: int
    file: str
    start: int
    end: int
    text: str


def function_bodies(code: str) -> list[tuple[int, int]]:
    """The places of the braces of each function that is in no other."""
    bodies: list[tuple[int, int]] = []
    opened: list[int] = []
    for brace in re.finditer(r"[{}]", code):
        if brace[0] == "{":
            opened.append(brace.start())
        elif BEFORE_A_BODY.search(code, max((start := opened.pop()) - 200, 0), start):
            bodies = [body for body in bodies if body[0] < start] + [(start, brace.start())]
    return bodies


def in_its_function(number: int, mutant: Mutant) -> Optional[Switched]:
    """Nothing unless the whole change lies within the body of one function."""
    if not mutant.file.endswith((".cpp", ".hpp")):
        return None
    source = read(ROOT / mutant.file)
    growth = len(mutant.mutated) - len(source)
    for start, end in function_bodies(masked(source)):
        if mutant.mutated.startswith(source[:start + 1]) and mutant.mutated.endswith(source[end:]):
            body = mutant.mutated[start:end + growth + 1]
            return Switched(number, mutant.file, start, start, f"if ({SWITCH}) {body} else ")
    return None


def on_one_line(text: str) -> str:
    """Errors must keep their line numbers."""
    strings_and_comments = r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|(//[^\n]*)"""
    return re.sub(strings_and_comments, lambda found: "" if found[1] else found[0],
                  text).replace("\n", " ")


def with_switches(source: str, switches: list[Switched]) -> str:
    ends = dict(function_bodies(masked(source)))
    edits = [(one.start, one.end, on_one_line(one.text.replace(SWITCH, f"aam_mutant({one.number})"))
              + "\n" * source.count("\n", one.start, one.end)) for one in switches]
    # A body with others before it needs braces round them all.
    for start in {one.start for one in switches if one.start == one.end}:
        edits = [(start, start, "{"), *edits, (ends[start], ends[start], "}")]
    for start, end, text in reversed(sorted(edits, key=lambda edit: edit[0])):
        # A switch is always off in a constant. This keeps the length of what comes before.
        source = OPEN_TABLE.sub(r"const    \1", source[:start]) + text + source[end:]
    return source


class Schemata:
    def __init__(self, builder: Builder, wanted: list[Switched], scratch: Path) -> None:
        self.builder, self.scratch = builder, scratch
        self.switches = wanted
        self.files = {ROOT / one.file for one in wanted}
        # A mutant in a header is compiled into every layer.
        units = [unit for unit in builder.units
                 if any(self.files & builder.files_read_by(member) for member in unit.members)]
        (scratch / "switch.hpp").write_text(SWITCH_HEADER)
        # Most of the time to compile is in making code, so that waits until nothing is refused.
        self.compile_all(units, "-fsyntax-only")
        self.binary = builder.link(self.compile_all(units, "-O1"), scratch)

    def compile_all(self, units: list[Unit], option: str) -> list[Path]:
        """Drops each switch that does not compile."""
        while True:
            for file in self.files:
                name = str(file.relative_to(ROOT))
                copy = self.scratch / "aam" / name
                copy.parent.mkdir(parents=True, exist_ok=True)
                switches = [one for one in self.switches if one.file == name]
                copy.write_text(with_switches(read(file), switches), encoding="utf-8")
            with ThreadPoolExecutor(os.cpu_count()) as pool:
                outcomes = list(pool.map(partial(self.compile, option), units))
            refused = {one for _, errors in outcomes for one in self.blamed_in(errors)}
            if not refused:
                return [made for made, _ in outcomes]
            self.switches = [one for one in self.switches if one not in refused]

    def compile(self, option: str, unit: Unit) -> tuple[Path, str]:
        """Its complaints are kept too, so a second run compiles only what has changed."""
        copies = {file: self.scratch / "aam" / file.relative_to(ROOT) for file in self.files}
        command = [*unit.command[1:], option, "-w"]
        made = self.builder.kept_object([unit.command[0], *command], unit.members, copies)
        complaints = made.with_suffix(".txt")
        if not complaints.exists():
            source = self.scratch / (made.stem + ".cpp")
            source.write_text("".join(f'#include "aam/{one.relative_to(ROOT)}"\n'
                                      for one in unit.members))
            done = subprocess.run([unit.command[0], f"-I{self.scratch}", *command, "-include",
                                   str(self.scratch / "switch.hpp"), "-c", str(source),
                                   "-o", str(made)], capture_output=True, text=True)
            if done.returncode < 0 or "terminated program" in done.stderr:
                raise BadMutant("the compiler was killed")
            complaints.write_text(done.stderr if done.returncode != 0 else "", encoding="utf-8")
        return made, read(complaints)

    def blamed_in(self, errors: str) -> list[Switched]:
        """Those on a line that the compiler names, or else the nearest to one."""
        # In a template, the line at fault may be any in the chain that led to the error.
        places = re.findall(r"^.*/aam/([^:]+):(\d+):\d+: +(?:error|required |in .constexpr|recurs)",
                            errors, re.M)
        near = [(abs(int(line) - 1 - read(ROOT / file).count("\n", 0, one.start)), one)
                for file, line in set(places) for one in self.switches if one.file == file]
        if errors and not near:
            raise BadMutant("the mutants do not build together:\n" + errors[:2000])
        least = min((distance for distance, _ in near), default=0)
        return [one for distance, one in near if distance == least]
