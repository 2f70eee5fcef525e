"""The manual's examples run, and its links lead somewhere."""

import re
import shlex
import shutil
from pathlib import Path

import pytest

from solver import cli, load_day

ROOT = Path(__file__).parents[1]
PAGES = [*sorted(ROOT.glob("*.md")), *sorted((ROOT / "docs").glob("*.md"))]


def examples(page):
    text = page.read_text(encoding="utf-8")
    return re.findall(r"^```(console|python|yaml)\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda p: p.name)
def test_examples_run(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "instances", tmp_path / "instances")
    monkeypatch.chdir(tmp_path)
    for language, text in examples(page):
        if language == "python":
            exec(compile(text, page.name, "exec"), {})
        elif language == "console":
            commands = re.findall(r"^\$ voltplan (.*)", text, re.MULTILINE)
            assert commands
            for command in commands:
                status = cli.main(shlex.split(command), open_window=None)
                assert status == 0, (command, capsys.readouterr().err)
        elif text.startswith("format: "):
            Path("example.yaml").write_text(text, encoding="utf-8")
            assert load_day("example.yaml").vehicles


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    links = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
