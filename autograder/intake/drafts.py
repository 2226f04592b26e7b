"""A source that may yet lose to another, and what can be told of it without parsing or running it."""

import re
from dataclasses import dataclass
from functools import cached_property

from autograder.intake.names import Likeness
from autograder.intake.submission import RUN_MAGIC, Source

_PYTHON_REMARK = re.compile(r'''("(?!"")[^"\n]*"|'(?!'')[^'\n]*')|#[^\n]*|""".*?"""|\'\'\'.*?\'\'\'''', re.DOTALL)
_MATLAB_REMARK = re.compile(r"^[ \t]*[%#].*", re.MULTILINE)
_STUB = re.compile(r"raise NotImplementedError|error\(.*not ?(implemented|written)", re.IGNORECASE)
_DEFINITION = re.compile(r"(def|function)\b")
_BOILERPLATE = re.compile(r"(import|from|def|function|pass|end|if __name__)\b|\.\.\.$|return( None)?$|main\(\)$")
_IMPORT = re.compile(r"(?:^|[;:] ?)(?:from \.*([\w.]*) )?import \(?([\w., ]*)")
_NAMED_MODULE = re.compile(rf"""(?:{RUN_MAGIC}|import_module|__import__)\(["']([^"']+)""")


@dataclass(eq=False)
class Draft:
    source: Source  # named by the file's own stem
    folder: str
    written: bool = False  # by a notebook's %%writefile
    expected: str | None = None  # the assignment's name that it is a candidate for
    likeness: Likeness = Likeness.EXACT

    @cached_property
    def code(self) -> str:
        return "\n".join(cell.text for cell in self.source.cells if cell.kind == "code")

    @cached_property
    def text(self) -> list[str]:
        return [word for cell in self.source.cells for word in cell.text.split()]

    @cached_property
    def program(self) -> list[str]:
        """Its lines without comments, docstrings and blanks, to tell whether two files do the same."""
        if self.source.language == "matlab":
            bare = _MATLAB_REMARK.sub("", self.code)
        else:
            bare = _PYTHON_REMARK.sub(lambda found: found[1] or "", self.code)
        return [line.rstrip() for line in bare.split("\n") if line.strip()]

    @cached_property
    def lines(self) -> list[str]:
        return [" ".join(line.split()) for line in self.program]

    @cached_property
    def work(self) -> frozenset[str]:
        """The lines that compute something."""
        return frozenset(line for line in self.lines if not (_BOILERPLATE.match(line) or _STUB.match(line)))

    @cached_property
    def stubs(self) -> int:
        return sum(bool(_STUB.match(line)) for line in self.lines)

    @cached_property
    def finished(self) -> int:
        return sum(bool(_DEFINITION.match(line)) for line in self.lines) - self.stubs

    @property
    def is_matlab_function(self) -> bool:
        """Whether it is a class or a function with parameters, as against a script, bare or wrapped in a function."""
        is_defined = self.lines and re.match(r"function\b.*\(\s*\w|classdef\b", self.lines[0])
        return self.source.language == "matlab" and bool(is_defined)

    @cached_property
    def imports(self) -> frozenset[str]:
        """Every name that its code may load a file by."""
        if self.source.language == "matlab":
            used = (line for line in self.lines if not _DEFINITION.match(line))
            return frozenset(re.findall(r"\w+", " ".join(used)))
        names = set(_NAMED_MODULE.findall("\n".join(self.program)))
        for package, listed in (found for line in self.lines for found in _IMPORT.findall(line)):
            items = [item.split()[0] for item in listed.split(",") if item.strip()]
            names.update([package, *(f"{package}.{item}" for item in items)] if package else items)
        return frozenset(names)

    def is_behind(self, other: "Draft") -> bool:
        """Whether this is empty, a starter or an earlier stage where the other has real work."""
        if not other.work:
            return False
        if not self.work or (self.stubs > other.stubs and other.finished > self.finished):
            return True
        if self.source.notebook and other.source.notebook and self.does_the_same(other):
            return len(self.text) < len(other.text)
        return self.work < other.work and (self.source.notebook or "TODO" in self.code)

    def does_the_same(self, other: "Draft") -> bool:
        if self.source.notebook != other.source.notebook:  # a translated magic may or may not leave a `pass`
            return [x for x in self.program if x != "pass"] == [x for x in other.program if x != "pass"]
        return self.source.language == other.source.language and self.program == other.program

    def is_copy_of(self, other: "Draft") -> bool:
        """Comments and markdown count, as they hold written answers. An export only rewords them."""
        return self.does_the_same(other) and (self.source.notebook != other.source.notebook or self.text == other.text)

    def resembles(self, other: "Draft", share: float) -> bool:
        return len(self.work & other.work) >= share * min(len(self.work), len(other.work))
