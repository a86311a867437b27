"""The manual's commands and snippets run, its links lead somewhere, and its tables are current."""

import re
import shlex
import shutil
import tomllib
from pathlib import Path

import swpp_qt
from swpp_qt.cli.main import app
from tests.generators import make_settings_page

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def text_of(page):
    return page.read_text(encoding="utf-8")


def blocks(language, pages=PAGES):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    return [block for page in pages for block in pattern.findall(text_of(page))]


def test_commands_and_snippets_run(swpp, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    # The page of commands comes first, as it fetches the examples that the others use.
    pages = sorted(PAGES, key=lambda page: page.name != "commands.md")
    lines = [line for block in blocks("sh", pages) for line in block.splitlines()]
    commands = [shlex.split(line, comments=True) for line in lines if line.startswith("swpp ")]
    assert len(commands) > 5
    for command in dict.fromkeys(map(tuple, commands)):
        status, _, error = swpp(*command[1:])
        assert status == 0, (command, error)
    shutil.copytree("school-a", ".", dirs_exist_ok=True)
    snippets = blocks("python")
    assert len(snippets) > 5
    for snippet in snippets:
        exec(snippet, {})


def test_settings_snippets_are_accepted():
    snippets = blocks("toml", [page for page in PAGES if page.name != "own-codes.md"])
    assert snippets
    for snippet in snippets:
        assert swpp_qt.Settings.checked(tomllib.loads(snippet)) != swpp_qt.Settings()


def test_the_settings_tables_are_current():
    assert text_of(make_settings_page.PAGE) == make_settings_page.page()


def test_every_public_name_and_command_is_described():
    assert all(name in text_of(ROOT / "docs/python.md") for name in swpp_qt.__all__)
    names = [each.name or each.callback.__name__ for each in app.registered_commands]
    assert all(f"`swpp {name} " in text_of(ROOT / "docs/commands.md") for name in names)


def test_links_lead_to_pages_and_headings():
    for page in PAGES:
        for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page)):
            linked = page.parent / target if target else page
            assert linked.exists(), (page.name, target)
            if anchor:
                headings = re.findall(r"^#+ (.*)", text_of(linked).lower(), re.MULTILINE)
                slugs = [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]
                assert anchor in slugs, (page.name, target, anchor)
