"""The three jobs, from the start page to a downloaded file, in Japanese.

With NLRI_TEST_WORKBENCH, they are done in the workbench at that address, such as the Windows zip's.
"""

import os
import re

import docx
import openpyxl
import pytest
from browser import chromium, page  # noqa: F401
from pdf_story import STORY, book, head, number
from typesetting import pdf

# ruff: noqa: F811

ENGLISH = re.compile(r"\b[A-Za-z]+ [a-z]+ [a-z]+\b|(?<!\w)--[a-z]")
BOOK = "# 第1課 山\n山に登る。\n## 練習\n鳥を見る。\n# 第2課 海\n海で鳥を見た。\n"


@pytest.fixture
def begin(page, start, tmp_path, monkeypatch):
    """Opens the start page, and at the end checks all that was shown on the way."""
    monkeypatch.setenv("NLRI_DATA", str(tmp_path / "data"))
    shown = []
    page.expose_function("record", shown.append)
    page.add_init_script(
        "new MutationObserver(() => document.body && record(document.body.innerText))"
        ".observe(document, { childList: true, subtree: true })"
    )
    page.set_default_timeout(60_000)
    page.goto((os.environ.get("NLRI_TEST_WORKBENCH") or start("--lang", "ja")[1]) + "start")
    yield lambda job: page.locator(".job", has_text=job)
    texts = (text.replace(str(tmp_path), "") for text in shown)
    assert shown and not {found for text in texts for found in ENGLISH.findall(text)}


def download(page, name, folder):
    page.locator("#tools").get_by_text("ダウンロード").click()
    with page.expect_download() as started:
        page.get_by_role("link", name=name).click()
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_a_vocabulary_survey(page, begin, tmp_path):
    job = begin("語彙調査")
    job.get_by_role("textbox").fill("物語")
    job.get_by_role("button", name="新しく始める").click()
    page.wait_for_url("**job=survey")
    (story := tmp_path / "話.txt").write_text("齾龘靐を見た。子どもと子供が見る。", "utf-8")
    (picture := tmp_path / "絵.png").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\1\0\0\xff")
    page.get_by_label("ファイルを選ぶ").set_input_files([story, picture])
    page.locator(".uploads .failed").wait_for()
    page.get_by_role("link", name="解析を確認する").click()
    page.wait_for_url("**/review")
    page.get_by_role("textbox", name="読み", exact=True).first.fill("ぬぽ")
    page.keyboard.press("Enter")
    page.locator("#toast").get_by_text("保存しました").wait_for()

    page.get_by_role("link", name="語彙表", exact=True).click()
    path = download(page, "Excel", tmp_path)
    headings, *rows = openpyxl.load_workbook(path).active.values
    found = {row[0]: (row[headings.index("読み")], row[headings.index("度数")]) for row in rows}
    assert (found["齾龘靐"], found["子供"], found["見る"]) == (
        ("ぬぽ", 1),
        ("こども", 2),
        ("みる", 2),
    )
    assert path.name == "物語-wordlist.xlsx"

    page.locator(".brand").click()
    page.wait_for_url("**/start")
    page.get_by_role("button", name="物語").click()
    page.get_by_role("link", name="話.txt").wait_for()


def test_a_textbooks_index(page, begin, tmp_path):
    begin("教科書の索引").get_by_role("button", name="新しく始める").click()
    page.wait_for_url("**job=textbook")
    (lessons := tmp_path / "国語.md").write_text(BOOK, "utf-8")
    page.get_by_label("ファイルを選ぶ").set_input_files(lessons)
    page.get_by_role("link", name="索引を作る").click()
    lines = [each.text for each in docx.Document(download(page, "Word", tmp_path)).paragraphs]
    assert any(re.fullmatch(r"鳥.*とり.*1(, |–)2", line) for line in lines), lines

    page.get_by_role("link", name="語彙表", exact=True).click()
    page.get_by_label("新出語だけ").select_option(label="第2課 海")
    page.get_by_role("button", name="表示").click()
    page.wait_for_url("**new=*")
    words = page.locator("#rows tbody tr td:first-child").all_inner_texts()
    assert "海" in words and "鳥" not in words

    page.get_by_role("link", name="ふりがな").click()
    page.get_by_label("ふりがなを付ける漢字").select_option("1")
    page.get_by_role("button", name="表示").click()
    page.wait_for_url("**grade=1*")
    glossed = page.locator(".handout rt").all_inner_texts()
    assert "とり" in glossed and "やま" not in glossed
    assert "<w:ruby>" in docx.Document(download(page, "Word", tmp_path)).element.xml


def test_a_vertical_pdfs_index_has_its_pages(page, begin, tmp_path):
    begin("教科書の索引").get_by_role("button", name="新しく始める").click()
    page.wait_for_url("**job=textbook")
    (file := tmp_path / "国語 上.pdf").write_bytes(
        pdf(*book(STORY, head, number(5), vertical=True))
    )
    page.get_by_label("ファイルを選ぶ").set_input_files(file)
    page.get_by_role("link", name="索引を作る").click()
    lines = [each.text for each in docx.Document(download(page, "Word", tmp_path)).paragraphs]
    assert any(re.fullmatch(r"港（みなと）\s5", line) for line in lines), lines


def test_a_roster_is_settled_sorted_and_romanised(page, begin, tmp_path):
    table = openpyxl.Workbook()
    for row in ("氏名", "点"), ("山田 花子", 10), ("東 花子", 20), ("伊藤 花子", 30):
        table.active.append(row)
    table.save(roster := tmp_path / "名簿.xlsx")
    begin("ローマ字・並べ替え").get_by_role("link").click()
    page.wait_for_url("**/lists")
    page.get_by_label("ファイルを選ぶ").set_input_files(roster)
    page.wait_for_url("**list=*")
    doubted = page.locator("tr.doubted", has_text="東 花子")
    other = doubted.get_by_role("button").nth(1)
    reading = other.inner_text()
    other.click()
    page.locator("tr.settled").wait_for()
    assert page.get_by_label("東 花子 の読み").input_value() == reading
    page.get_by_label("東 花子 の読み").fill("あずま はなこ")
    page.keyboard.press("Enter")
    page.locator("tbody tr:first-child", has_text="azuma").wait_for()

    rows = list(openpyxl.load_workbook(download(page, "Excel", tmp_path)).active.values)
    assert [row[:3] for row in rows] == [
        ("氏名", "点", "ローマ字"),
        ("東 花子", 20, "azuma hanako"),
        ("伊藤 花子", 30, "itō hanako"),
        ("山田 花子", 10, "yamada hanako"),
    ]


def test_the_samples_need_no_file(page, begin):
    begin("語彙調査").get_by_role("button", name="見本で試す").click()
    page.get_by_role("link", name="lesson6.txt").wait_for()
    for address in page.eval_on_selector_all(".bar nav a", "all => all.map(each => each.href)"):
        assert page.goto(address).ok, address
    page.get_by_role("link", name="用法チェック").click()
    page.get_by_role("textbox").fill("学校を行きました。")
    page.get_by_role("button", name="チェック").click()
    page.locator("#tools").get_by_text("ダウンロード").wait_for()
    page.locator(".brand").click()
    page.wait_for_url("**/start")
    begin("ローマ字・並べ替え").get_by_role("button", name="見本で試す").click()
    page.locator(".entries").wait_for()
