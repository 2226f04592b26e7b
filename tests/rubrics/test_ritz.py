import shutil
from pathlib import Path

import pytest

from autograder.grading.course import find_assignment
from autograder.grading.grader import Grader
from tests.grading.marking import Marker, diagnoses, failing

FIXTURES = Path(__file__).parents[1] / "fixtures" / "ritz"
IMPORT = "from Gaussquad import Gaussquad"
REFUSAL = 'raise ValueError("A is singular")'
RULES = {
    "midpoint": "(b - a) * g((a + b) / 2)",
    "two-point": "sum(g((a + b) / 2 + s * (b - a) / 12**0.5) for s in (-1, 1)) * (b - a) / 2",
}


@pytest.fixture(scope="module")
def grader(shared_launcher):
    with Grader(find_assignment("ritz"), shared_launcher) as grader:
        yield grader


@pytest.fixture
def ritz(grader, tmp_path):
    return Marker(grader, tmp_path / "work")


@pytest.fixture
def no_catalogue(grader, monkeypatch):
    """Trying every known mistake takes seconds, which a test of an unlisted one need not spend."""
    monkeypatch.setattr(grader.oracle, "mistakes", [])


def replaced_by(marker, fixture):
    shutil.copytree(FIXTURES / fixture, marker.remove().folder, dirs_exist_ok=True)
    return marker


@pytest.mark.parametrize("fixture", ["one_file", "trapezoids"])
def test_a_differently_written_solution_gets_full_marks(ritz, fixture):
    report = replaced_by(ritz, fixture).grade()
    assert (failing(report), report.auto_score) == ({}, 86)


@pytest.mark.parametrize("rule", RULES)
def test_any_sound_rule_may_integrate_the_elements(ritz, rule):
    ritz.edit("PLRR.py", IMPORT, f"def Gaussquad(g, a, b): return {RULES[rule]}")
    assert not failing(ritz.grade("plrr", "study"))


def test_a_first_order_rule_may_not(ritz, no_catalogue):
    ritz.edit("PLRR.py", IMPORT, "def Gaussquad(g, a, b): return (b - a) * g(0.6 * a + 0.4 * b)")
    assert {"exact_for_linear_p", "second_order_in_p"} <= failing(ritz.grade("plrr")).keys()


def test_exchanged_mass_entries_are_caught_although_they_converge(ritz, no_catalogue):
    ritz.edit(
        "PLRR.py",
        "    coupling =",
        "    mass_shared, mass_left, mass_right = mass_left, *[mass_shared] * 2\n    coupling =",
    )
    assert "weights_constant_q" in failing(ritz.grade("plrr"))


def test_the_listings_bug_is_named_under_another_rule_too(ritz):
    ritz.edit("PLRR.py", IMPORT, f"def Gaussquad(g, a, b): return {RULES['two-point']}")
    report = ritz.edit("PLRR.py", "falling(x) ** 2, left, right)", "falling(x) ** 2, left - h, left)").grade("plrr")
    assert "element to the left" in diagnoses(report)


def test_a_wrong_elimination_that_returns_two_things_is_charged_once(ritz):
    report = replaced_by(ritz, "one_file").edit("main.py", "T[i, -1] - T", "T[i, -1] + T").grade("study")
    assert not failing(report)
    assert report.checks[0].rests_on == ["GauEli"]


def test_a_slip_in_the_seventh_digit_of_a_table_is_caught(ritz, no_catalogue):
    report = replaced_by(ritz, "trapezoids").edit("Gaussquad.py", "0.36268378", "0.36268387").grade("quadrature")
    assert "n is 8" in diagnoses(report)


@pytest.mark.parametrize("refusal", ["return []", "return np.nan", "raise SystemExit('singular')"])
def test_a_refusal_may_take_any_form(ritz, refusal):
    assert not failing(ritz.edit("GauEli.py", REFUSAL, refusal).grade("elimination"))


@pytest.mark.parametrize("neglect", ["pass", "print('singular'); return np.zeros(n)"])
def test_but_numbers_are_no_refusal(ritz, neglect):
    report = ritz.edit("GauEli.py", REFUSAL, neglect).grade("elimination")
    assert set(failing(report)) == {"refuses_singular_systems"}
    assert "does not refuse a singular system" in diagnoses(report)


