"""JupyterLab, set up for the course.

The JSON files in this folder are Jupyter configuration, shared by `mm1kit lab` and Binder: they
save widgets as stills, open Markdown pages rendered, and wrap long lines of code.
"""

import os
import secrets
import sysconfig
from pathlib import Path
from urllib.parse import quote

from jupyter_client.kernelspec import KernelSpecManager
from traitlets import default

from mm1kit.jupyter.recent import WORKSPACES

_TRAIT_OF_FLAG = {"notebook_dir": "root_dir"}


class ThisPython(KernelSpecManager):
    """Offers one kernel, the running Python: another `python3` may well lack mm1kit."""

    @default("kernel_dirs")
    def _kernel_dirs_default(self) -> list[str]:
        return []


def serve(folder: Path, notebook: str, jupyter_arguments: list[str]) -> None:
    """Run JupyterLab on `folder`, open at `notebook`, until it is shut down."""
    _put_first("JUPYTER_CONFIG_PATH", str(Path(__file__).parent))
    _put_first("PATH", sysconfig.get_path("scripts"))  # for `!pip` and `!mm1kit` in a cell
    from jupyterlab.labapp import LabApp

    # As arguments, these outrank a configuration file that opens the server to the network.
    options = {
        "ServerApp.ip": "127.0.0.1",
        "IdentityProvider.token": os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(24),
        "ServerApp.allow_root": "True",
        "ServerApp.root_dir": str(folder),
        "ServerApp.kernel_spec_manager_class": f"{__name__}.{ThisPython.__name__}",
        "LabApp.default_url": f"/lab/tree/{quote(notebook)}",
    }
    if os.access(folder, os.W_OK):  # by default, all folders share one record of open tabs
        options["LabApp.workspaces_dir"] = str(folder / WORKSPACES)
    given = {_trait(argument) for argument in jupyter_arguments if argument.startswith("-")}
    ours = [f"--{name}={value}" for name, value in options.items() if _trait(name) not in given]
    server = LabApp.initialize_server(argv=[*ours, *jupyter_arguments])
    server.identity_provider.token_generated = "token" not in given  # print it in the link
    server.start()


def _put_first(variable: str, folder: str) -> None:
    os.environ[variable] = os.pathsep.join(filter(None, [folder, os.environ.get(variable)]))


def _trait(option: str) -> str:
    """The setting that an option changes: `ip` for both `--ip` and `--ServerApp.ip=...`."""
    name = option.partition("=")[0].lstrip("-").rpartition(".")[2].replace("-", "_")
    return _TRAIT_OF_FLAG.get(name, name)
