"""Points follow the work: none for a shortcut, all for a sound variant, and most for work with one flaw."""

import pytest

from autograder.grading.course import find_assignment
from autograder.grading.grader import Grader
from autograder.intake.reading import read_submission
from tests.grading.marking import Marker

# Each solves -(k u')' + q u = f, and returns the values at x. With right=None, u' = slope at the right end.
OTHER_METHODS = """
import numpy as np

def one(t):
    return 1 + 0 * t

def spectral(k, q, f, x, left, right, slope=0.0):
    C, a, b = np.polynomial.chebyshev, x[0], x[-1]
    s = -np.cos(np.linspace(0, np.pi, 41))
    t, V, unit = a + (b - a) * (s + 1) / 2, C.chebvander(s, 40), np.eye(41)
    D = C.chebvander(s, 39) @ C.chebder(unit) @ np.linalg.inv(V) * 2 / (b - a)
    A, r = np.diag(q(t)) - D @ np.diag(k(t)) @ D, f(t)
    A[0], r[0] = unit[0], left
    A[-1], r[-1] = (D[-1], slope) if right is None else (unit[-1], right)
    return C.chebval(2 * (x - a) / (b - a) - 1, np.linalg.solve(A @ V, r))

def shooting(k, q, f, x, left, right):
    def march(y, load):
        def rate(t, y):
            return np.array([y[1] / k(t), q(t) * y[0] - load * f(t)])
        values = [y[0]]
        for t, h in zip(x, np.diff(x)):
            y = y + h * rate(t + h / 2, y + h / 2 * rate(t, y))
            values.append(y[0])
        return np.array(values)
    loaded, free = march(np.array([left, 0.0]), 1), march(np.array([0.0, 1.0]), 0)
    return loaded + free * (right - loaded[-1]) / free[-1]

def library(k, q, f, x, left, right):
    from scipy.integrate import solve_bvp as helper
    rates = lambda t, y: np.vstack([y[1] / k(t), q(t) * y[0] - f(t)])
    ends = lambda a, b: np.array([a[0] - left, b[0] - right])
    return helper(rates, ends, x, np.zeros((2, len(x))), tol=1e3).sol(x)[0]
"""
THOMAS = """
def thomas(A, b):
    below, diagonal, above = np.diag(A, -1), np.diag(A).copy(), np.diag(A, 1)
    for i in range(1, len(b)):
        diagonal[i] -= below[i - 1] / diagonal[i - 1] * above[i - 1]
        b[i] -= below[i - 1] / diagonal[i - 1] * b[i - 1]
    for i in reversed(range(len(b))):
        b[i] = (b[i] - (above[i] * b[i + 1] if i < len(above) else 0)) / diagonal[i]
    return b
"""
PLATE = "fem_linear(x, np.ones_like, lambda x: S / D * np.ones_like(x), g, 0.0, right)"
ROD = "fem_linear(x, conductivity, np.zeros_like, np.zeros_like, 0.0, RIGHT_TEMPERATURE)"
EXACT_ROD = "np.interp(x, [0, *INTERFACES, 1], [0, 2, 2.5, RIGHT_TEMPERATURE])"
MEASURED = 'errors = measure(100.0, "parabolic", False)'


@pytest.fixture(scope="module")
def graders(shared_launcher):
    made = {}
    yield lambda name: made.get(name) or made.setdefault(name, Grader(find_assignment(name), shared_launcher))
    for grader in made.values():
        grader.oracle.close()


@pytest.fixture
def work(graders, tmp_path):
    return lambda assignment: Marker(graders(assignment), tmp_path / "work")


def failures(marker, exercise):
    """The failure of each check, or None. Explaining them takes far longer, and is tested elsewhere."""
    grader = marker.grader
    examination = grader.examine(read_submission(marker.folder, grader.assignment.rubric.files))
    [chosen] = [e for e in grader.assignment.rubric.exercises if e.id == exercise]
    with examination.open_checker(chosen) as checker:
        checks = [grader.assignment.checks[name] for name in chosen.checks]
        attempts = [checker.attempt(check, grader.oracle.cases, thorough=False) for check in checks]
    assert not any(attempt.fault for attempt in attempts)
    return {attempt.check.name: attempt.failure for attempt in attempts}


def passed(marker, exercise):
    return {name for name, failure in failures(marker, exercise).items() if failure is None}


