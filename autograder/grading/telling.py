"""Says where a slip is and what kind it is, with no more certainty than the search has earned."""

from typing import NamedTuple

from autograder.grading.mending import Slip
from autograder.grading.places import place_of
from autograder.grading.results import Place
from autograder.harness.failure import listed
from autograder.intake.submission import Submission
from autograder.mistakes.search.edits import Kind

MAX_RIVALS = 2
FAR_FETCHED = 5.5  # the oddness of several edits of one line, beyond which they only fit the results


class Telling(NamedTuple):
    text: str
    kind: str
    places: list[Place]


def tell(slip: Slip, original: Submission, stop: Place | None = None) -> Telling:
    """`stop` is where the work crashed."""
    first = slip.steps[0]
    on_its_line = [step.edit for step in slip.steps if step.edit.lines[0] == first.edit.lines[0]]
    is_far_fetched = len(on_its_line) > 1 and sum(edit.oddness for edit in on_its_line) > FAR_FETCHED
    if is_far_fetched or first.edit.kind is Kind.FITTED:
        text = f"A small change makes {slip.subject} right, but it does not show which line is at fault."
        return Telling(text, "a small mistake", [])
    found = (place_of(line, step.submission, original) for step in slip.steps for line in step.edit.lines)
    here, *again = {str(place): place for place in found}.values()
    others = listed([place.beside(here) for place in again]) if again else ""
    rivals = [
        (place_of(r.lines[0], first.submission, original), r.kind) for r in first.rivals[:MAX_RIVALS] if not again
    ]
    kinds = [kind.value for kind in first.kinds]
    what, kind = ", or ".join(kinds) or "a mistake", next(iter(kinds), "a small mistake")
    places = [here, *again, *(place for place, _ in rivals)]
    # A changed condition may only steer round the line that is at fault.
    avoided = stop if first.edit.kind in (Kind.COMPARISON, Kind.BRANCH, Kind.INDEX) and stop not in places else None
    if first.edit.kind is Kind.STALE and len(slip.steps) == 1 and again:
        text = f"A global is given a value at {here}, and still has it at {others}, where another is meant."
    elif any(other is not first.edit.kind for _, other in rivals):
        choices = [f"at {here} ({what})", *(f"at {place.beside(here)} ({other.value})" for place, other in rivals)]
        text, kind = f"One small change makes failed checks pass: {', or '.join(choices)}.", "a small mistake"
    elif rivals or avoided or not first.is_sure:
        where = listed([str(here), *(place.beside(here) for place in again)])
        where = ", or at ".join([where, *(place.beside(here) for place, _ in rivals)]) + "," * bool(rivals)
        text = f"A small change at {where} makes failed checks pass."
        text += f" It looks like {what}." if kinds and not avoided else ""
    else:
        text = f"There is {what}{',' * (len(kinds) > 1)} at {here}{f', and at {others}' if again else ''}."
    if avoided:
        text, places = f"{text} The error is raised at {avoided.beside(here)}.", [*places, avoided]
    return Telling(text, kind, places)
