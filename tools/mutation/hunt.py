"""Runs a mutated aam until one of its properties fails."""

import json
import os
import re
import shlex
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

from mutant import ROOT, BadMutant

GUILE = ["--interpreter", "guile-3.0 --no-auto-compile --use-srfi=9,11 -q {}", "--supports",
         "r5rs,when,unless,letrec*,case-lambda,let-values,let*-values,define-record-type,"
         "vector-copy,string-upcase,string-downcase,exact-integer?,floor-remainder,"
         "truncate-quotient,truncate-remainder,open-input-string,call-with-output-string",
         # Guile 3.0 has a bug of its own there; see docs/scheme-bugs.md.
         "--without", "dynamic-wind"]
# Every machine has the same syntax and primitives, so some bugs there show only against Guile.
SHARED = tuple(f"reference/shared/{part}/" for part in ("syntax", "primitives", "values"))
MOST_BYTES = 4 << 30
FEWEST_TO_BE_IDLE = 30


@dataclass(frozen=True)
class Catch:
    property: str  # empty if aam crashed
    seconds: float  # of CPU, from the start until the counterexample has been shrunk
    cases: int = 0  # of that property
    nodes: int = 0
    program: str = ""
    detail: str = ""
    allocator: str = ""  # if the unmutated aam reads the program too


class Process:
    """A run of aam. Its time is CPU time, its children's included, so other work changes little."""

    def __init__(self, command: list[str], scratch: Path, switch: int) -> None:
        self.folder = Path(tempfile.mkdtemp(dir=scratch))
        with open(self.folder / "out", "wb") as out, open(self.folder / "err", "wb") as err:
            self.child = subprocess.Popen([*command, "--json", "--jobs", "1"], cwd=self.folder,
                                          stdin=subprocess.DEVNULL, stdout=out, stderr=err,
                                          env={**os.environ, "AAM_MUTANT": str(switch)})
        self.seconds = 0.0

    def has_ended(self) -> bool:
        pid, status, usage = os.wait4(self.child.pid, os.WNOHANG)
        if pid != 0:
            self.child.returncode = os.waitstatus_to_exitcode(status)
            self.seconds = usage.ru_utime + usage.ru_stime
            return True
        fields = Path(f"/proc/{self.child.pid}/stat").read_text().rpartition(")")[2].split()
        self.seconds = sum(map(int, fields[11:15])) / os.sysconf("SC_CLK_TCK")
        if int(fields[21]) * os.sysconf("SC_PAGE_SIZE") > MOST_BYTES:
            os.kill(self.child.pid, 9)
        return False

    def stop(self) -> None:
        """Gently at first, so that it can end a Guile that it has started."""
        self.child.terminate()
        try:
            self.child.wait(timeout=2)
        except subprocess.TimeoutExpired:
            self.child.kill()
            self.child.wait()


@dataclass(frozen=True)
class Hunt:
    original: Path
    binary: Path
    scratch: Path
    seed: int
    seconds: float
    options: list[str]  # for each aam fuzz
    switch: int = -1  # which of a sample's mutants is on

    def by_any_property(self, file: str) -> Optional[Catch]:
        return self.fuzz([[], GUILE] if file.startswith(SHARED) else [[]])

    def by_property(self, name: str) -> Optional[Catch]:
        options = ["--property", name]
        if name.startswith("interpreter-"):
            options += GUILE
        if name.startswith("analyzer-"):
            options += ["--analyzer", shlex.quote(str(self.binary)) + " analyze --json {}"]
        if name == "analyzer-refines-other":
            options += ["--refines", shlex.quote(str(self.original)) + " analyze --json {}"]
        if name.startswith("domain-"):
            options += ["--domain", shlex.quote(str(ROOT / "examples/domains/intervals.py"))]
        once = subprocess.run([self.original, "fuzz", "--cases", "1", "--json", *options],
                              cwd=self.scratch, capture_output=True)
        if not once.stdout:
            raise BadMutant(once.stderr.decode().strip())
        if json.loads(once.stdout)["checks"]:
            return self.fuzz([options])
        # A property with no generator is about what the corpus expects.
        return self.first_failure([["check", *options, str(ROOT / "corpus")]])

    def fuzz(self, campaigns: list[list[str]]) -> Optional[Catch]:
        endless = ["fuzz", "--seed", str(self.seed), "--time", "1e6", "--until-failure"]
        return self.first_failure([endless + self.options + options for options in campaigns])

    def first_failure(self, commands: list[list[str]]) -> Optional[Catch]:
        """The commands run side by side, and the time of all of them counts."""
        running = [Process([str(self.binary), *words], self.scratch, self.switch)
                   for words in commands]
        try:
            while True:
                ended = [one for one in running if one.has_ended()]
                spent = sum(one.seconds for one in running)
                if ended or spent > self.seconds:
                    break
                time.sleep(0.01)
        finally:
            for one in running:
                one.stop()
        if ended:
            return self.catch_of(ended[0], spent)
        return self.idle_property(running[0], spent)

    def idle_property(self, process: Process, seconds: float) -> Optional[Catch]:
        """A bug may keep a property from testing anything, which the test suite also refuses."""
        printed = (process.folder / "out").read_bytes()
        for check in json.loads(printed)["checks"] if printed.endswith(b"}\n") else []:
            if check["cases"] >= FEWEST_TO_BE_IDLE and check["detail"].startswith("0 passed"):
                return Catch(check["property"], seconds, check["cases"], detail="no case passes")
        return None

    def catch_of(self, process: Process, seconds: float) -> Optional[Catch]:
        status = process.child.returncode
        printed = (process.folder / "out").read_bytes()
        if status == 0 or (status == 3 and printed):
            return None
        if status != 1 or b'"checks"' not in printed:
            complaint = (process.folder / "err").read_text(errors="replace").strip()
            return Catch("", seconds, detail=f"status {status}: {complaint[-200:]}")
        report = json.loads(printed)
        failed = next(check for check in report["checks"] if check["verdict"] == "fail")
        found = (report["counterexamples"] or [{}])[0]
        if "nodes" not in found:
            return Catch(failed["property"], seconds, detail=failed["detail"])
        # Were the case to fail without the bug too, the catch would not be the mutant's.
        replay = found["replay"].replace(str(self.binary), str(self.original))
        path = f"{self.original.parent}{os.pathsep}{os.environ['PATH']}"
        again = subprocess.run(["sh"], input=replay.encode(), cwd=process.folder,
                               env={**os.environ, "PATH": path}, capture_output=True)
        # A mutant that accepts too much is shown up by an input that the original refuses.
        is_refused = again.returncode == 2 and re.search(rb":\d+:\d+: error: ", again.stderr)
        if again.returncode not in (0, 3) and not is_refused and self.binary != self.original:
            raise BadMutant(f"{failed['property']} fails without it too, on\n{found['program']}")
        return Catch(failed["property"], seconds, failed.get("cases", 0), found["nodes"],
                     found["program"], found["detail"], "" if is_refused else found["allocator"])
