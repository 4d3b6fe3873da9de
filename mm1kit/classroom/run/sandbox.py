"""What a student's code can see: its files, its environment variables and no network."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[2]
_SYSTEM = ["/usr", "/bin", "/sbin", "/lib", "/lib32", "/lib64", "/nix/store"]
_SETTINGS = ["/etc/ld.so.cache", "/etc/alternatives", "/etc/fonts", "/etc/localtime"]
_ISOLATION = ["--unshare-all", "--die-with-parent", "--new-session", "--cap-drop", "ALL"]
_USUAL_IMPORTS = [
    *("mm1kit.classroom.run.inside", "ipykernel.kernelapp", "numpy.random"),
    *("matplotlib.pyplot", "scipy.stats", "pandas", "sympy"),
]
_TRIAL = "import importlib.util, mm1kit; assert importlib.util.find_spec('ipykernel')"
MARKER = "MM1KIT_SCRATCH"  # in the environment of every process that a kernel starts


class Sandbox:
    """Bubblewrap, where it works. If it does not, `error` says why and commands run as usual."""

    def __init__(self, private: Iterable[Path]) -> None:
        self._program = shutil.which("bwrap") or ""
        self._mounts, self._covers = _mounts([*private, Path.home(), Path(tempfile.gettempdir())])
        self.error = ""
        self.error = self._try() if self._program else "bubblewrap (bwrap) is not installed"

    @property
    def warning(self) -> str:
        """What the instructor must be told if there is no sandbox, or else ""."""
        return self.error and (
            f"Warning: no sandbox, because {self.error}. Students' code can use the network, and "
            "can read and change your files, including the key. For a sandbox, mark on Linux with "
            "bubblewrap installed."
        )

    def wrap(self, command: list[str], scratch: Path) -> list[str]:
        """Return `command`, confined to Python, mm1kit and `scratch`, with no network."""
        if self.error:
            return command
        own, temporary = str(scratch), str(scratch / "tmp")
        return [
            *(self._program, *_ISOLATION, "--proc", "/proc", "--dev", "/dev"),
            *("--bind", temporary, "/tmp", "--bind", temporary, "/dev/shm"),
            *self._mounts,
            *("--bind", own, own),
            *(word for path in [*self._covers, "/dev", "/"] for word in ("--remount-ro", path)),
            *("--chdir", str(scratch / "work"), "--", *command),
        ]

    def _try(self) -> str:
        with tempfile.TemporaryDirectory() as name:
            scratch = prepare_scratch(Path(name))
            command = self.wrap([str(python()), "-c", _TRIAL], scratch)
            try:
                trial = subprocess.run(
                    command, env=environment(scratch), capture_output=True, timeout=60
                )
            except (OSError, subprocess.TimeoutExpired) as error:
                return f"bubblewrap does not work here ({error})"
        said = trial.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        return f"bubblewrap does not work here ({said})" if trial.returncode else ""


def python() -> Path:
    """Return the interpreter by a path with no "..", which could pass through a hidden folder."""
    return Path(sys.executable).parent.resolve() / Path(sys.executable).name


def warm_up() -> None:
    """Have Python cache any bytecode that it lacks, which it cannot do in the sandbox."""
    specs = filter(None, map(find_spec, _USUAL_IMPORTS))
    if cold := [spec.name for spec in specs if spec.cached and not os.path.exists(spec.cached)]:
        with tempfile.TemporaryDirectory() as name:
            command = [str(python()), "-P", "-c", f"import {', '.join(cold)}"]
            subprocess.run(
                command, env=environment(prepare_scratch(Path(name))), capture_output=True
            )


def prepare_scratch(scratch: Path) -> Path:
    """Make the folders that a kernel needs, and return `scratch`."""
    for name in ("work", "tmp", "matplotlib"):
        (scratch / name).mkdir()
    return scratch


def environment(scratch: Path) -> dict[str, str]:
    """Return the variables that Python needs, and none of the instructor's."""
    places = dict.fromkeys(["HOME", "USERPROFILE", MARKER], str(scratch))
    places |= dict.fromkeys(["TMPDIR", "TEMP", "TMP"], str(scratch / "tmp"))
    threads = ["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"]
    return {
        **places,
        **dict.fromkeys(threads, "1"),
        **{name: os.environ[name] for name in ["SYSTEMROOT"] if name in os.environ},
        "PATH": os.pathsep.join([str(python().parent), os.defpath]),
        "PYTHONPATH": os.pathsep.join(map(str, [_PACKAGE.parent, *site_packages()])),
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
        "MPLBACKEND": "agg",
        "MPLCONFIGDIR": str(scratch / "matplotlib"),
        "PIP_NO_INDEX": "1",  # so that `%pip install` fails at once
    }


def site_packages() -> list[Path]:
    """Return the folders of installed packages, all of which a student may import."""
    return [Path(it).resolve() for it in sys.path if re.search("(site|dist)-packages$", it)]


def _mounts(private: list[Path]) -> tuple[list[str], list[str]]:
    """Return options that show the system and Python, and the private folders that they cover."""
    program = python()
    prefixes = [Path(sys.prefix).resolve(), Path(sys.base_prefix), program.resolve().parents[1]]
    if program.is_symlink():  # its next link may be in yet another folder
        prefixes.append(program.parent.joinpath(os.readlink(program)).parents[1])
    own = [it / part for it in prefixes for part in ("bin", "lib", "lib64", "pyvenv.cfg")]
    needed = [*map(Path, _SYSTEM + _SETTINGS), *own, *site_packages(), _PACKAGE]
    shown = {Path(os.path.normpath(path)) for path in needed if path.exists()}
    steps = {path: ["--ro-bind", str(path), str(path)] for path in shown}
    for secret in {path.resolve() for path in private if path.exists()}:
        for folder in shown:
            if folder.resolve() in secret.parents:
                place = folder / secret.relative_to(folder.resolve())
                cover = ["--tmpfs"] if secret.is_dir() else ["--ro-bind", os.devnull]
                steps.setdefault(place, [*cover, str(place)])
    ordered = sorted(steps, key=lambda path: (len(path.parts), path))
    covers = [str(path) for path in ordered if steps[path][0] == "--tmpfs"]
    return [word for path in ordered for word in steps[path]], covers
