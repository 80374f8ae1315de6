"""The examples of docs/python.md print what the page shows."""

import doctest
import re

from support import SOURCE, run


def test_the_page_is_true(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run("stallings", "run", "index", "--relators", "aa,bbb", "--max-index", "7")
    page = (SOURCE / "docs/python.md").read_text(encoding="utf-8")
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", page, re.DOTALL))
    test = doctest.DocTestParser().get_doctest(examples, {}, "python.md", None, 0)
    failed, attempted = doctest.DocTestRunner().run(test)
    assert attempted > 10 and not failed
