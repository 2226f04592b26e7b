import pytest

from autograder.grading import mending
from autograder.mistakes.python import screen
from tests.grading.marking import lost

RULES, STUDY = "rules.py", "study.py"
# The file, the right text, the wrong text, and words of the kind that the student is told.
SLIPS = {
    "sign": (RULES, "f(x[k]) + f(", "f(x[k]) - f(", "sign"),
    "overwriting": (RULES, "total += h * (", "total = h * (", "overwrites"),
    "bound": (RULES, "range(n):", "range(n - 1):", "bound"),
    "factor": (RULES, "total += h / 2 * np", "total += np", "factor"),
    "digit": (RULES, "0.8888888889", "0.8888388889", "number"),
    "brackets": (RULES, "(f(x[k]) + f(x[k + 1])) / 2", "(f(x[k]) + f(x[k + 1]) / 2)", "bracket"),
    "default": (RULES, "n=4", "n=10", "default"),
    "literal": (RULES, "x, h = grid(a, b, n)\n    points", "x, h = grid(0, b, n)\n    points", "fixed number"),
    "indentation": (RULES, "(points + 1)))\n    return", "(points + 1)))\n        return", "indented"),
    "missing return": (RULES, "(points + 1)))\n    return total", "(points + 1)))\n    print(total)", "returned"),
    "crash": (RULES, "np.dot(WEIGHTS,", "np.dot(WEIGTHS,", "name"),
    "import": (RULES, "np.sqrt(0.6)", "math.sqrt(0.6)", "imported"),
    "caret": (RULES, "np.sqrt(0.6)", "0.6^0.5", "power"),
    "syntax": (RULES, "for left in x[:-1]:", "for left in x[:-1]", "syntax"),
    "hang": (RULES, "for k in range(n):", "k = 0\n    while k < n:", "never moves"),
    "axes": (STUDY, "plot(ends, areas)", "plot(areas, ends)", "order"),
    "scalar if": (
        STUDY,
        "plt.plot(ends, areas)",
        "def kept(y):\n    if y < 0:\n        return 0.0\n    return y\nplt.plot(ends, kept(np.array(areas)))",
        "whole array",
    ),
    "interval": (STUDY, "1.0, 3.0, 21", "0.0, 5.0, 21", "interval"),
    "print": (STUDY, "3.0) - 1)", "3.0) + 1)", "sign"),
    "format": (STUDY, ".6f", ".1f", "digits"),
}


def blamed(mistake):
    return [place.code.strip() for place in mistake.places]


@pytest.mark.parametrize("name", SLIPS)
def test_a_slip_is_found_on_its_line_and_charged_once(lab, name):
    file, old, new, kind = SLIPS[name]
    before = lab.text(file).split("\n")
    report = lab.edit(file, old, new).grade(search=True)
    [mistake] = report.mistakes
    written = {line.strip() for line in lab.text(file).split("\n") if line not in before}
    assert written & set(blamed(mistake)) and len(mistake.places) <= 3
    assert kind in mistake.text and mistake.edit
    assert all(lab.text(place.file).split("\n")[place.line - 1] == place.code for place in mistake.places)
    assert lost(report) == {mistake.exercise}
    assert report.auto_max - report.auto_score == pytest.approx(mistake.cost)


def test_a_mistake_behind_another_is_named_too(lab):
    lab.edit(*SLIPS["crash"][:3]).edit(RULES, "[-1, 0, 1]", "[1, 0, 1]").edit(*SLIPS["axes"][:3])
    report = lab.grade(search=True)
    lines = " ".join(line for mistake in report.mistakes for line in blamed(mistake))
    assert len(report.mistakes) == 3
    assert all(text in lines for text in ("WEIGTHS", "[1, 0, 1]", "plot(areas"))


def test_a_slip_behind_a_function_that_stays_wrong_is_found(lab):
    lab.edit(RULES, "total += h * (f(x[k]) + f(x[k + 1])) / 2", "total += np.log1p(abs(f(x[k]))) ** 3 / 7")
    report = lab.edit(*SLIPS["axes"][:3]).grade("study", search=True)
    assert [blamed(mistake) for mistake in report.mistakes] == [["plt.plot(areas, ends)"]]
    assert report.auto_score == 4


def test_a_global_that_another_cell_changed_is_named(lab):
    rules, study = (
        lab.text(RULES),
        lab.text(STUDY).replace("from rules import trapezoid", "").replace("end, 8", "end, count"),
    )
    report = (
        lab.remove()
        .notebook(rules, "count = 8", "count = 3\nprint(count)", "def run_study():\n    pass", study)
        .grade(search=True)
    )
    given, read = report.mistakes[0].places
    assert (given.file, given.cell, given.line, given.code) == ("lab.ipynb", 3, 1, "count = 3")
    assert read.cell == 5 and "count" in read.code


def test_so_is_one_that_a_trial_left_behind_and_that_was_never_right(lab):
    rules = lab.text(RULES)
    study = lab.text(STUDY).replace("from rules import trapezoid", "").replace("end, 8", "end, 2 * n")
    report = (
        lab.remove().notebook(rules, "for n in [50, 70]:\n    trapezoid(np.sin, 0, 1, n)", study).grade(search=True)
    )
    [mistake] = report.mistakes
    assert (blamed(mistake)[0], mistake.edit) == ("for n in [50, 70]:", "+ n = 4")
    assert "still has it" in mistake.text


