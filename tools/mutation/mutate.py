"""Plants each bug in a scratch copy of aam, and reports how soon aam fuzz finds it.

Exits with 0 if each is caught, and by every property that it expects; with 1 if not; and with 2 if
a mutant is malformed, no longer applies, or does not build.
"""

import argparse
import json
import shlex
import subprocess
import sys
import tempfile
import zlib
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path
from statistics import median
from typing import Any, Optional

from builder import Builder
from hunt import Hunt
from mutant import ROOT, BadMutant, Mutant, load
from sample import Drawn, draw
from schemata import Schemata, in_its_function

Result = dict[str, Any]
MODELS = "corpus/models/"
# Fewer are quicker to build one at a time.
FEWEST_TO_SWITCH = 12
ROW = "{:<46} {:<42} {:>6} {:>7} {:>5}"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="tools/mutate", description=__doc__)
    add = parser.add_argument
    add("paths", metavar="PATH", nargs="*", type=Path, default=[ROOT / "corpus/mutants"],
        help="mutants, or folders of them; corpus/mutants unless given")
    add("--check", action="store_true", help="build nothing, and only see that each still applies")
    add("--covering", metavar="AAM", type=Path,
        help="fail unless the mutants between them expect just the properties of this aam")
    add("--seconds", type=float, default=60, help="of CPU, after which a mutant has survived (60)")
    add("--seed", type=int, default=0, help="added to the seed that each name gives (0)")
    add("--sample", metavar="N", type=int,
        help="in place of PATH, make so many mutants at places that --seed chooses")
    add("--build", metavar="DIR", type=Path, default=ROOT / "build",
        help="the Ninja build to start from, such as build-guided (build)")
    add("--options", metavar="TEXT", type=shlex.split, default=[],
        help="more for aam fuzz, as in --options=--guided")
    add("--jobs", type=int, default=1, help="mutants to hunt at once (1)")
    add("--results", metavar="FILE", type=Path,
        help="keep the results here as JSON, and do not run again those that it already has")
    return parser.parse_args()


def check_coverage(mutants: list[Mutant], aam: Path) -> None:
    listed = json.loads(subprocess.check_output([aam.resolve(), "list", "properties", "--json"]))
    known = {item["name"] for item in listed["items"]}
    expected = {name for mutant in mutants if not mutant.file.startswith(MODELS)
                for name in mutant.expected}
    problems = [f"error: no mutant expects {name}" for name in sorted(known - expected)]
    problems += [f"error: there is no property {name}" for name in sorted(expected - known)]
    if problems:
        raise BadMutant("\n".join(problems))


def measure(mutant: Mutant, builder: Builder, arguments: argparse.Namespace,
            switched: Optional[tuple[Path, int]]) -> Result:
    # With one seed for all, a single slow case near its start would be in every figure.
    seed = arguments.seed + zlib.crc32(mutant.name.encode())
    with tempfile.TemporaryDirectory(dir=builder.objects) as folder:
        scratch = Path(folder)
        aam = builder.build / "aam"
        if mutant.file.startswith(MODELS):
            # The bug is in a user's specification, so aam itself stays as it is.
            (scratch / "model.limp").write_text(mutant.mutated, encoding="utf-8")
            hunt = Hunt(aam, aam, scratch, seed, arguments.seconds, arguments.options)
            first = hunt.fuzz([[str(scratch / "model.limp"), "--property", mutant.expected[0]]])
        else:
            binary, switch = switched or (builder.make(mutant, scratch), -1)
            hunt = Hunt(aam, binary, scratch, seed, arguments.seconds, arguments.options, switch)
            first = hunt.by_any_property(mutant.file)
        expected = {name: first if hunt.binary == aam or (first and first.property == name)
                    else hunt.by_property(name)
                    for name in mutant.expected}
    return {"kind": mutant.kind, "seed": seed, "first": first and asdict(first),
            "expected": {name: asdict(catch) if catch and catch.property else None
                         for name, catch in expected.items()}}


def catchers(result: Result) -> set[str]:
    catches = [result["first"], *result["expected"].values()]
    return {catch["property"] for catch in catches if catch and catch["property"]}


def has_escaped(result: Result) -> bool:
    return not result["first"] or not all(result["expected"].values())


def is_harmless(result: Result) -> bool:
    return bool(result["kind"] == "harmless")


def print_rows(name: str, result: Result) -> None:
    def row(title: str, catch: Result) -> str:
        return ROW.format(title, catch["property"] or "(aam crashes)", catch["cases"] or "",
                          f"{catch['seconds']:.2f}", catch["nodes"] or "")

    first = result["first"]
    print(row(name, first) if first else
          f"{name:<46} {'survived, as it should' if is_harmless(result) else 'SURVIVED'}")
    for expected, catch in result["expected"].items():
        if catch is None:
            print(f"{'':<46} MISSED BY {expected}")
        elif catch != first:
            print(row("", catch))
    sys.stdout.flush()


