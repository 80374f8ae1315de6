"""The examples of docs/python.md print what the page shows."""

import doctest
import re

import pytest

from support import SOURCE, python, run


def test_the_page_is_true(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("stallings", "run", "index", "--relators", "aa,bbb", "--max-index", "7")
    page = (SOURCE / "docs/python.md").read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 10 and not failed


AFTER_THE_NOTEBOOK = """
assert N.homology().elementary_divisors() == best.homology == H.homology() and best.betti > 0
assert abs(N.volume() - best.volume) < 1e-6
stallings.run("index", max_index=12, up_to_conjugacy=True, count_only=True, workers=1);
"""


@pytest.mark.long
def test_the_notebook_runs_and_a_long_job_shows_a_bar(tmp_path):
    import nbclient
    import nbformat

    notebook = nbformat.read(SOURCE / "docs/census.ipynb", as_version=4)
    notebook.cells.append(nbformat.v4.new_code_cell(AFTER_THE_NOTEBOOK))
    nbclient.execute(notebook, cwd=str(tmp_path), timeout=600)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    shown = {kind for output in outputs for kind in output.get("data", {})}
    assert shown >= {"text/html", "image/png", "image/svg+xml"}
    assert "\r[#" in "".join(output.text for output in notebook.cells[-1].outputs)


@pytest.mark.long
def test_the_recipe_for_torsion_draws_its_plot(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")
    page = (SOURCE / "docs/homology.md").read_text(encoding="utf-8")
    (recipe,) = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
    python(recipe)
    assert "<svg" in (tmp_path / "torsion.svg").read_text(encoding="utf-8")
