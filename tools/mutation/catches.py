"""Prints, as saved cases, the inputs that caught the mutants in some files of results."""

import json
import sys
from pathlib import Path


def cases_in(results: Path) -> set[str]:
    catches = [result["first"] for result in json.loads(results.read_bytes())["mutants"].values()]
    # An outside tool is not there in a plain campaign, and a recipe is no input.
    return {f";; aam-case 1\n;; property: {catch['property']}\n;; allocator: {catch['allocator']}\n"
            + catch["program"]
            for catch in catches
            if catch and catch.get("allocator") and not catch["program"].startswith(";; recipe")
            and not catch["property"].startswith("interpreter-")}


if __name__ == "__main__":
    print(*sorted({case for path in sys.argv[1:] for case in cases_in(Path(path))}), sep="", end="")
