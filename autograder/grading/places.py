"""Lines of edited code, told as the lines that the student wrote."""

import difflib
from collections.abc import Collection, Sequence
from itertools import takewhile

from autograder.analysis.statements import file_label
from autograder.grading.results import Place
from autograder.intake.submission import Submission
from autograder.mistakes.search.edits import Line, applied, lines_of
from autograder.mistakes.search.finder import Step
from autograder.wire.protocol import Problem

CONTEXT = 2  # lines on each side
MAX_LENGTH = 300


def place_of(line: Line, edited: Submission, original: Submission) -> Place:
    source = next(source for source in original.sources if source.name == line.source)
    lines = lines_of(original, line)
    position = _original_position(lines, lines_of(edited, line), line.number - 1)
    shown = [text.rstrip()[:MAX_LENGTH] for text in lines[max(position - CONTEXT, 0) : position + CONTEXT + 1]]
    at = min(position, CONTEXT)
    before, after = shown[:at], shown[at + 1 :]
    while before and not before[0]:
        before.pop(0)
    while after and not after[-1]:
        after.pop()
    cell = source.cells[line.cell].number
    return Place(file=source.path, cell=cell, line=position + 1, code=shown[at], before=before, after=after)


def stopping_place(problem: Problem, edited: Submission, original: Submission, sound: Collection[str]) -> Place | None:
    """The innermost line of the student's, short of a call of a `sound` function: that was given something wrong.

    A child names the line, but the text is the judge's own.
    """
    outside = list(takewhile(lambda frame: frame.function not in sound, problem.frames))
    for frame in (outside or problem.frames)[::-1]:
        for source in edited.sources:
            for position, cell in enumerate(source.cells):
                if file_label(source, cell) == frame.file and 0 < frame.line <= cell.text.count("\n") + 1:
                    return place_of(Line(source.name, position, frame.line), edited, original)
    return None


def edit_text(steps: Sequence[Step]) -> str:
    """The changed lines, as in a diff."""
    lines = []
    for step in steps:
        after = applied(step.submission, step.edit)
        for source, cell in dict.fromkeys(change[:2] for change in step.edit.changes):
            old, new = (lines_of(version, Line(source, cell, 1)) for version in (step.submission, after))
            lines += [
                f"{text[0]} {text[1:][:MAX_LENGTH]}"
                for text in list(difflib.unified_diff(old, new, n=0))[2:]
                if text[0] != "@"
            ]
    for line in [line for line in lines if line[0] == "+" and f"-{line[1:]}" in lines[lines.index(line) :]]:
        lines.remove(line)  # a later step changed it again
        lines.remove(f"-{line[1:]}")
    margin = min((len(line[2:]) - len(line[2:].lstrip()) for line in lines if line[2:].strip()), default=0)
    return "\n".join(line[:2] + line[2 + margin :].rstrip() for line in lines)


def _original_position(original: list[str], edited: list[str], position: int) -> int:
    if len(original) != len(edited):
        for _, first, last, start, end in difflib.SequenceMatcher(None, original, edited, False).get_opcodes():
            if start <= position < end:
                position = min(first + position - start, max(last - 1, first))
                break
    return min(position, len(original) - 1)
