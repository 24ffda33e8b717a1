from importlib import import_module
from pathlib import Path

import pytest

from xlthermal.cad import child


@pytest.fixture
def kernel_here(monkeypatch, tmp_path_factory):
    """Runs the kernel in the tests' process, to save starting a Python for each question. IFC is still read apart."""
    in_a_child = child._ask

    def ask(module, question, content):
        if module == "ifc":
            return in_a_child(module, question, content)
        Path(child.MODEL).write_bytes(content)
        return import_module("xlthermal.cad.kernel.main").answer(question)

    monkeypatch.chdir(tmp_path_factory.mktemp("kernel"))
    monkeypatch.setattr(child, "_ask", ask)
