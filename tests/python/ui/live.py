"""`doldrums ui` in a real browser."""

import contextlib
import json
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

from conftest import BINARY, doldrums_json
from playwright.sync_api import Page

DROP = """files => {
  const transfer = new DataTransfer();
  for (const [name, bytes] of files) {
    transfer.items.add(new File([Uint8Array.from(bytes, (byte) => byte.charCodeAt(0))], name));
  }
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer: transfer, bubbles: true }));
}"""


@contextlib.contextmanager
def serving(*arguments, cwd=None, env=None, binary=BINARY):
    """Gives the address that it prints."""
    command = [binary, "ui", *arguments]
    with subprocess.Popen(
        command, cwd=cwd, env=env or {}, stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield server.stdout.readline().strip()
        finally:
            server.kill()


@contextlib.contextmanager
def opened(browser, folder, *arguments, binary=BINARY, **settings):
    """A script's error, a dialog, or a request to anywhere else fails the test."""
    with (
        serving("--no-open", *arguments, cwd=folder, binary=binary) as address,
        browser.new_context(**settings) as context,
    ):
        page, trouble = context.new_page(), []
        page.set_default_timeout(90_000)
        page.on("pageerror", trouble.append)
        page.on("dialog", trouble.append)
        page.on(
            "console", lambda said: "Content Security" in said.text and trouble.append(said.text)
        )
        own = (address, "data:", "blob:")
        page.on("request", lambda call: call.url.startswith(own) or trouble.append(call.url))
        page.goto(address)
        live = Live(page, folder)
        live.settle()
        yield live
        assert trouble == []


@dataclass
class Live:
    page: Page
    folder: Path

    def settle(self):
        self.page.wait_for_selector("#result[aria-busy=false]", state="attached")

    def number(self, name):
        return self.page.get_by_role("spinbutton", name=name, exact=True)

    def type(self, name, value):
        self.number(name).fill(str(value))
        self.settle()

    def choose(self, name, value):
        self.page.get_by_role("combobox", name=name, exact=True).select_option(value)
        self.settle()

    def add_setting(self, path, key):
        self.page.locator(f'[id="{path} setting"]').select_option(key)
        self.settle()

    def drop(self, *names):
        self.page.evaluate(
            DROP, [[name, (self.folder / name).read_bytes().decode("latin-1")] for name in names]
        )
        self.settle()

    def save(self, button):
        with self.page.expect_download() as download:
            self.page.get_by_role("button", name=button, exact=True).click()
        path = self.folder / download.value.suggested_filename
        download.value.save_as(path)
        return path

    def total(self):
        return float(self.page.inner_text("#total").split()[2])

    def run_command(self, *more):
        """What the page's own command line gives, for the scenario that it saves."""
        self.save("Scenario")
        program, *arguments = shlex.split(self.page.inner_text("#command"))
        assert program == "doldrums"
        return doldrums_json(*arguments, *more, cwd=self.folder)

    def assert_agrees_with_its_command(self):
        expected = self.run_command()
        assert self.total() == float(f"{expected['totalLcoe']:.5g}")
        saved = json.loads(self.save("Result").read_text())
        assert saved | {"solveSeconds": 0} == expected | {"solveSeconds": 0}
        return expected