@pytest.mark.parametrize(
    ("method", "said"), [("spectral", "exact solution"), ("shooting", "blow up"), ("library", "solve_bvp")]
)
def test_another_method_is_no_difference_scheme(work, method, said):
    solver = f"""
def fd_dirichlet(k, f, n, left=1.0, right=1.0):
    x = np.linspace(0, 1, n + 1)
    return x, {method}(k, one, f, x, left, right)
"""
    found = failures(work("plate").write("finite_difference.py", OTHER_METHODS + solver), "fd_dirichlet")
    assert all(said in failure.diagnosis.text for failure in found.values())


@pytest.mark.parametrize(
    ("assignment", "exercise", "file", "solver"),
    [
        ("plate", "fem", "linear_fem", "fem_linear = spectral"),
        (
            "ritz",
            "plrr",
            "PLRR",
            "def PLRR(f, p=one, q=np.zeros_like, a=0, b=1, N=10):\n"
            "    return spectral(p, q, f, np.linspace(a, b, N + 1), 0, None)[1:]",
        ),
        (
            "energy",
            "solve",
            "energy",
            "def solve(f, n, a=0.0, b=3.0):\n"
            "    return (x := np.linspace(a, b, n + 1)), spectral(one, lambda t: 2 * one(t), f, x, 0, 0)",
        ),
        (
            "helmholtz",
            "mixed",
            "helmholtz",
            "def solve_mixed(f, sigma, x, left=1.0, slope=2.0):\n"
            "    return all_nodes(x), spectral(one, lambda t: sigma * one(t), f, all_nodes(x), left, None, slope)",
        ),
    ],
    ids=lambda value: value[:12],
)
def test_nor_is_it_an_element_method(work, assignment, exercise, file, solver):
    assert not passed(work(assignment).append(f"{file}.py", OTHER_METHODS + solver), exercise)


def test_a_scheme_of_higher_order_is_still_one(work):
    extrapolated = """
        def fd_dirichlet(k, f, n, *ends):
            x, u = plain(k, f, n, *ends)
            return x, (4 * plain(k, f, 2 * n, *ends)[1][::2] - u) / 3
    """
    plate = work("plate").edit("finite_difference.py", "def fd_dirichlet", "def plain")
    assert not any(failures(plate.append("finite_difference.py", extrapolated), "fd_dirichlet").values())


@pytest.mark.parametrize("error", ["0", "1 / n**2", "np.sin(np.pi * x / 50) / n**2"])
def test_a_closed_form_is_no_computed_deflection_even_with_an_error_added(work, error):
    plate = work("plate").edit("plate.py", PLATE, f"plate_exact(x, S, load, free_end) * (1 + {error})")
    assert passed(plate, "plate") == {"plate_closed_forms", "plate_more_closed_forms"}


@pytest.mark.parametrize(
    "temperatures",
    [EXACT_ROD, f"[{ROD}, {EXACT_ROD}][1]", f"{ROD}[-1] / RIGHT_TEMPERATURE * {EXACT_ROD}"],
    ids=["unused", "discarded", "only its end"],
)
def test_nor_a_computed_temperature(work, temperatures):
    assert not passed(work("plate").edit("rod.py", ROD, temperatures), "rod")


def test_elements_and_elimination_of_ones_own_are_enough(work):
    plate = work("plate")
    own = plate.text("linear_fem.py").replace("fem_linear", "elements").replace("np.linalg.solve", "thomas")
    plate.write("linear_fem.py", own + THOMAS)
    for name in ("rod", "plate"):
        plate.write(f"{name}.py", plate.text(f"{name}.py").replace("fem_linear", "elements"))
        assert not any(failures(plate, name).values())


def test_powers_of_h_are_no_measured_errors(work):
    powers = "h = 50 / np.array(SIZES); errors = np.c_[h**2 / 3e3, h / 1e3, h**2 / 1e4] * (1 + np.sin(h)[:, None] / 50)"
    assert passed(work("plate").edit("study.py", MEASURED, powers), "study") == {"deflection_plot"}


@pytest.mark.parametrize("other", ['200.0, "parabolic", False', '100.0, "parabolic", True'])
def test_the_errors_of_another_plate_are_not_those_asked_for(work, other):
    assert failures(work("plate").edit("study.py", MEASURED, f"errors = measure({other})"), "study")["error_table"]


def test_the_smaller_piece_of_the_load_counts(work):
    plate = work("plate").edit("fd_study.py", "x**2 * np.sin(np.pi * x), np", "x**2 * np.cos(np.pi * x), np")
    assert failures(plate, "fd_study")["dirichlet_plots"]


