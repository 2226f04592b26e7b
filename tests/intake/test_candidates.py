import pytest

from autograder.release.regions import PLACEHOLDERS
from tests.intake.builders import OTHER_WORK, STARTER, WORK, code, flagged, notebook, paths, read, source

MATLAB = "function x = rope_bvp(n)\n  x = linspace(0, 5, n);\nend\n"


@pytest.mark.parametrize(
    ("winner", "loser", "lost"),
    [
        ("rope_bvp.py", "rope_bvp (1).py", OTHER_WORK),
        ("rope_bvp-2.py", "rope_bvp-1.py", OTHER_WORK),
        ("rope_bvp.py", "rope_bvp_old.py", OTHER_WORK),
        ("rope_bvp_final.py", "rope_bvp_v1.py", OTHER_WORK),
        ("work/src/rope_bvp.py", "backup/rope_bvp.py", OTHER_WORK),
        ("v10/rope_bvp.py", "v9/rope_bvp.py", OTHER_WORK),
        ("rope_bvp (1).py", "rope_bvp.py", STARTER),
        ("ada_rope_bvp.py", "rope_bvp.py", STARTER),
        ("old/rope_bvp.py", "rope_bvp.py", ""),
        ("rope_bvp.py", "rope_bvp.m", MATLAB),
    ],
)
def test_one_of_two_candidates_is_graded_and_named(tmp_path, winner, loser, lost):
    submission = read(tmp_path, {winner: WORK, loser: lost})
    assert paths(submission) == {"rope_bvp": winner}
    assert f"{winner} was graded, not {loser}" in flagged(submission)


def test_identical_candidates_are_one(tmp_path):
    submission = read(tmp_path, {"rope_bvp.py": WORK, "copy/rope_bvp (1).py": WORK.replace("\n", "\r\n")})
    assert paths(submission) == {"rope_bvp": "rope_bvp.py"}
    assert not submission.notices


def test_a_starter_with_given_code_still_loses(tmp_path):
    given = "def humps(x):\n    return 1 / x\n"
    submission = read(tmp_path, {"rope_bvp.py": given + STARTER, "rope_bvp-1.py": given + WORK})
    assert paths(submission) == {"rope_bvp": "rope_bvp-1.py"}


def test_matlab_work_beats_python_starters(tmp_path):
    submission = read(tmp_path, {"rope_bvp.py": STARTER, "rope_bvp.m": MATLAB})
    assert [(s.path, s.language) for s in submission.sources] == [("rope_bvp.m", "matlab")]


def test_the_language_of_the_other_files_decides(tmp_path):
    submission = read(tmp_path, {"rope_bvp.py": WORK, "rope_bvp.m": MATLAB, "main.m": "disp(rope_bvp(3))"})
    assert paths(submission)["rope_bvp"] == "rope_bvp.m"


def test_a_loser_that_is_imported_stays(tmp_path):
    files = {"rope_bvp.py": WORK, "rope_bvp_v2.py": OTHER_WORK, "main.py": "from rope_bvp_v2 import rope_bvp"}
    submission = read(tmp_path, files)
    assert (code(submission, "rope_bvp"), code(submission, "rope_bvp_v2")) == (WORK, OTHER_WORK)
    assert source(submission, "rope_bvp").aliases == ()


def test_aliases_hold_what_imports_use(tmp_path):
    files = {"src/Rope_BVP-1.py": WORK, "main.py": "import RopeBVP\nfrom src.Rope_BVP import rope_bvp\n"}
    assert source(read(tmp_path, files), "rope_bvp").aliases == ("RopeBVP", "Rope_BVP", "Rope_BVP-1", "src.Rope_BVP")


def test_different_work_with_similar_names_is_all_kept(tmp_path):
    files = {
        "part-1.ipynb": notebook(WORK),
        "part-2.ipynb": notebook(WORK, "print(rope_bvp(4))"),
        "Untitled.ipynb": notebook("a = 1"),
        "Untitled (1).ipynb": notebook("b = 2"),
        "a/tools.py": "c = 3",
        "b/tools.py": "d = 4",
    }
    submission = read(tmp_path, files)
    assert sorted(paths(submission).values()) == sorted(files)
    assert not flagged(submission)


@pytest.mark.parametrize("addition", ["print(rope_bvp(4))", {"cell_type": "markdown", "source": "It converges."}])
def test_the_later_stage_of_a_notebook_is_graded(tmp_path, addition):
    submission = read(tmp_path, {"lab.ipynb": notebook(WORK), "lab (1).ipynb": notebook(WORK, addition)})
    assert paths(submission) == {"lab": "lab (1).ipynb"}
    assert "not lab.ipynb" in flagged(submission)


@pytest.mark.parametrize("stem", ["lab", "energy"])
def test_a_notebook_stands_for_its_export(tmp_path, stem):
    export = f"# In[1]:\nget_ipython().run_line_magic('matplotlib', 'inline')\n# In[2]:\n{WORK}"
    submission = read(tmp_path, {f"{stem}.ipynb": notebook("%matplotlib inline", WORK), f"{stem}.py": export})
    assert paths(submission) == {stem: f"{stem}.ipynb"}
    assert not flagged(submission)


def test_a_notebook_named_like_the_module_that_it_uses_is_kept(tmp_path):
    submission = read(tmp_path, {"energy.ipynb": notebook(f"%%writefile energy.py\n{WORK}", "%run energy.py")})
    assert paths(submission) == {"energy": "energy.ipynb:energy.py", "energy_notebook": "energy.ipynb"}
    assert code(submission, "energy_notebook") == '__run_script__("energy")'


def test_a_matlab_starter_loses_to_work_in_a_folder(tmp_path):
    starter = f"function u = rope_bvp(n)\n    {PLACEHOLDERS['matlab']}\nend\n"
    assert paths(read(tmp_path, {"rope_bvp.m": starter, "work/rope_bvp.m": MATLAB})) == {"rope_bvp": "work/rope_bvp.m"}
