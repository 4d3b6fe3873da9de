import ast
import subprocess
import sys
from pathlib import Path

import pytest

import mm1kit

PACKAGE = Path(mm1kit.__file__).parent
# A part may import from its own line, but only itself, and from any line above.
LAYERS = [
    ["support", "stills"],
    ["distributions", "estimate", "jupyter"],
    ["models", "trace"],
    ["simulation", "logs", "comparison"],
    ["plots"],
    ["widgets", "exercises"],
    ["classroom"],
    ["commands"],
    ["cli"],
    ["__main__", "__init__"],
]
DEPTH = {part: depth for depth, layer in enumerate(LAYERS) for part in layer}
# A report shows its figures when a notebook displays it, and loads the drawing only then.
ON_DISPLAY = {("logs", "mm1kit.plots.fit")}


def imported(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            whole = node.module == "mm1kit"
            yield from [f"mm1kit.{alias.name}" for alias in node.names] if whole else [node.module]


def test_imports_run_one_way():
    for path in PACKAGE.rglob("*.py"):
        part = path.relative_to(PACKAGE).parts[0].removesuffix(".py")
        for module in imported(path):
            if module.startswith("mm1kit.") and (part, module) not in ON_DISPLAY:
                other = module.split(".")[1]
                assert other == part or DEPTH[other] < DEPTH[part], f"{path} imports {module}"


@pytest.mark.parametrize(
    "code", ["import mm1kit", "from mm1kit import MM1, simulate; simulate(MM1(1, 2), 999).W"]
)
def test_heavy_libraries_load_on_first_use(code):
    script = f"{code}; import sys; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"scipy", "pandas", "sympy", "matplotlib", "ipywidgets"} & set(loaded)


def test_every_public_name_loads():
    assert all(getattr(mm1kit, name) for name in mm1kit.__all__)
    with pytest.raises(AttributeError, match="no attribute 'MM2'"):
        _ = mm1kit.MM2
