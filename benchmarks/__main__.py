"""Prints the figures of docs/performance.md as Markdown."""

import argparse
import compileall
import itertools
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks import mistakes
from benchmarks.rivals import RIVALS
from benchmarks.timing import ENVIRONMENT, Cost, measure, median, tool

ROOT = Path(__file__).resolve().parent.parent
SOLUTIONS = {"slow": ROOT / "examples" / "class" / "ada_example", "fast": ROOT / "reference" / "rope"}
CLASS_SIZE = 20
AUTOGRADER = tool("autograder")


class Benchmark:
    def __init__(self, work: Path, runs: int) -> None:
        self._folders = (work / str(number) for number in itertools.count())
        self._runs = runs

    def copy(self, solution: Path, target: Path | None = None) -> Path:
        """Without the extra credit, which the ten scripts do not run."""
        skipped = shutil.ignore_patterns("matlab", "__pycache__", "heat_*", "method_*")
        return shutil.copytree(solution, target or next(self._folders), ignore=skipped)

    def grade_class(self, solution: Path, size: int, *options: str) -> tuple[Cost, Cost]:
        """The first run, and a second with nothing changed."""
        folder = next(self._folders)
        for number in range(size):
            for path in self.copy(solution, folder / "class" / f"s{number:04}").glob("*.py"):
                with path.open("a") as file:
                    file.write(f"\n# student {number}\n")  # so that no two files are the same
        command = [str(AUTOGRADER), "grade", "rope", "class", "--out", "out", *options]
        return measure(command, folder=folder, watch_memory=True), measure(command, folder=folder)

    def one_round(self, solution: Path) -> Iterator[tuple[str, float]]:
        folder = self.copy(solution)
        scripts = [[sys.executable, f"exercise{number}.py"] for number in range(1, 11)]
        floor = [sys.executable, str(ROOT / "benchmarks" / "floor.py")]
        yield "`autograder check`, wall", measure([AUTOGRADER, "check", "rope", folder]).wall
        yield "its ten scripts by hand, wall", measure(*scripts, folder=self.copy(solution)).wall
        for name, seconds in RIVALS.items():
            if tool(name).exists():
                yield f"{name}, wall", seconds(self.copy(solution), next(self._folders))
        yield "the floor, CPU", float(subprocess.check_output(floor, cwd=folder, env=ENVIRONMENT))

    def one_submission(self, solution: Path) -> Iterator[tuple[str, float]]:
        """The rows take turns, so that a drift in the machine's speed falls on all alike."""
        rounds = [dict(self.one_round(solution)) for _ in range(self._runs)]
        for name in rounds[0]:
            yield name, statistics.median(figures[name] for figures in rounds)
        # One at a time, as the floor is measured: where cores share hardware, using all of them slows each.
        first_run = self.grade_class(solution, CLASS_SIZE, "--jobs", "1")[0]
        yield f"`grade`, CPU per student of {CLASS_SIZE}", first_run.cpu / CLASS_SIZE

    def self_check_after_an_edit(self) -> float:
        kit = next(self._folders)
        measure([AUTOGRADER, "release", "rope", "--out", kit])
        shutil.copytree(SOLUTIONS["slow"], kit, dirs_exist_ok=True)
        check = [sys.executable, "check.py"]
        subprocess.run(check, cwd=kit, stdout=subprocess.DEVNULL, check=True)

        def after_an_edit() -> float:
            with (kit / "rope_bvp.py").open("a") as file:
                file.write("\npass\n")
            return measure(check, folder=kit).wall

        return median(self._runs, after_an_edit)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--runs", type=int, default=3, help="the median of this many is reported (default: 3)")
    parser.add_argument("--classes", type=int, nargs="+", metavar="SIZE", help="measure whole classes instead")
    parser.add_argument("--mistakes", type=int, metavar="N", help="measure the search on N mistakes of each assignment")
    options = parser.parse_args()
    compileall.compile_dir(ROOT / "autograder", quiet=1)  # as pip does when it installs
    if options.mistakes:
        print("\n".join(mistakes.rows(options.mistakes)))
        return
    with tempfile.TemporaryDirectory() as work:
        benchmark = Benchmark(Path(work), options.runs)
        if options.classes:
            print("| students | wall | per student | judge's peak memory | unchanged rerun |\n|---|---|---|---|---|")
            for size in options.classes:
                first, again = benchmark.grade_class(SOLUTIONS["fast"], size)
                cells = f"{first.wall:.0f} s | {first.wall / size:.2f} s | {first.peak_mb:.0f} MB | {again.wall:.1f} s"
                print(f"| {size} | {cells} |", flush=True)
            return
        slow, fast = (dict(benchmark.one_submission(solution)) for solution in SOLUTIONS.values())
        print("| seconds | slow solution | fast solution |\n|---|---|---|")
        for name in slow:
            print(f"| {name} | {slow[name]:.2f} | {fast[name]:.2f} |")
        print(f"\nSelf-check after an edit to exercise 2: {benchmark.self_check_after_an_edit():.2f} s")
        print(f"`autograder --help`: {median(options.runs, lambda: measure([AUTOGRADER, '--help']).wall):.2f} s")


if __name__ == "__main__":
    main()
