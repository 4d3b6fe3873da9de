import pytest

from mm1kit.cli import main
from mm1kit.jupyter.chapters import chapters


@pytest.fixture
def folder(tmp_path):
    assert main(["lab", str(tmp_path / "my queues"), "--no-launch"]) == 0
    return tmp_path / "my queues"


def test_a_second_run_adds_what_is_missing_and_overwrites_nothing(folder):
    (folder / "02-stability.ipynb").write_text("my work")
    (folder / "04-metrics.ipynb").unlink()
    assert main(["lab", str(folder), "--no-launch"]) == 0
    assert (folder / "02-stability.ipynb").read_text() == "my work"
    assert (folder / "04-metrics.ipynb").read_bytes() == chapters()[4].read_bytes()
    assert (folder / "formulas.md").exists() and (folder / "data/coal-disasters.csv").exists()
    assert not (folder / "instructor").exists()


@pytest.mark.parametrize("name", ["2", "02", "stability", "02-stability.ipynb"])
def test_a_fresh_copy_goes_beside_an_edited_one(folder, name):
    (folder / "02-stability.ipynb").write_text("my work")
    assert main(["lab", str(folder), "--fresh", name, "--no-launch"]) == 0
    assert (folder / "02-stability.ipynb").read_text() == "my work"
    assert (folder / "02-stability-2.ipynb").read_bytes() == chapters()[2].read_bytes()


def test_mistakes_get_a_message(folder, capsys):
    assert main(["lab", str(folder), "--fresh", "99", "--no-launch"]) == 1
    assert "there is no chapter '99'" in capsys.readouterr().err
    assert main(["lab", str(folder / "formulas.md"), "--no-launch"]) == 1
    assert "is a file" in capsys.readouterr().err