def test_refusing_everything_earns_nothing(ritz):
    assert ritz.write("GauEli.py", "def GauEli(A, b):\n    return 'singular'").grade("elimination").auto_score == 0


def test_a_missing_row_exchange_is_named_when_it_ends_in_a_refusal(ritz):
    ritz.edit("GauEli.py", "j + int(np.argmax(np.abs(U[j:, j])))", "j").edit("GauEli.py", REFUSAL, "return None")
    assert "Rows are not exchanged" in diagnoses(ritz.grade("elimination"))


def test_a_library_solver_is_found_behind_a_helper(ritz):
    ritz.write(
        "GauEli.py", "from numpy.linalg import inv\ndef work(A): return inv(A)\nGauEli = lambda A, b: work(A) @ b"
    )
    report = ritz.grade("elimination")
    assert report.auto_score == 0
    assert "inv, at GauEli.py, line 2" in diagnoses(report)


def test_the_approximations_cannot_stand_in_for_the_exact_solution(ritz, no_catalogue):
    report = ritz.edit("main.py", 'plt.plot(xs, exact(xs), "k--", label="exact")', "").grade("study")
    assert set(failing(report)) == {"exact_solution_plot"}


def test_the_approximations_lend_no_points_to_a_coarse_exact_curve(ritz):
    report = ritz.edit("main.py", "b, 201)", "b, 13)").edit("main.py", "[1.0, 3.0]", "[3.0]").grade("study")
    assert list(failing(report)) == ["exact_solution_plot"]
    assert "13 points are too few" in diagnoses(report)


def test_an_exact_curve_may_be_drawn_in_pieces(ritz):
    pieces = "for k in range(0, 200, 10): plt.plot(xs[k : k + 11 : 5], exact(xs[k : k + 11 : 5]))"
    assert not failing(ritz.edit("main.py", 'plt.plot(xs, exact(xs), "k--", label="exact")', pieces).grade("study"))


def test_a_mistake_that_would_change_every_value_is_not_blamed_for_one(ritz):
    ritz.edit("main.py", "zip(nodes, values, exact(nodes), strict=True)", "zip(nodes[:-1], values, values)")
    report = ritz.edit("main.py", "[1.0, 3.0]", "[1.0]").append("main.py", "print('b = 1.000')").grade("study")
    assert "and 7 more are right" in diagnoses(report)


def test_the_condition_of_one_crash_is_not_said_of_another(ritz):
    ritz.edit("Gaussquad.py", "n: int = 8", "n: int = None")
    ritz.edit(
        "Gaussquad.py",
        "    points, weights = gauss_rule(n)",
        "    assert n != 8\n    points, weights = gauss_rule(n + 0)",
    )
    crashes = [check for check in failing(ritz.grade("quadrature")).values() if "TypeError" in check.message]
    assert crashes and not any("n is 8" in (check.diagnosis or "") for check in crashes)


@pytest.mark.parametrize(
    ("old", "new", "kind"),
    [
        ("        y[[j, pivot]] = y[[pivot, j]]\n", "", "a step left out"),
        ("            y[i] -= multiplier * y[j]\n", "", "a step left out"),
        ("U[[j, pivot]] = U[[pivot, j]]", "U[j], U[pivot] = U[pivot], U[j]", "an array that is shared"),
        ("j + int(np.argmax(np.abs(U[j:, j])))", "int(np.argmax(np.abs(U[j:, j])))", "a wrong index"),
        ("y = np.array(b,", "y = np.asarray(b,", "an array that is shared"),
    ],
    ids=["exchange", "elimination", "views", "offset", "changed argument"],
)
def test_what_is_done_to_the_rows_is_mended_as_a_slip(ritz, no_catalogue, old, new, kind):
    [mistake] = ritz.edit("GauEli.py", old, new).grade("elimination", search=True).mistakes
    assert kind in mistake.text and "sign" not in mistake.text
    assert mistake.cost <= 22 / 3
