"""Start `airentry app` as a user does, and drive its page in Chromium."""

import contextlib
import os
import shutil
import subprocess
import sys

import pytest

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@contextlib.contextmanager
def server():
    """The page's address."""
    command = [sys.executable, "-m", "airentry", "app", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            yield process.stdout.readline().strip()
        finally:
            process.terminate()


@contextlib.contextmanager
def browser():
    program = os.environ.get("AIRENTRY_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    if not program:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=QUIET)


class Visit:
    """One window on the page. It keeps whatever the browser complained of, and every address that was asked for."""

    def __init__(self, chromium, address, width=1400, height=900):
        context = chromium.new_context(viewport={"width": width, "height": height})
        context.grant_permissions(["clipboard-read", "clipboard-write"])
        self.page, self.complaints, self.requests = context.new_page(), [], []
        self.page.set_default_timeout(60_000)
        self.page.on("pageerror", lambda error: self.complaints.append(str(error)))
        self.page.on("console", lambda message: message.type == "error" and self.complaints.append(message.text))
        self.page.on("request", lambda request: self.requests.append(request.url))
        self.page.goto(address)
        self.page.wait_for_selector("body[data-ready]")

    def settle(self):
        self.page.wait_for_selector("#panel[aria-busy=false]", state="attached")

    @contextlib.contextmanager
    def new_data(self):
        with self.page.expect_request("**/start/reading"):
            yield
        self.settle()

    def open(self, *paths):
        with self.new_data():
            self.page.set_input_files("#files", paths)

    def example(self, title):
        self.page.get_by_role("button", name="Examples").click()
        with self.new_data():
            self.page.get_by_role("button", name=title).click()

    def choose(self, label, option):
        self.page.get_by_label(label, exact=True).select_option(label=option)
        self.settle()

    def type(self, label, text):
        self.page.get_by_label(label, exact=True).fill(text)
        self.page.keyboard.press("Enter")
        self.settle()

    def click(self, name, role="button"):
        self.page.get_by_role(role, name=name).first.click()
        self.settle()

    def unfold(self, summary):
        if not (fold := self.page.locator("summary", has_text=summary)).evaluate("own => own.parentNode.open"):
            fold.click()

    def entered(self, label):
        return self.page.get_by_label(label, exact=True).input_value()

    @property
    def value(self):
        """The air-entry value on show."""
        return float(self.text(".answer strong").split()[0])

    def download(self, name, folder, role="button"):
        if not self.page.get_by_role(role, name=name).count():
            self.unfold("Other files")
        with self.page.expect_download() as started:
            self.page.get_by_role(role, name=name).click()
        path = folder / started.value.suggested_filename
        started.value.save_as(path)
        return path

    def text(self, selector="body"):
        return self.page.locator(selector).inner_text()

    def screenshot(self, path, whole=True):
        self.page.screenshot(path=path, full_page=whole)
