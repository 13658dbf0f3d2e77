#!/usr/bin/env python3
"""Runs the conformance suite in this folder, which `aam export` wrote. Needs only Python 3.9.

    run.py --interpreter 'guile --no-auto-compile {}'   each NAME.scm must print NAME.out
    run.py --analyzer 'my-analyzer {}'                  its JSON for bare/NAME.scm must cover
                                                        the facts in bare/NAME.json
    run.py --implementation 'my-machine {}'             for NAME.term it must print one or more
                                                        of the lines of NAME.out

{} stands for the program's file, and NAME.in is its standard input. Exits with 0 if all pass, 1 if
any fails, 2 on bad usage, and 3 if none could be checked.
"""

import argparse
import contextlib
import json
import os
import re
import shlex
import signal
import subprocess
import sys
import tempfile
import time
from fractions import Fraction
from pathlib import Path
from typing import Any, Optional, Union

FOLDER = Path(__file__).resolve().parent
MOST_BYTES = 64 << 20
BRACKETS = bytes.maketrans(b"[]", b"()")

Json = dict[str, Any]


class Failure(Exception):
    pass


class Unfinished(Exception):
    pass


def run(command: list[str], program: Path, stdin: bytes, seconds: float) -> tuple[str, bytes]:
    """Returns how the command failed, if it did, and what it printed."""
    line = [word.replace("{}", str(program)) for word in command]
    scratch = tempfile.TemporaryFile
    with scratch() as given, scratch() as printed, scratch() as said:
        given.write(stdin)
        given.seek(0)
        child = subprocess.Popen(
            line, stdin=given, stdout=printed, stderr=said, start_new_session=True
        )
        spent = 0.0
        try:
            while child.poll() is None:
                if spent > seconds:
                    raise Failure(f"timed out after {seconds} s")
                if sum(os.fstat(one.fileno()).st_size for one in (printed, said)) > MOST_BYTES:
                    raise Failure("flooded its output")
                before = time.monotonic()
                time.sleep(0.002)
                # A far longer sleep means that this process was suspended.
                spent += min(time.monotonic() - before, 0.2)
        finally:
            try:
                os.killpg(child.pid, signal.SIGKILL)
            except ProcessLookupError:
                pass
            child.wait()
        if child.returncode < 0:
            raise Failure(f"crashed with signal {-child.returncode}")
        printed.seek(0)
        if child.returncode == 0:
            return "", printed.read(MOST_BYTES)
        said.seek(0)
        last = said.read(MOST_BYTES).decode(errors="replace").strip().rpartition("\n")[2][:200]
        failure = f"exited with status {child.returncode}" + (f": {last}" if last else "")
        return failure, printed.read(MOST_BYTES)


def check_output(printed: bytes, expected: bytes) -> None:
    lines = zip(expected.splitlines(True) + [b""], printed.splitlines(True) + [b""])
    for number, (due, given) in enumerate(lines, 1):
        if due != given:
            raise Failure(f"line {number} of the output should be {due!r}, not {given[:200]!r}")


def words(text: bytes) -> list[bytes]:
    return re.findall(rb'"(?:\\.|[^"])*"|[()]|[^\s()]+', text.translate(BRACKETS))


def check_answers(printed: bytes, expected: bytes) -> None:
    right = [words(line) for line in expected.splitlines()]
    given = [words(line) for line in printed.splitlines() if line.strip()]
    if words(printed) not in right and not (given and all(one in right for one in given)):
        raise Failure(f"it should print {expected.strip()!r}, not {printed.strip()[:200]!r}")


def place(entry: Json) -> str:
    return f"{entry['line']:.0f}:{entry['column']:.0f}"


def readings(numeral: Union[str, float]) -> list[Union[Fraction, float]]:
    """The real numbers that it may mean: 0.1 is both a decimal and a float."""
    text = str(numeral).replace("inf.0", "inf")
    found: list[Union[Fraction, float]] = []
    with contextlib.suppress(ValueError):
        found += [] if text.lstrip("+-").isdigit() else [float(text)]
    with contextlib.suppress(ValueError, ZeroDivisionError):
        found.append(Fraction(text))
    return found


def is_in_range(claim: Json, numeral: str) -> bool:
    if not claim.keys() & {"min", "max", "modulus"}:
        return True
    number = (readings(numeral) or [float("nan")])[0]
    modulus = int(claim.get("modulus", 0))
    offset = number - int(claim.get("remainder", 0))
    return (any(least <= number for least in readings(claim.get("min", "-inf")))
            and any(number <= most for most in readings(claim.get("max", "inf")))
            and ("modulus" not in claim or (offset % modulus if modulus else offset) == 0))


