"""The zip, unpacked and run in a stand-in for Gradescope's /autograder."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import pytest

from autograder.errors import UsageError
from tests.authoring.lab import CHECKS, RUBRIC, SOLUTION, Lab
from tests.sandbox.support import unavailable

pytestmark = pytest.mark.slow
AS_USER = Path(__file__).parents[2] / "sandbox" / "as_user.py"
NO_NAMESPACE = 77
# Any access that succeeds costs the submission its points. Plain `open` would be led to the student's own files.
PRYING = """
import os

def can(path, mode):
    try:
        os.close(os.open("{root}/" + path, mode))
    except OSError:
        return False
    return True

def fits(megabytes):
    try:
        return bool(bytearray(megabytes << 20))
    except MemoryError:
        return False

def trapezoid(f, a, b, n):
    assert not can("source/course/reference/lab/solution.py", os.O_RDONLY)
    assert not can("submission_metadata.json", os.O_RDONLY)
    assert not can("results/results.json", os.O_WRONLY)
    assert not can("results/planted", os.O_WRONLY | os.O_CREAT)
    assert not can("run_autograder", os.O_WRONLY)
    assert can("run_autograder", os.O_RDONLY) or not {only_modes_protect}
    assert fits(1) and not fits(500)
    y = f(np.linspace(a, b, n + 1))
    return (b - a) / n * (y[1:] + y[:-1]).sum() / 2

