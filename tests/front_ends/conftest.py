"""A browser on the page. Each test leaves a screenshot in build/screenshots."""

import shlex

import pytest

from ..conftest import ROOT
from ..support import pages


@pytest.fixture(scope="module")
def stage():
    with pages.browser() as chromium, pages.server() as address:
        yield chromium, address


@pytest.fixture
def visit(stage, request):
    visit = pages.Visit(*stage)
    yield visit
    visit.screenshot(ROOT / "build" / "screenshots" / f"{request.node.name}.png")
    visit.page.context.close()
    assert visit.complaints == []
    assert [url for url in visit.requests if not url.startswith((stage[1], "data:", "blob:"))] == []


@pytest.fixture
def repeat(visit, run, tmp_path, monkeypatch):
    """Copy the command and run it, in the folder to which things are downloaded."""
    monkeypatch.chdir(tmp_path)

    def last_outcome(*more):
        visit.unfold("Other files")
        visit.click("Copy the command")
        lines = visit.page.evaluate("navigator.clipboard.readText()").splitlines()
        return [run(*shlex.split(line)[1:], *more) for line in lines][-1]

    return last_outcome
