"""Renews the pictures of the docs, by going through the three jobs with the samples.

python scripts/screenshots.py    (it needs the test extra, and Chromium)
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

PICTURES = Path(__file__).resolve().parents[1] / "docs" / "pictures"
# Left to itself, the browser calls its maker's servers.
_QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]
# The folder is this computer's, and not the reader's.
_HIDDEN = "form.row .remark, .colophon"
_ROSTER = "山田 花子\n河野 優子\n東 幸子\n伊藤 健太\n井上 美穂\n中島 翔太\n佐藤 一郎\n"


def shoot(page: Page, name: str) -> None:
    page.wait_for_load_state()
    page.eval_on_selector_all(_HIDDEN, "all => all.forEach(each => each.remove())")
    page.screenshot(path=PICTURES / f"{name}.png")


def go_through(page: Page, address: str) -> None:
    page.goto(address)
    shoot(page, "start")
    page.get_by_role("button", name="見本で試す").first.click()
    page.wait_for_selector(".documents")
    shoot(page, "documents")
    pages = {
        "review": "review",
        "wordlist": "wordlist?pos=content&new=lesson==第３課　水の旅",
        "index": "index",
        "furigana": "furigana?grade=2&where=lesson==第３課　水の旅",
    }
    for name, path in pages.items():
        page.goto(address + path)
        shoot(page, name)
    page.goto(f"{address}concordance?query=水")
    page.locator("td.left").nth(2).click()
    page.wait_for_selector("#context .marked")
    shoot(page, "concordance")
    page.goto(f"{address}lists")
    page.get_by_role("textbox").fill(_ROSTER)
    page.get_by_role("button", name="読みを付ける").click()
    page.wait_for_selector(".entries")
    shoot(page, "lists")


def main() -> None:
    PICTURES.mkdir(exist_ok=True)
    command = [sys.executable, "-m", "nlri", "serve", "--port", "0", "--no-browser", "--lang", "ja"]
    with tempfile.TemporaryDirectory() as data, sync_playwright() as playwright:
        environment = os.environ | {"NLRI_DATA": data}
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, env=environment, text=True
        ) as server:
            try:
                assert server.stdout
                program = shutil.which("chromium-headless-shell") or shutil.which("chromium")
                browser = playwright.chromium.launch(executable_path=program, args=_QUIET)
                page = browser.new_page(viewport={"width": 1200, "height": 720})
                page.set_default_timeout(300_000)
                go_through(page, server.stdout.readline().strip())
            finally:
                server.kill()


if __name__ == "__main__":
    main()
