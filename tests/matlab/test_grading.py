import shutil

import numpy as np
import pytest

from autograder.matlab import program
from tests.grading.marking import diagnoses, failing, lost
from tests.matlab.support import result

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("name", ["rope", "plate", "ritz", "helmholtz", "energy"])
def test_the_reference_gets_full_marks(matlab, name):
    report = matlab(name).grade()
    assert failing(report) == {}
    assert report.auto_score >= report.auto_max > 0


def test_a_mistake_is_named_and_charged_once(matlab):
    work = matlab("ritz").edit("Gaussquad.m", "total = radius * sum", "total = sum")
    report = work.grade("quadrature", "study")
    assert lost(report) == {"quadrature"}
    assert failing(report)["two_point_rule"].example.startswith("Gaussquad(@(x) ")
    assert diagnoses(report).strip()


ROW_SCRIPT = """
    x = linspace(0, 1, 101); plot(x, sin(pi * x) + pi * x); hold on
    for N = [3 5 10]
        x = linspace(0, 1, N + 1);
        u = PLRR_intpol(PLRR(@(x) pi^2 * sin(pi * x), @(x) 1 + 0 * x, @(x) 0 * x, 0, 1, N), 0, 1) + 0 * x;
        plot(x, u(1, :));
    end
    disp(u(1, :))
"""


@pytest.mark.parametrize("own", ["function u = PLRR_intpol(uc, a, b)\nu = [1, uc(:)'];", None])
def test_a_stand_in_gives_the_orientation_that_the_code_needs(matlab, own):
    work = matlab("ritz").write("main.m", ROW_SCRIPT)
    work.write("PLRR_intpol.m", own) if own else work.remove("PLRR_intpol.m")
    assert lost(work.grade("interpolation", "study")) == {"interpolation"}


def test_a_missing_hold_is_named(matlab):
    report = matlab("ritz").edit("main.m", "hold on;", "").grade("study")
    assert failing(report).keys() == {"approximations_plot", "exact_solution_plot"}
    assert "`hold on` is missing" in diagnoses(report)


@pytest.mark.parametrize("look", ["pause;", "print('-dpng', 'u.png');", "title('u');", "input('next');"])
def test_a_plot_that_could_be_seen_counts_though_it_is_replaced(matlab, look):
    work = matlab("ritz").edit("main.m", "hold on;", look).edit("main.m", "N));\nend", f"N)); {look}\nend")
    assert failing(work.grade("study")) == {}


def test_a_hang_is_charged_once(matlab):
    work = matlab("ritz").edit("PLRR_intpol.m", "u(2:end) = uc;", "while true, end")
    report = work.grade("interpolation", "study")
    assert lost(report) == {"interpolation"}
    assert "PLRR_intpol.m, line 6" in diagnoses(report)


def test_typed_answers_earn_nothing(matlab):
    report = matlab("rope").write("exercise7.m", "A1 = 1.6333\nA2 = 0.0333\nb = 0.2667").grade("ex7")
    assert report.auto_score == 0
    assert "typed into the code" in diagnoses(report)


def test_a_table_may_come_from_a_script_beside_the_function(matlab):
    work = matlab("rope").edit("exercise10.m", "nargin + nargout == 0", "false")
    work.write("convergence.m", "e = arrayfun(@exercise10, [3 5 9 17 33])\nr = e(1:4) ./ e(2:5)")
    assert failing(work.grade("ex10")) == {}


def test_without_octave_nothing_is_scored(matlab, monkeypatch):
    monkeypatch.setattr(program, "find_octave", lambda: None)
    report = matlab("ritz").grade()
    assert {check.status for check in report.checks} == {"ungraded"}
    assert report.missing_packages == ["octave"]


def test_python_starters_and_stray_files_do_not_decide_the_language(matlab):
    work = matlab("energy").write("notes.py", "print(1.5)")
    shutil.copytree(work.grader.assignment.course / "student_template" / "energy", work.folder, dirs_exist_ok=True)
    assert failing(work.grade("matrix", "study")) == {}


def test_a_stray_matlab_file_does_not_decide_the_language(rope):
    assert failing(rope.write("scratch.m", "x = 1.5\nplot(x)").grade("ex1")) == {}


def test_both_halves_of_mixed_work_are_graded(matlab):
    work = matlab("ritz").remove("PLRR_intpol.m")
    shutil.copy(work.grader.assignment.reference_folder / "PLRR_intpol.py", work.folder)
    report = work.grade("quadrature", "interpolation")
    assert failing(report) == {}
    assert any("Graded as Python: PLRR_intpol" in notice.text for notice in report.notices)


def test_a_stand_in_counts_from_zero_if_the_work_does(matlab):
    script = "xs = linspace(2, 8, 101); hold on\nfor i = 0:2, plot(xs, phi(i, linspace(2, 8, 7), xs)); end"
    report = (
        matlab("rope")
        .write("exercise3.m", script)
        .write("phi.m", "function y = phi(i, xn, xs)\ny = 0 * xs;")
        .grade("ex3")
    )
    assert 0 < report.auto_score < report.auto_max
    assert not any("plot" in name for name in failing(report))


def test_the_slope_of_a_constant_is_zero_where_elements_meet(session_of, rope_grader):
    files = {source.name: source.cells[0].text for source in rope_grader.assignment.reference("matlab").sources}
    assert result(session_of(**files), "femp_value", np.ones(7), np.arange(2.0, 9), np.arange(2.0, 9)) == pytest.approx(
        0, abs=1e-12
    )


def test_mixed_work_keeps_the_second_opinion(matlab):
    work = matlab("ritz").remove("PLRR_intpol.m")
    prepared = "import numpy as np\nSTART = []\nglobals()['ST' + 'ART'].append(0.0)\n"
    work.write("notes.py", prepared + "def PLRR_intpol(uc, a, b):\n    return np.concatenate([START, uc])\n")
    assert failing(work.grade("interpolation")) == {}


def test_a_script_must_show_what_its_solver_returned(matlab):
    script = """
        PLRR(@sin);
        hold on
        for n = [99 3 5 10]
            x = linspace(0, 1, n + 1);
            u = sin(pi * x) + pi * x;
            plot(x, u)
        end
        disp(u)
    """
    report = matlab("ritz").write("main.m", script).grade("study")
    assert set(failing(report)) == {"printed_values", "finest_approximation_plot", "approximations_plot"}
    assert "stays the same when that result is changed" in diagnoses(report)
