#!/usr/bin/env python3
"""Times the analyses that the metalanguage derives: derived.py PATH-OF-AAM.

Each figure is the least `analysis_ms` of five runs under 0cfa with one global store.
"""

import json
import random
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Callable

SPECS = Path(__file__).resolve().parents[2] / "corpus" / "limp"


def balanced(parts: list[str], join: Callable[[str, str], str]) -> str:
    half = len(parts) // 2
    return join(balanced(parts[:half], join), balanced(parts[half:], join)) if half else parts[0]


def while_program(size: int) -> str:
    """Assignments, tests and loops over ten variables."""
    pick = random.Random(size)
    commands = [f"(assign v{i} (num {i}))" for i in range(10)]
    for i in range(size):
        one, other = pick.sample(range(10), 2)
        add = f"(assign v{one} (plus (var v{other}) (num {i})))"
        test = f"(below (var v{one}) (num {i}))"
        commands.append(pick.choice([add, add, f"(while {test} {add})",
                                     f"(when {test} {add} (skip))"]))
    return balanced(commands, lambda first, rest: f"(then {first} {rest})")


def stack_program(size: int) -> str:
    """Procedures of ten instructions, each of which counts down and calls one that they share."""
    count = size // 10
    code = ["(push 0)", *(f"(call {count + 5 + 9 * i})" for i in range(count)), "(stop)",
            "(push -1)", "(add)", "(return)"]
    for i in range(count):
        at = len(code)
        code += [f"(push {i})", "(dup)", f"(jump-if-zero {at + 5})", f"(call {count + 2})",
                 f"(jump {at + 1})", "(drop)", "(push 1)", "(add)", "(return)"]
    return "(map " + " ".join(f"[{pc} {op}]" for pc, op in enumerate(code)) + ")"


def lazy_program(size: int) -> str:
    """Functions that are each bound and applied twice, and whose results are all needed."""
    term = [f"(app (lam f{i} (app (var f{i}) (app (var f{i}) (lam z{i} (var z{i})))))"
            f" (lam x{i} (var x{i})))" for i in range(size)]
    return balanced(term, lambda first, rest: f"(app {first} {rest})")


def lambda_program(nodes: int) -> str:
    """Small higher-order terms, all of which are evaluated."""
    parts = [f"(((λ (f{i}) (λ (x{i}) (f{i} (f{i} x{i})))) (λ (y{i}) y{i})) (λ (z{i}) z{i}))"
             for i in range(nodes // 17)]
    return balanced(parts, lambda first, rest: f"((λ (u) {rest}) {first})")


def milliseconds(words: list[str], text: str, suffix: str) -> float:
    with tempfile.NamedTemporaryFile("w", suffix=suffix, encoding="utf-8") as file:
        file.write(text)
        file.flush()
        command = [sys.argv[1], *words, file.name, "--alloc", "0cfa", "--json"]
        runs = [subprocess.run(command, check=True, capture_output=True) for _ in range(5)]
    return min(float(json.loads(run.stdout)["stats"]["analysis_ms"]) for run in runs)


def derived(spec: str, text: str, suffix: str = ".term") -> float:
    return milliseconds(["limp", "--way", "global", str(SPECS / f"{spec}.limp")], text, suffix)


def main() -> None:
    for spec, make in (("while", while_program), ("stack-machine", stack_program),
                       ("lazy", lazy_program)):
        small, large = (derived(spec, make(size)) for size in (1000, 10000))
        print(f"{spec}: {small:.1f} ms at 1,000, {large:.1f} at 10,000: {large / small:.1f} times")
    term = lambda_program(10000)
    ours, tuned = derived("cesk", term, ".scm"), milliseconds(["analyze"], term, ".scm")
    print(f"cesk: {ours:.1f} ms, and worklist {tuned:.1f}: {ours / tuned:.1f} times")


if __name__ == "__main__":
    main()