def covers(claim: Json, fact: Json) -> bool:
    # A member that is null is absent, and no object is known by its text.
    claim = {key: value for key, value in claim.items() if value is not None}
    if claim["kind"] in ("pair", "vector", "record", "promise"):
        claim.pop("value", None)
    if claim["kind"] != fact["kind"]:
        return bool(claim["kind"] == "any")
    if fact["kind"] == "procedure" and "value" in fact:
        return "line" not in claim and claim.get("value") in (None, fact["value"])
    if "line" in fact:
        return place(claim) == place(fact) if "line" in claim else "value" not in claim
    if fact["kind"] == "number" and "value" in fact and not is_in_range(claim, fact["value"]):
        return False
    # A fact with no value was not recorded, so it might be any of its kind.
    return "value" not in fact or claim.get("value") in (None, fact["value"])


def check_values(where: str, claimed: list[Json], seen: list[Json]) -> None:
    for fact in seen:
        if not any(covers(claim, fact) for claim in claimed):
            raise Failure(f"unsound at {where}: the run has {json.dumps(fact)}")


def check_claims(claims: Json, facts: Json) -> None:
    given = {key for key, value in claims.items() if value is not None}
    if claims.get("complete") is False:
        raise Unfinished
    if not given & {"result", "bindings", "calls", "errors", "unreachable"}:
        raise Failure("printed no facts")
    if "result" in given:
        check_values("the result", claims["result"], facts["result"])
    for field, values in (("bindings", "values"), ("calls", "callees")):
        if field not in given:
            continue
        claimed: dict[tuple[str, Optional[str]], list[Json]] = {}
        for entry in claims[field]:
            name = entry["name"] if field == "bindings" else None
            claimed.setdefault((place(entry), name), []).extend(entry[values])
        for entry in facts[field]:
            key = (place(entry), entry.get("name"))
            check_values(f"{key[0]} {key[1] or 'call'}", claimed.get(key, []), entry[values])
    reached = {place(entry) for entry in facts["reached"]}
    for entry in claims.get("unreachable") or []:
        if place(entry) in reached:
            raise Failure(f"unsound at {place(entry)}: the run reaches it")


def check(program: Json, command: list[str], is_analyzer: bool, seconds: float) -> None:
    def file(extension: str) -> Path:
        name = str(program["name"]) + extension
        bare = FOLDER / "bare" / name
        return bare if is_analyzer and bare.exists() else FOLDER / name

    if program.get("is_term"):
        printed = run(command, file(".term"), b"", seconds)[1]
        return check_answers(printed, file(".out").read_bytes())
    stdin = file(".in").read_bytes() if program["has_input"] else b""
    failure, printed = run(command, file(".scm"), stdin, seconds)
    if is_analyzer and (printed or not failure):
        facts = json.loads(file(".json").read_bytes())
        try:
            check_claims(json.loads(printed), facts)
        except (ValueError, KeyError, TypeError, AttributeError, RecursionError) as error:
            raise Failure(f"printed nonsense: {error!r}") from error
    if failure:
        raise Failure(failure)
    if not is_analyzer:
        check_output(printed, file(".out").read_bytes())


def run_suite(template: str, is_analyzer: bool, seconds: float) -> int:
    suite = json.loads((FOLDER / "suite.json").read_bytes())
    if suite["format"] != 1:
        raise ValueError(f"suite.json has format {suite['format']}, and this reads format 1")
    command = shlex.split(template if "{}" in template else template + " {}")
    passed = failed = unfinished = 0
    for program in suite["programs"]:
        try:
            check(program, command, is_analyzer, seconds)
            passed += 1
        except Unfinished:
            unfinished += 1
        except Failure as failure:
            print(f"FAIL {program['name']}.scm: {failure}", flush=True)
            failed += 1
    print(f"{passed} passed, {failed} failed, {unfinished} inconclusive")
    return 1 if failed else 0 if passed else 3


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    subject = parser.add_mutually_exclusive_group(required=True)
    subject.add_argument("--interpreter", "--implementation", metavar="'CMD {}'")
    subject.add_argument("--analyzer", metavar="'CMD {}'")
    parser.add_argument("--timeout", type=float, default=10, metavar="SECONDS")
    options = parser.parse_args()
    # While this is ignored, the system discards the status of a child that crashes.
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    try:
        template = options.analyzer or options.interpreter or ""
        return run_suite(template, options.analyzer is not None, options.timeout)
    except (OSError, ValueError, KeyError) as error:
        print(f"run.py: error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
