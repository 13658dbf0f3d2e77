"""Links an aam with one bug in it, from a finished build and as few new objects as will do.

The mutated file is a scratch copy, put first on the include path. Each unity file of the build that
reads it is taken apart. The members that read it are compiled together, and each of the others by
itself, once for all mutants. These objects are linked before the libraries, and so replace theirs.
"""

import hashlib
import json
import re
import shlex
import shutil
import subprocess
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from mutant import ROOT, BadMutant, Mutant

INCLUDE = re.compile(r'^#include "(.*)"', re.M)
EMBEDDED_IN = {".limp": "limp_specs.inc", ".scm": "prelude.inc"}


@dataclass(frozen=True)
class Unit:
    """One object of the build."""

    command: list[str]  # less its source and its output
    members: list[Path]


def read(path: Path) -> str:
    return path.read_text(encoding="utf-8")


class Builder:
    def __init__(self, build: Path) -> None:
        self.build = build
        self.objects = build / "mutants"
        self.objects.mkdir(exist_ok=True)
        commands = subprocess.check_output(["ninja", "-t", "commands", "aam"], cwd=build, text=True)
        self.link_command = shlex.split(commands.splitlines()[-1].split("&&")[1])
        self.units = []
        for entry in json.loads(read(build / "compile_commands.json")):
            command = shlex.split(entry["command"])
            output = command.index("-o")
            if not re.match(r"CMakeFiles/aam_(?!tests)\w+\.dir", command[output + 1]):
                continue
            if command[output + 1] in commands:
                source = Path(entry["file"])
                members = INCLUDE.findall(read(source)) if source.suffix == ".cxx" else [source]
                self.units.append(Unit(command[:output], [Path(m).resolve() for m in members]))

    @lru_cache(maxsize=None)
    def files_read_by(self, source: Path) -> frozenset[Path]:
        generated = self.build / "generated"
        included = [ROOT / name.removeprefix("aam/") if "/" in name else generated / name
                    for name in INCLUDE.findall(read(source))]
        return frozenset([source]).union(*map(self.files_read_by, included))

    def make(self, mutant: Mutant, scratch: Path) -> Path:
        target, copy, text = ROOT / mutant.file, scratch / "aam" / mutant.file, mutant.mutated
        if target.suffix in EMBEDDED_IN:
            embedded = self.build / "generated" / EMBEDDED_IN[target.suffix]
            text = read(embedded).replace(read(target), text)
            if text == read(embedded):
                raise BadMutant(f"{mutant.file} is no part of aam")
            target, copy = embedded, scratch / embedded.name
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_text(text, encoding="utf-8")

        objects = []
        for unit in self.units:
            affected = [one for one in unit.members if target in self.files_read_by(one)]
            if affected:
                groups = [affected] + [[one] for one in unit.members if one not in affected]
                objects += [self.compile(unit, group, {target: copy}, scratch) for group in groups]
        if not objects:
            raise BadMutant(f"{mutant.file} is no part of aam")
        return self.link(objects, scratch)

    def link(self, objects: list[Path], scratch: Path) -> Path:
        binary = scratch / "mutant"
        words, output = self.link_command, self.link_command.index("-o")
        self.run([*words[:output], *map(str, objects), *words[output + 2:],
                  "-o", str(binary), *(["-fuse-ld=mold"] if shutil.which("mold") else [])])
        return binary

    def kept_object(self, command: list[str], group: list[Path], copies: dict[Path, Path]) -> Path:
        """An object is kept under the hash of its command and of our files that it reads."""
        files = sorted(frozenset().union(*map(self.files_read_by, group)))
        inputs = [command, [read(copies.get(file, file)) for file in files]]
        return self.objects / (hashlib.sha256(json.dumps(inputs).encode()).hexdigest()[:32] + ".o")

    def compile(self, unit: Unit, group: list[Path], copies: dict[Path, Path],
                scratch: Path) -> Path:
        command = [*unit.command[1:], "-O1", "-w"]
        kept = self.kept_object([unit.command[0], *command], group, copies)
        if not kept.exists():
            source = scratch / "group.cpp"
            source.write_text("".join(f'#include "{copies.get(one, one)}"\n' for one in group),
                              encoding="utf-8")
            made = source.with_suffix(".o")
            self.run([unit.command[0], f"-I{scratch}", *command,
                      "-c", str(source), "-o", str(made)])
            made.replace(kept)
        return kept

    def run(self, command: list[str]) -> None:
        done = subprocess.run(command, cwd=self.build, capture_output=True, text=True)
        if done.returncode != 0:
            raise BadMutant("it does not build:\n" + done.stderr[:2000])
