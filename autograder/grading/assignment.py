"""One assignment of a course, read from its files."""

from __future__ import annotations

import difflib
import hashlib
import traceback
from collections import Counter
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from autograder.errors import UsageError
from autograder.grading.catalogue import Catalogue, Mistake
from autograder.grading.notebook_reference import notebook_code
from autograder.grading.results import total
from autograder.grading.rubric import Exercise, Rubric
from autograder.grading.toml_files import read_toml
from autograder.harness.supplied import read_supplied, with_supplied
from autograder.intake.submission import Cell, Language, Source, Submission
from autograder.parsing import parse
from autograder.pytest_checks.files import PytestFolder

if TYPE_CHECKING:
    from autograder.harness.definition import Check

# The parts of the engine on which a grade depends.
PACKAGES = (
    *("intake", "wire", "analysis", "sandbox", "runner", "matlab"),
    *("harness", "checks", "pytest_checks", "mistakes", "grading"),
)
ENGINE = Path(__file__).parent.parent
CASE_LIBRARIES = ("hypothesis", "numpy")  # another version may draw other cases from the same seed


class Assignment:
    def __init__(self, name: str, course: Path) -> None:
        self.id, self.course = name, course
        self.rubric_folder, self.reference_folder = course / "rubrics" / name, course / "reference" / name
        self.rubric = read_toml(self.rubric_folder / "rubric.toml", Rubric)
        self._require_consistent_rubric()
        self._references: dict[Language, Submission] = {}

    @property
    def private_paths(self) -> list[Path]:
        return [self.course / "rubrics", self.course / "reference"]

    def fingerprint(self) -> str:
        """Changes whenever the rubric, the reference, the engine or a library that draws the cases does."""
        from importlib import metadata

        digest = hashlib.sha256(" ".join(map(metadata.version, CASE_LIBRARIES)).encode())
        folders = [self.rubric_folder, self.reference_folder, *(ENGINE / name for name in PACKAGES)]
        for folder, pattern in [*((folder, "**/*") for folder in folders), (ENGINE, "*.py")]:
            for path in sorted(path for path in folder.glob(pattern) if path.is_file()):
                if "__pycache__" not in path.parts and not path.name.startswith("."):
                    digest.update(f"\0{path.relative_to(folder).as_posix()}\0".encode() + path.read_bytes())
        return digest.hexdigest()

    @cached_property
    def supplied(self) -> dict[str, bytes]:
        """The files that every solution gets, by path."""
        return read_supplied(self.reference_folder, self.rubric.supplied, self.rubric.files)

    def reference(self, language: Language = "python") -> Submission:
        """A MATLAB version, where there is one, is in the folder `matlab`."""
        if language not in self._references:
            paths = sorted(self.reference_folder.glob("*.py" if language == "python" else "matlab/*.m"))
            if language == "python":
                paths += self._reference_notebooks([path.stem for path in paths])
            paths = [path for path in paths if path.relative_to(self.reference_folder).as_posix() not in self.supplied]
            if paths and language == "python":  # a students' kit has no reference at all
                self._require_scripts([path.stem for path in paths])
            sources = tuple(_reference_source(path, language) for path in paths)
            self._references[language] = with_supplied(Submission(sources), self.supplied)
        return self._references[language]

    def _reference_notebooks(self, modules: list[str]) -> list[Path]:
        """A notebook is part of the reference if the rubric names it, and there is no `.py` file of its name."""
        named = {*self.rubric.files, *self.rubric.figures} - {*modules}
        return [path for path in sorted(self.reference_folder.glob("*.ipynb")) if path.stem in named]

    @cached_property
    def mistakes(self) -> list[Mistake]:
        path = self.rubric_folder / "mistakes.toml"
        mistakes = read_toml(path, Catalogue).mistakes if path.exists() else []
        texts = {source.name: source.cells[0].text for source in self.reference().sources}
        exercises = {exercise.id for exercise in self.rubric.exercises}
        for mistake in mistakes:
            if mistake.file not in texts:
                fix = f"Make it one of: {', '.join(texts)}."
                raise UsageError(
                    f"{path}: {mistake.title!r}: `file` is {mistake.file}, which the reference lacks. {fix}"
                )
            if (count := texts[mistake.file].count(mistake.old)) != 1:
                found = f"`old` occurs {count} times in the reference's {mistake.file}.py"
                raise UsageError(f"{path}: {mistake.title!r}: {found}. Quote text that occurs exactly once.")
            if unknown := {mistake.exercise, *mistake.also} - exercises:
                raise UsageError(
                    f"{path}: {mistake.title!r}: there is no exercise {min(unknown)}. Use an id of rubric.toml."
                )
        return mistakes

    @cached_property
    def pytest_files(self) -> PytestFolder:
        return PytestFolder(self.rubric_folder)

    @cached_property
    def defined_checks(self) -> dict[str, Check]:
        """Those of `checks.py` and any `checks_*.py`, and the tests of pytest files."""
        from autograder.harness.definition import Check

        paths = sorted({*self.rubric_folder.glob("checks*.py")} - {file.path for file in self.pytest_files.files})
        found = [(path, value) for path in paths for value in _run_module(path).values() if isinstance(value, Check)]
        if self.pytest_files.files:
            from autograder.pytest_checks.running import checks_of  # pytest is slow to import

            functions = self.rubric.functions.values()
            modules = {
                file: [function.name for function in functions if function.file == file] for file in self.rubric.files
            }
            found += checks_of(self.pytest_files, modules)
        defined: dict[str, Check] = {}
        for path, check in found:
            if defined.setdefault(check.name, check) is not check:
                raise UsageError(f"{path}: there is another check named {check.name}. Rename one.")
        return defined

    @cached_property
    def checks(self) -> dict[str, Check]:
        """Those that the rubric lists."""
        defined = self.defined_checks
        for exercise in self.rubric.exercises:
            for name in sorted(exercise.checks.keys() - defined.keys()):
                fix = "Correct the name, or write it with @check in checks.py."
                if name in Exercise.__struct_fields__:
                    fix = "Move it above [exercises.checks]."
                elif near := difflib.get_close_matches(name, defined.keys() - exercise.checks.keys(), n=1):
                    fix = f"Did you mean `{near[0]}`? If not, write it with @check in checks.py."
                raise self.error(f"exercises.{exercise.id}.checks.{name} is not a check. {fix}")
        return {name: defined[name] for exercise in self.rubric.exercises for name in exercise.checks}

    def error(self, text: str) -> UsageError:
        return UsageError(f"{self.rubric_folder / 'rubric.toml'}: {text}")

    def _require_scripts(self, present: list[str]) -> None:
        named = [(f"exercises.{e.id}.script", e.script) for e in self.rubric.exercises if e.script]
        for key, name in [*named, *(("figures", name) for name in self.rubric.figures)]:
            if name not in present:
                raise self.error(
                    f"{key} names {name}.py, which {self.reference_folder} lacks. Write it, or correct the name."
                )

    def _require_consistent_rubric(self) -> None:
        exercises = self.rubric.exercises
        names = {
            "exercise id": [exercise.id for exercise in exercises],
            "function": [function.name for exercise in exercises for function in exercise.functions],
            "check": [name for exercise in exercises for name in exercise.checks],
            "manual id": [item.id for exercise in exercises for item in exercise.manual],
        }
        for kind, values in names.items():
            for name, count in Counter(values).items():
                if count > 1:
                    raise self.error(f"the {kind} `{name}` is listed {count} times. Keep one, or rename the others.")
        counted = [exercise for exercise in exercises if not exercise.extra_credit]
        automatic = [weight.points for exercise in counted for weight in exercise.weights.values()]
        points = total([*automatic, *(item.points for exercise in counted for item in exercise.manual)])
        if self.rubric.total is not None and points != self.rubric.total:
            raise self.error(
                f"`total` is {self.rubric.total:g}, but the points add up to {points:g}. Change one of them."
            )


def _reference_source(path: Path, language: Language) -> Source:
    try:
        text = notebook_code(path) if path.suffix == ".ipynb" else path.read_text("utf-8-sig")
        if language == "python":
            parse(text)
    except UnicodeDecodeError:
        raise UsageError(f"{path} is not UTF-8. Save it as UTF-8.") from None
    except SyntaxError as error:
        raise UsageError(f"{path}, line {error.lineno or 1}: {error.msg}. Correct the reference there.") from None
    return Source(path.stem, path.name, (Cell(text),), language)


def _run_module(path: Path) -> dict[str, Any]:
    namespace: dict[str, Any] = {"__name__": path.stem, "__file__": str(path)}
    try:
        exec(compile(path.read_bytes(), str(path), "exec", dont_inherit=True), namespace)
    except Exception as error:
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == str(path)]
        line = lines[-1] if lines else getattr(error, "lineno", 1)
        raise UsageError(f"{path}, line {line}: {type(error).__name__}: {getattr(error, 'msg', error)}") from None
    return namespace