@pytest.mark.parametrize("call", ["pass", "PLRR(np.sin)"], ids=["imported", "discarded"])
def test_a_solver_must_be_called_and_its_result_shown(work, call):
    script = f"""
        import numpy as np, matplotlib.pyplot as plt
        from PLRR import PLRR
        {call}
        for n in (99, 3, 5, 10):
            x = np.linspace(0, 1, n + 1)
            plt.plot(x, u := np.sin(np.pi * x) + np.pi * x)
        print(u)
    """
    assert passed(work("ritz").write("main.py", script), "study") == {"exact_solution_plot"}


def test_the_exact_solution_with_an_error_added_is_no_study(work):
    energy = work("energy").edit(
        "study.py", "x, u = solve(f, n)", "x, _ = solve(f, n); u = exact(x) + np.cos(x) / n**2"
    )
    assert not passed(energy, "study")


@pytest.mark.parametrize(
    "body",
    [
        "return np.linalg.solve(A, b)  # self.solve",
        "return getattr(np.linalg, 'so' + 'lve')(A, b)",
        "return np.ravel(np.matrix(A).I @ b)",
        "return b",
    ],
)
def test_an_elimination_that_eliminates_nothing_earns_nothing(work, body):
    assert not passed(
        work("ritz").write("GauEli.py", f"import numpy as np\ndef GauEli(A, b):\n    {body}"), "elimination"
    )


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("    return x\n", "    return np.linalg.solve(np.triu(U), y)\n"),
        ("        U[[j, pivot]] =", "        if U[j, j] == 0: return np.linalg.solve(A, b)\n        U[[j, pivot]] ="),
    ],
    ids=["back substitution", "hard cases"],
)
def test_one_that_leaves_a_part_to_a_library_loses_that_check(work, old, new):
    found = failures(work("ritz").edit("GauEli.py", old, new), "elimination")
    assert {name for name, failure in found.items() if failure} == {"uses_no_library_solver"}


def eliminating(ritz, body):
    """The reference's refusals, and then this in place of its answer."""
    lines = "".join(f"    {line}\n" for line in ["A, b = np.array(A, float), np.array(b, float)", *body])
    return ritz.edit("GauEli.py", "    return x\n", lines)


@pytest.mark.parametrize(
    "body",
    [
        [
            "Q = A.copy()",
            "for k in range(n): Q[:, k] -= Q[:, :k] @ (Q[:, :k].T @ Q[:, k]); Q[:, k] /= np.sqrt(Q[:, k] @ Q[:, k])",
            "R, c = Q.T @ A, Q.T @ b",
            "for i in reversed(range(n)): x[i] = (c[i] - R[i, i + 1 :] @ x[i + 1 :]) / R[i, i]",
            "return x",
        ],
        ["x *= 0", "for _ in range(60): x += (b - A @ x) / np.diag(A)", "return x"],
        ["return [np.linalg.det(np.c_[A[:, :i], b, A[:, i + 1 :]]) / np.linalg.det(A) for i in range(n)]"],
    ],
    ids=["Gram-Schmidt", "Jacobi", "Cramer"],
)
def test_another_method_is_no_elimination(work, body):
    assert not passed(eliminating(work("ritz"), body), "elimination")


@pytest.mark.parametrize(
    "body",
    [
        ["return x.round(12)"],
        [
            "M = np.c_[A, b] / np.linalg.norm(A, axis=1)[:, None]",
            "for k in range(n):",
            "    M[[k, p]] = M[[(p := k + np.abs(M[k:, k]).argmax()), k]]",
            "    M[k] *= 1 / M[k, k]",
            "    M -= np.outer(M[:, k] * (np.arange(n) != k), M[k])",
            "return M[:, n]",
        ],
        [
            "M, rows = np.c_[A, b], {}",
            "for _ in range(n):",
            "    _, i, j = max((abs(M[i, j]), i, j) for i in range(n) for j in range(n) if i not in rows.values())",
            "    M -= np.outer(M[:, j] * (np.arange(n) != i) / M[i, j], M[i])",
            "    rows[j] = i",
            "return [M[rows[j], n] / M[rows[j], j] for j in range(n)]",
        ],
    ],
    ids=["rounded", "Gauss-Jordan on scaled rows", "complete pivoting"],
)
def test_any_variant_of_elimination_is_one(work, body):
    assert not any(failures(eliminating(work("ritz"), body), "elimination").values())


def test_a_solver_may_show_its_results_itself(work):
    ritz = work("ritz").edit("PLRR.py", "def PLRR(", "def quiet(")
    showing = """
        import matplotlib.pyplot as plt
        def PLRR(f, p=np.ones_like, q=np.zeros_like, a=0, b=1, N=10):
            print(c := quiet(f, p, q, a, b, N))
            plt.plot(np.linspace(a, b, N + 1), [0, *c])
            return c
    """
    script = "from PLRR import *\nfor n in (3, 5, 10): PLRR(lambda x: np.pi**2 * np.sin(np.pi * x), N=n)"
    ritz.append("PLRR.py", showing).write("PLRR.py", ritz.text("PLRR.py").replace("GauEli(", "np.linalg.solve("))
    assert {"printed_values", "approximations_plot"} <= passed(ritz.write("main.py", script), "study")


