"""The course as it reaches a student: in a wheel, from a git URL, or on Binder."""

import os
import shutil
import subprocess
import sys
import tomllib

import pytest
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet

from mm1kit.jupyter.chapters import COURSE, chapters

ROOT = COURSE.parent
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def run(*command, **options):
    return subprocess.run(command, check=True, capture_output=True, text=True, **options).stdout


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    copy = tmp_path_factory.mktemp("source")
    for name in ("mm1kit", "course"):
        shutil.copytree(ROOT / name, copy / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        shutil.copy(ROOT / name, copy)
    return copy


@pytest.mark.parametrize("route", ["wheel", "git"])
def test_the_installed_package_carries_the_course(route, source, tmp_path, need):
    if route == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=source)
        wanted = next(tmp_path.glob("*.whl"))
    else:
        need("git")
        git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
        for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "test"]):
            run(*git, *step, cwd=source)
        wanted = f"git+{source.as_uri()}"
    site = tmp_path / "site"
    offline = ["--no-deps", "--no-index", "--no-build-isolation"]
    run(sys.executable, "-m", "pip", "install", *offline, "--target", site, wanted)

    there = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    origin = run(
        sys.executable, "-c", "from mm1kit.jupyter.chapters import COURSE; print(COURSE)", **there
    )
    assert origin.strip() == str(site / "mm1kit" / "course")
    run(sys.executable, "-m", "mm1kit", "lab", "--no-launch", **there)
    for chapter in chapters():
        assert (tmp_path / "mm1-course" / chapter.name).read_bytes() == chapter.read_bytes()
    assert (tmp_path / "mm1-course/data/coal-disasters.csv").exists()
    assert (site / "mm1kit/jupyter/jupyter_server_config.json").exists()
    run(sys.executable, "-c", "import mm1kit.browser.widget", **there)  # which reads its scripts


def test_binder_pins_each_dependency_to_a_version_that_the_project_allows():
    lines = (ROOT / "binder/requirements.txt").read_text().splitlines()
    pins = dict(line.split("==") for line in lines if line and not line.startswith("#"))
    needed = [Requirement(line) for line in PROJECT["dependencies"]]
    assert set(pins) == {requirement.name for requirement in needed}
    assert all(pins[requirement.name] in requirement.specifier for requirement in needed)
    language, version = (ROOT / "binder/runtime.txt").read_text().strip().split("-")
    assert language == "python" and version in SpecifierSet(PROJECT["requires-python"])