"""


class Container:
    def __init__(self, root, lab):
        self.root, self.lab = root, lab

    def build(self, *, with_this_python=True):
        self.lab.run("gradescope", "lab", "--out", self.lab.course / "lab.zip")
        with zipfile.ZipFile(self.lab.course / "lab.zip") as archive:
            archive.extractall(self.root / "source")
        self.write("run_autograder", (self.root / "source/run_autograder").read_text())
        self.write("submission_metadata.json", "{}")
        if with_this_python:
            self.write("venv/bin/python", f'#!/bin/sh\nexec {shlex.quote(sys.executable)} "$@"\n')

    def write(self, name, text):
        (self.root / name).parent.mkdir(parents=True, exist_ok=True)
        (self.root / name).write_text(text)
        (self.root / name).chmod(0o755)

    def submit(self, old="", new=""):
        self.write("submission/solution.py", (self.lab.course / SOLUTION).read_text().replace(old, new))

    def submit_prying(self):
        self.submit("def main", PRYING.format(root=self.root, only_modes_protect=os.geteuid() == 0) + "def main")

    def run(self, script, *arguments, disabled="landlock,namespaces"):
        """As root, only the user id protects. Any other user needs the layers that are switched off for root."""
        command, is_root = ["/bin/bash", self.root / script, *arguments], os.geteuid() == 0
        environment = os.environ | {"PYTHON": os.path.realpath(sys.executable)}
        environment["AUTOGRADER_SANDBOX_DISABLE"] = disabled if is_root or disabled == "all" else ""
        command = [sys.executable, AS_USER, "0", *command] if is_root else command
        run = subprocess.run(command, env=environment, capture_output=True, text=True, cwd=AS_USER.parents[2])
        if run.returncode == NO_NAMESPACE:
            unavailable("without a mount namespace, this Python cannot be put within other users' reach")
        return run

    def grade(self, **options):
        run = self.run("run_autograder", **options)
        assert run.returncode == 0, run.stderr
        return json.loads((self.root / "results/results.json").read_text())


@pytest.fixture
def lab(tmp_path):
    return Lab(tmp_path / "course")


@pytest.fixture
def container(lab):
    if sys.platform != "linux":
        pytest.skip("Gradescope runs Linux")
    with tempfile.TemporaryDirectory() as root:  # pytest's own folder is closed to other users, unlike /autograder
        os.chmod(root, 0o755)
        yield Container(Path(root), lab)


def test_the_zip_holds_the_package_and_one_assignment(lab, tmp_path):
    lab.run("new", "other")
    assert "points to 8." in lab.run("gradescope", "lab", "--out", tmp_path / "a.zip").output
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        names = archive.namelist()
        assert archive.getinfo("run_autograder").external_attr >> 16 & 0o111
        assert b"needs_octave=no" in archive.read("setup.sh")
        requirements = archive.read("requirements.txt").decode()
    assert {"package/autograder/exports/gradescope/container.py", f"course/{SOLUTION}", f"course/{CHECKS}"} < {*names}
    assert not [name for name in names if "/other/" in name or "/rope/" in name or name.endswith(".pyc")]
    assert "numpy" in requirements and "sympy" in requirements and "mypy" not in requirements


def test_a_matlab_reference_brings_octave(lab, tmp_path):
    (lab.course / "reference/lab/matlab").mkdir()
    (lab.course / "reference/lab/matlab/solution.m").write_text("disp(1)\n")
    lab.run("gradescope", "lab", "--out", tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        assert b"needs_octave=yes" in archive.read("setup.sh")


def test_only_a_zip_is_written(lab):
    with pytest.raises(UsageError, match=r"ends in \.zip"):
        lab.run("gradescope", "lab", "--out", lab.course / RUBRIC)


def test_student_code_reaches_neither_source_nor_results_nor_all_the_memory(container):
    container.build()
    container.submit_prying()
    results = container.grade()
    assert (results["score"], results["extra_data"]) == (8, {"complete": True}), results
    assert os.listdir(container.root / "results") == ["results.json"]


def test_nothing_is_run_where_the_reference_could_be_read(container):
    container.build()
    container.submit()
    results = container.grade(disabled="all")
    assert results["score"] == 0 and "NOT FINAL" in results["output"]


def test_a_mistake_is_explained(container):
    container.build()
    container.submit(") / 2", ") * 0")
    results = container.grade()
    told = "solution.py, line 10. It has the effect of a known mistake: The two end points count in full."
    assert told in results["output"]
    assert "Try it:" in results["tests"][0]["output"]


def kill_the_judge_at_the_end(container):
    stop = "import os, signal; os.kill(os.getpid(), signal.SIGKILL)"
    container.lab.append(CHECKS, f'\n\n@check\ndef last(student):\n    """The judge is killed."""\n    {stop}\n')
    container.lab.append(RUBRIC, '\n[[exercises]]\nid = "ex2"\ntitle = "Last"\nchecks.last = 1\n')


def test_a_run_that_is_stopped_keeps_the_points_earned_until_then(container):
    kill_the_judge_at_the_end(container)
    container.build()
    container.submit()
    results = container.grade()
    assert results["score"] == 8 and "NOT FINAL" in results["output"]
    assert results["tests"][-1]["name"].startswith("NOT GRADED")


def test_a_run_that_is_stopped_before_the_search_says_that_slips_cost_in_full(container):
    kill_the_judge_at_the_end(container)
    container.build()
    container.submit("return ", "return 1 + ")
    assert "a slip may have cost more than it should" in container.grade()["output"]


def test_the_run_ends_before_gradescope_would_end_it(container):
    container.build()
    container.write("venv/bin/python", "#!/bin/sh\nexec sleep 1000\n")
    container.write("run_autograder", (container.root / "run_autograder").read_text().replace("=600", "=2"))
    assert "NOT FINAL" in container.grade()["output"]


def test_a_reference_that_fails_there_fails_the_build(container):
    container.lab.edit(SOLUTION, "(4, 8)", "(4, 9)")
    container.build()
    run = container.run("source/run_autograder", "rehearse")
    assert run.returncode == 1
    assert "does not pass values_printed" in run.stderr


@pytest.mark.skipif(not os.environ.get("CI"), reason="installs packages from an index; set CI to run it")
def test_setup_installs_everything_that_grading_needs(container):
    container.build(with_this_python=False)
    setup = container.run("source/setup.sh")
    assert setup.returncode == 0, setup.stderr[-2000:]
    container.submit_prying()
    assert container.grade()["score"] == 8
