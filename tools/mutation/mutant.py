"""A planted bug, and the file that describes it."""

import re
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
KINDS = ("wrong", "imprecise", "misprint", "harmless")
# Files that changed their names, and have lines in common with their neighbours.
RENAMED = {
    "reference/syntax/prelude.cpp": "reference/shared/syntax/expander/prelude/procedures.scm",
    "reference/lambda_if/figure6.cpp": "reference/lambda_if/baseline.cpp"}
LAYOUT = re.compile(r"aam-mutant 1\n(.*?)^--- text\n(.*?)^--- replacement$(.*)", re.S | re.M)


class BadMutant(Exception):
    pass


@dataclass(frozen=True)
class Mutant:
    name: str
    file: str  # from the root
    kind: str
    expected: list[str]
    mutated: str  # the whole file, with the bug in it


def occurrences(text: str, source: str) -> list[re.Match[str]]:
    """White space matches loosely, so that a mutant outlives a change of layout."""
    return list(re.finditer(r"\s+".join(map(re.escape, text.split())), source))


def located(file: str, text: str) -> str:
    """If the file has moved: the one source that has the text, or else the one of that name."""
    file = RENAMED.get(file, file)
    if (ROOT / file).exists():
        return file
    found = [path for path in sorted((ROOT / Path(file).parts[0]).rglob("*" + Path(file).suffix))
             if occurrences(text, path.read_text(encoding="utf-8"))]
    if len(found) > 1:
        found = [path for path in found if path.name == Path(file).name]
    if len(found) != 1:
        raise BadMutant(f"there is no file {file}, and no one other file has the text")
    return str(found[0].relative_to(ROOT))


def replaced(source: str, text: str, replacement: str) -> str:
    found = occurrences(text, source)
    if len(found) != 1:
        raise BadMutant(f"the text should occur once in its file, and occurs {len(found)} times")
    return source[: found[0].start()] + replacement.strip() + source[found[0].end():]


def parse(name: str, description: str) -> Mutant:
    parts = LAYOUT.fullmatch(description)
    if parts is None:
        raise BadMutant("expected the lines aam-mutant 1, --- text and --- replacement")
    header, text, replacement = parts.groups()
    lines = [line.partition(":") for line in header.splitlines() if line.strip()]
    fields = {key: value.strip() for key, _, value in lines}
    expected = fields.pop("expected", "").split()
    if sorted(fields) != ["file", "kind", "mistake"] or not all(fields.values()):
        raise BadMutant("the fields are file, kind, mistake and, if you wish, expected")
    if fields["kind"] not in KINDS:
        raise BadMutant(f"the kind should be one of {', '.join(KINDS)}")
    if text.split() == replacement.split():
        raise BadMutant("the replacement changes nothing")
    file = located(fields["file"], text)
    source = (ROOT / file).read_text(encoding="utf-8")
    return Mutant(name, file, fields["kind"], expected, replaced(source, text, replacement))


def load(paths: list[Path]) -> list[Mutant]:
    """Folders are searched. One exception tells of every file that is wrong."""
    mutants: dict[str, Mutant] = {}
    problems = []
    for path in paths:
        for file in sorted(path.rglob("*.mutant")) if path.is_dir() else [path]:
            try:
                if file.stem in mutants:
                    raise BadMutant("another mutant has this name")
                mutants[file.stem] = parse(file.stem, file.read_text(encoding="utf-8-sig"))
            except (BadMutant, OSError, UnicodeError) as error:
                problems.append(f"{file}: error: {error}")
    if problems or not mutants:
        raise BadMutant("\n".join(problems) or "error: there is no .mutant file there")
    return list(mutants.values())