def print_summary(results: list[Result]) -> None:
    caught = [result["first"] for result in results if result["first"]]
    shrunk = [catch for catch in caught if catch["property"]]
    print(f"\n{len(caught)} of {len(results)} caught, {len(caught) - len(shrunk)} by a crash."
          f" {len(set().union(*map(catchers, results)))} properties caught at least one.")
    for unit, catches in (("seconds", caught), ("cases", shrunk), ("nodes", shrunk)):
        if figures := [round(catch[unit], 2) for catch in catches]:
            print(f"{unit}: median {median(figures):g}, most {max(figures):g}")


def earlier_results(path: Path) -> dict[str, Result]:
    if not path.exists():
        return {}
    try:
        stored = json.loads(path.read_bytes())
        if stored["format"] == 1:
            return dict(stored["mutants"])
    except (ValueError, KeyError, TypeError):
        pass
    raise BadMutant(f"{path}: error: these are not results in format 1")


def keep(results: dict[str, Result], arguments: argparse.Namespace) -> None:
    if arguments.results:
        arguments.results.write_text(json.dumps({"format": 1, "mutants": results}, indent=1))


def run_sample(arguments: argparse.Namespace) -> int:
    builder = Builder(arguments.build.resolve())
    results = earlier_results(arguments.results) if arguments.results else {}
    with tempfile.TemporaryDirectory(dir=builder.objects) as folder, ExitStack() as stack:
        # Some will not compile, and others take their places.
        drawn = draw(3 * arguments.sample // 2 + 10, arguments.seed)
        sample = Schemata(builder, [one.switched for one in drawn], Path(folder))
        drawn = [one for one in drawn if one.switched in sample.switches][:arguments.sample]
        print(ROW.format("mutant", "caught by", "cases", "seconds", "nodes"), flush=True)

        def result_of(one: Drawn) -> Result:
            if one.name in results:
                return results[one.name]
            seed = arguments.seed + zlib.crc32(one.name.encode())
            first = Hunt(builder.build / "aam", sample.binary, Path(folder), seed,
                         arguments.seconds, arguments.options, one.number).by_any_property(one.file)
            return {"kind": one.edit.kind, "seed": seed, "before": one.before, "after": one.after,
                    "first": first and asdict(first), "expected": {}}

        pool = ThreadPoolExecutor(arguments.jobs)
        stack.callback(pool.shutdown, cancel_futures=True)
        for one, result in zip(drawn, pool.map(result_of, drawn)):
            results[one.name] = result
            keep(results, arguments)
            print_rows(one.name, results[one.name])
            if not results[one.name]["first"]:
                print(f"    - {one.before}\n    + {one.after}", flush=True)
    chosen = [results[one.name] for one in drawn]
    print_summary(chosen)
    return 1 if any(map(has_escaped, chosen)) else 0


def run_stored(mutants: list[Mutant], arguments: argparse.Namespace) -> dict[str, Result]:
    builder = Builder(arguments.build.resolve())
    results = earlier_results(arguments.results) if arguments.results else {}
    wanted = [one for one in map(in_its_function, range(len(mutants)), mutants) if one]
    with tempfile.TemporaryDirectory(dir=builder.objects) as folder, ExitStack() as stack:
        switched = {}
        if len(wanted) >= FEWEST_TO_SWITCH:
            together = Schemata(builder, wanted, Path(folder))
            switched = {mutants[one.number].name: (together.binary, one.number)
                        for one in together.switches}
        print(ROW.format("mutant", "caught by", "cases", "seconds", "nodes"), flush=True)

        def result_of(mutant: Mutant) -> Result:
            try:
                return results.get(mutant.name) or measure(mutant, builder, arguments,
                                                           switched.get(mutant.name))
            except BadMutant as error:
                raise BadMutant(f"{mutant.name}: error: {error}") from None

        pool = ThreadPoolExecutor(arguments.jobs)
        stack.callback(pool.shutdown, cancel_futures=True)
        for mutant, result in zip(mutants, pool.map(result_of, mutants)):
            results[mutant.name] = result
            keep(results, arguments)
            print_rows(mutant.name, result)
    return results


def main() -> int:
    arguments = parse_arguments()
    if arguments.sample:
        return run_sample(arguments)
    mutants = load(arguments.paths)
    if arguments.covering:
        check_coverage(mutants, arguments.covering)
    if arguments.check:
        print(f"{len(mutants)} mutants apply.")
        return 0
    results = run_stored(mutants, arguments)
    chosen = [results[mutant.name] for mutant in mutants]
    print_summary([result for result in chosen if not is_harmless(result)])
    return 0 if all(has_escaped(result) == is_harmless(result) for result in chosen) else 1


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (BadMutant, OSError) as problem:
        print(problem, file=sys.stderr)
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
