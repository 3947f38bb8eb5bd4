"""The manual's links."""

import re

import pytest

from .helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def prose(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"(?m)^#+ (.*)", prose(page))
    return [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_to_one_place(page):
    for path, anchor in re.findall(r"\]\(([\w/.-]*\.(?:md|svg)|)(?:#([\w-]+))?\)", prose(page)):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchors(target).count(anchor) == 1), f"{path}#{anchor}"


def test_the_readme_lists_every_page():
    assert {page.name for page in PAGES[1:]} == set(re.findall(r"docs/([\w-]+\.md)", prose(PAGES[0])))
