"""The examples in the docstrings and in the manual run."""

import doctest
import importlib
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import dpartition

ROOT = Path(__file__).parents[2]


def test_docstrings():
    names = [f"dpartition.{module.name}" for module in pkgutil.iter_modules(dpartition.__path__)]
    results = [doctest.testmod(importlib.import_module(name)) for name in ["dpartition", *names]]
    assert sum(result.attempted for result in results) > 20
    assert not any(result.failed for result in results)


@pytest.mark.parametrize(
    "page", ["README.md", "docs/partitions/mathematics.md", "docs/programs/python.md"]
)
def test_sessions(page):
    blocks = re.findall(r"(?s)```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"))
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    result = doctest.DocTestRunner().run(examples)
    assert result.attempted > 0 and result.failed == 0


@pytest.mark.parametrize(
    ("script", "page"),
    [
        ("best_partition.py", "guide.md"),
        ("bayesian_clusters.py", "partitions/values.md"),
        ("shards_with_dask.py", "programs/python.md"),
    ],
)
def test_scripts(script, page):
    path = ROOT / "examples" / script
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    printed = subprocess.run([sys.executable, path], capture_output=True, text=True, check=True)
    assert f"```python\n{path.read_text()}```" in text
    assert f"$ python3 {script}\n{printed.stdout}```" in text
