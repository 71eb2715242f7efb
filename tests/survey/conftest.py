import pytest

import nlri

GRADED = "grade,text\n10年,犬 馬。\n2年,犬 猫。\n,鳥。\n10年,猫 象。\n"


@pytest.fixture(scope="module")
def lessons(samples):
    return samples / "lessons"


@pytest.fixture(scope="module")
def words(lessons):
    return [word for word in nlri.analyze(lessons) if word.pos != "sign"]


@pytest.fixture
def graded(tmp_path):
    (tmp_path / "graded.csv").write_text(GRADED, "utf-8")
    return tmp_path / "graded.csv"