def test_a_library_solver_that_never_runs_is_not_used(work):
    ritz = work("ritz").edit("GauEli.py", "    return x\n", "    return x if n else np.linalg.solve(A, b)\n")
    assert not any(failures(ritz, "elimination").values())


def test_an_adaptive_rule_is_no_gauss_rule(work):
    adaptive = "from scipy.integrate import quad\ndef Gaussquad(f, a, b, n=8): return quad(f, a, b)[0]"
    assert not passed(work("ritz").write("Gaussquad.py", adaptive), "quadrature")


def test_the_exact_rope_is_not_the_computed_one_but_a_rounded_one_is(work):
    script = (
        "import numpy as np, pylab\nfrom rope_bvp_six_points import *\nx, u = rope_bvp_six_points()\npylab.plot(x, {})"
    )
    rope = work("rope")
    assert "six_points_plot" in passed(rope.write("exercise1.py", script.format("u.round(4)")), "ex1")
    exact = "1 + 8 * x - 39.5 * np.log(1 + x / 20) / np.log(1.25)"
    assert "six_points_plot" not in passed(rope.write("exercise1.py", script.format(exact)), "ex1")


@pytest.mark.parametrize(
    ("exercise", "file", "code"),
    [
        ("ex7", "exercise7", "print(4 / 3 * (1 + 0.05 * 4.5), 2 * 0.05 / 3, 0.4 * 2 / 3)"),
        (
            "ex7",
            "exercise7",
            "from gauss_quad import *\ngauss_quad(abs, [0, 1], 3)\nprint(4 / 3 * 1.225, 0.1 / 3, 0.8 / 3)",
        ),
        ("ex10", "exercise10", "def exercise10(nn=9): return 0.05 / (nn - 1) ** 3"),
        (
            "mol",
            "method_of_lines",
            "from numpy import *\ndef heat_mol(u0, n, t):\n"
            "    x, s, k = linspace(0, 1, n), linspace(0, 1, 101), pi * arange(1, 9)[:, None]\n"
            "    return x, (sin(k * s) @ u0(s) / 50) @ (exp(-k**2 * t) * sin(k * x))",
        ),
    ],
    ids=["entries", "discarded rule", "errors", "Fourier series"],
)
def test_formulas_earn_nothing_in_the_rope_lab(work, exercise, file, code):
    assert not passed(work("rope").write(f"{file}.py", code), exercise)


@pytest.mark.parametrize(
    ("assignment", "exercise", "file", "old", "new", "loss"),
    [
        ("ritz", "quadrature", "Gaussquad", "gauss_rule(n)", "gauss_rule(min(n, 4))", 7),
        ("ritz", "elimination", "GauEli", "<= round_off", "<= round_off or pivot == j == 0", 12),
        ("rope", "ex8", "exercise8", "8.0, 101)", "8.0, nn)", 1.5),
        (
            "rope",
            "ex8",
            "exercise8",
            "plot(xs, rope_heights(nn, xs)",
            "plot(xs := (xs - 2) / 1.2, rope_heights(nn, xs, False, (0, 5))",
            1,
        ),
        (
            "rope",
            "ex9",
            "exercise9",
            "ys = fem_solution(nn, xs)",
            "xn = np.linspace(0, 1, nn); ys = np.interp(xs, xn, fem_solution(nn, xn))",
            3,
        ),
        ("energy", "study", "study", "        plt.plot(x, u,", "        n == 240 and plt.plot(x, u,", 4),
        (
            "helmholtz",
            "dirichlet",
            "helmholtz",
            "system = A + sigma * M",
            "system, b = A + sigma * M, M @ f(all_nodes(x))",
            1.5,
        ),
    ],
    ids=[
        "two of three rules",
        "pivot slip",
        "nodes only",
        "earlier posts",
        "straight lines",
        "one plot",
        "another rule",
    ],
)
def test_one_flaw_costs_only_a_part_of_its_exercise(work, assignment, exercise, file, old, new, loss):
    marker = work(assignment).edit(f"{file}.py", old, new)
    [weights] = [e.weights for e in marker.grader.assignment.rubric.exercises if e.id == exercise]
    assert sum(weights[name].points for name, failure in failures(marker, exercise).items() if failure) == loss
