from dataclasses import replace
from types import SimpleNamespace

from autograder.grading.places import place_of
from autograder.grading.telling import tell
from autograder.intake.submission import Cell, Source, Submission
from autograder.mistakes.search.edits import Edit, Kind, Line
from autograder.mistakes.search.finder import Step

WORK = Submission((Source("m", "m.py", (Cell("a = 1\nb = 2\nc = 3"),)),))


def slip_of(*edits):
    steps = [Step(WORK, Edit((), kind, oddness, (Line("m", 0, line),)), (), (kind,)) for kind, oddness, line in edits]
    return SimpleNamespace(steps=steps, subject="f")


def test_two_odd_edits_of_one_line_name_no_line():
    assert tell(slip_of((Kind.TERM, 3.2, 1), (Kind.CONSTANT, 3.6, 1)), WORK).places == []
    assert [place.line for place in tell(slip_of((Kind.SIGN, 1, 1), (Kind.SIGN, 1, 1)), WORK).places] == [1]


def test_a_condition_that_avoids_a_crash_is_told_with_the_line_that_crashed():
    told = tell(slip_of((Kind.COMPARISON, 1, 1)), WORK, place_of(Line("m", 0, 2), WORK, WORK))
    assert [place.line for place in told.places] == [1, 2]
    assert told.text == "A small change at m.py, line 1 makes failed checks pass. The error is raised at line 2."


def test_a_factor_that_only_fits_names_no_line():
    assert tell(slip_of((Kind.FITTED, 3.3, 1)), WORK).places == []


def test_an_edit_that_is_not_sure_is_told_as_what_was_tested():
    slip = slip_of((Kind.SIGN, 1, 2))
    assert tell(slip, WORK).text == "There is a wrong sign at m.py, line 2."
    slip.steps = [replace(slip.steps[0], is_sure=False)]
    told = tell(slip, WORK).text
    assert told == "A small change at m.py, line 2 makes failed checks pass. It looks like a wrong sign."