WEIGHED = """
    def trapezoid(f, a, b, n=4):
        x, h = grid(a, b, n)
        weights = np.full(n + 1, h)
        {}
        return weights @ np.array([f(point) for point in x])
    """


@pytest.mark.parametrize(
    ("code", "kind"),
    [
        ("weights[0] = h / 2", "step left out"),
        ("weights[(x == x[0]) or (x == x[-1])] = h / 2", "operator"),
        ("weights = np.concatenate((h / 2, weights[1:-1], h / 2))", "function"),
        ("ends = np.r_[0:n, 1 : n + 1]; weights *= 0\n        weights[ends] += h / 2", "repeated"),
    ],
    ids=["other end", "logic on arrays", "bare numbers", "repeated indices"],
)
def test_a_pitfall_of_arrays_is_a_slip(lab, code, kind):
    [mistake] = lab.append(RULES, WEIGHED.format(code)).grade("trapezoid", search=True).mistakes
    assert code.split("\n")[-1].strip() in blamed(mistake)
    assert kind in mistake.text and mistake.cost == 3


def test_a_factor_that_would_do_on_several_lines_is_not_pinned_on_one(lab):
    scaled = "half = h**2 / 2\n        part = half * (f(x[k]) + f(x[k + 1]))\n        total += part"
    report = lab.edit(RULES, "total += h * (f(x[k]) + f(x[k + 1])) / 2", scaled).grade("trapezoid", search=True)
    [mistake] = report.mistakes
    assert "half = h**2 / 2" in blamed(mistake) and len(mistake.places) == 3
    assert mistake.text.startswith("One small change")


def test_both_ends_that_are_not_passed_on_are_one_slip(lab):
    wrapped = """
        def spaced(n, a=0.0, b=1.0):
            return grid(a, b, n)
        """
    lab.edit(RULES, "grid(a, b, n)\n    points", "spaced(n)\n    points").append(RULES, wrapped)
    [mistake] = lab.grade("gauss", search=True).mistakes
    assert "spaced(n, a=a, b=b)" in mistake.edit


def test_a_crash_inside_a_sound_function_is_placed_at_the_call(lab):
    report = lab.edit(STUDY, "trapezoid(np.exp,", "trapezoid('exp',").grade(search=False)
    assert [place.file for place in report.mistakes[0].places] == [STUDY]


def test_a_slow_script_is_screened_with_the_references_functions(lab):
    slow = "    for _ in range(3000):\n        pass\n    total = 0.0\n    for k"
    lab.edit(RULES, "    total = 0.0\n    for k", slow).edit(STUDY, "np.exp, 0.0, end", "np.exp, 0.0, 2 * end")
    assert "2 * end" in blamed(lab.grade(search=True).mistakes[0])[0]


def test_a_crash_that_no_edit_mends_has_its_place_and_its_full_cost(lab, monkeypatch):
    monkeypatch.setattr(mending, "STEPS_FOR_A_MISTAKE", 200_000)
    [mistake] = (
        lab.edit(RULES, "np.sqrt(0.6) * np.array([-1, 0, 1])", "open('points')").grade("gauss", search=True).mistakes
    )
    assert (blamed(mistake), mistake.edit, mistake.cost) == (["points = open('points')"], None, 12)


@pytest.mark.parametrize("body", ["return 0", "return a", "return 2.0  # TODO"])
def test_a_stub_is_no_slip(lab, body):
    report = lab.append(RULES, f"def gauss(f, a, b, n):\n    {body}").grade("gauss", search=True)
    assert (report.auto_score, report.mistakes[0].places) == (0, [])


def test_correct_work_is_not_searched(lab, monkeypatch):
    monkeypatch.setattr(mending, "Finder", None)
    report = lab.grade(search=True)
    assert (report.full_marks, report.mistakes, report.notices) == (True, [], [])


def test_an_edit_that_ends_the_child_does_not_end_the_search(lab):
    guard = "if n < 0:\n        __import__('os')._exit(1)\n    x, h = grid(a, b, n)\n    points"
    lab.edit(RULES, "x, h = grid(a, b, n)\n    points", guard).edit(*SLIPS["digit"][:3])
    assert "0.8888388889" in lab.grade("gauss", search=True).mistakes[0].places[0].code


def test_code_that_hides_its_steps_is_stopped_by_the_clock(lab, monkeypatch):
    monkeypatch.setattr(screen, "SECONDS_TO_LOAD", 0)
    monkeypatch.setattr(mending, "STEPS_FOR_A_MISTAKE", 250_000)
    runs, ask = [], screen.PythonScreen._ask
    monkeypatch.setattr(
        screen.PythonScreen,
        "_ask",
        lambda self, edits, *rest, **more: runs.extend(edits) or ask(self, edits, *rest, **more),
    )
    waits = """
        def gauss(f, a, b, n):
            __import__("select").select([], [], [], 0.1)
            return np.log1p(abs(f(a) * b)) / 7 + n
        """
    assert lab.append(RULES, waits).grade("gauss", search=True).auto_score == 0
    assert 0 < len(runs) < 100


def test_a_branch_that_the_failing_case_skips_can_be_the_slip(lab):
    branches = """if k >= 0:
            total += h * f(x[k]) / 2
        elif k < n:
            total += h * f(x[k + 1]) / 2"""
    report = lab.edit(RULES, "total += h * (f(x[k]) + f(x[k + 1])) / 2", branches).grade("trapezoid", search=True)
    assert ["elif k < n:" in blamed(mistake) for mistake in report.mistakes] == [True]
