from autograder.grading import assignment
from autograder.grading.course import find_assignment


def test_the_fingerprint_follows_the_engine_and_the_libraries_that_draw_cases(tmp_path, monkeypatch):
    rope, seen = find_assignment("rope"), set()
    monkeypatch.setattr(assignment, "ENGINE", tmp_path)
    for name in ("child.py", "checks/printed.py", "matlab/m/string.m", "reports/page.py"):
        seen.add(rope.fingerprint())
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text("1")
    assert len(seen) == 4
    assert rope.fingerprint() in seen  # a report's layout changes no grade
    monkeypatch.setattr("importlib.metadata.version", lambda name: "0")
    assert rope.fingerprint() not in seen
