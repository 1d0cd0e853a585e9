"""The manual's links and paths lead somewhere, and nothing that a user can type is left out of it."""

import re
from urllib.parse import unquote

import pytest
from kentledge.app.cli import cli
from kentledge.model.catalogue import HEADINGS
from manual import FENCE, PAGES, ROOT, blocks, prose
from random_schemes import every_key
from typer.main import get_command


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    for target in re.findall(r"\]\(([^)\s]+)\)", re.sub("`[^`]*`", "", prose(page))):
        if "://" not in target:
            name, _, anchor = unquote(target).partition("#")
            yield ((ROOT / page).parent / name if name else ROOT / page).resolve(), anchor


@pytest.mark.parametrize("page", PAGES)
def test_links_and_source_paths_lead_somewhere(page):
    broken = [
        f"{path.name}#{anchor}"
        for path, anchor in links(page)
        if not path.exists() or (anchor and anchor not in anchors(path.relative_to(ROOT.resolve()).as_posix()))
    ]
    folders = "app|model|solver|render|resources|installers|tests|docs|\\.ci|\\.github"
    paths = re.findall(rf"(?<![\w/.-])(?:{folders})/[\w/.-]*\w(?![\w*/])", PAGES[page])
    broken += [path for path in paths if not (ROOT / path).exists()]
    assert not broken, " ".join(broken)


def test_the_readme_leads_to_every_page():
    linked = {path for path, _ in links("README.md")}
    assert [page for page in PAGES if page != "README.md" and (ROOT / page).resolve() not in linked] == []


def test_every_block_says_its_language_so_that_none_escapes_being_run():
    known = {"sh", "python", "toml", "json", "csv", "text"}
    assert [(page, name) for page in PAGES for name, _ in FENCE.findall(PAGES[page]) if name not in known] == []


def words_in_code(page):
    return set(re.findall(r"[\w-]+", " ".join([*re.findall(r"`([^`]+)`", prose(page)), *blocks(page, "toml")])))


def test_every_key_is_on_a_page_about_its_table():
    words = {page: words_in_code(page) for page in PAGES}
    keys = [path for path, _, _ in every_key()]
    keys += [(family, name) for family, item in HEADINGS.items() for name in item.model_fields if name != "code"]
    missing = [path for path in keys if not any({path[0], path[-1]} <= each for each in words.values())]
    assert not missing, " ".join(".".join(path) for path in missing)


def test_every_command_and_option_is_on_the_command_lines_page():
    sections = re.split(r"^## ", PAGES["docs/command-line.md"], flags=re.MULTILINE)
    missing = []
    for name, command in get_command(cli).commands.items():
        own = " ".join(section for section in sections if re.search(rf"\b{name}\b", section.partition("\n")[0]))
        options = [option for parameter in command.params for option in parameter.opts if option.startswith("--")]
        missing += [(name, word) for word in (name, *options) if not re.search(rf"{word}(?![\w-])", own)]
    assert missing == []
