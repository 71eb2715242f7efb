"""The workbench as a person uses it: in Chromium."""

import csv

import pytest
from browser import chromium, page, press  # noqa: F401

import nlri

# ruff: noqa: F811

DROP = """([name, text]) => {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], name));
  document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
}"""
# No table can read these kanji, so every release doubts them.
NONSENSE = "齾龘靐を見る。齾龘靐を見る。齾龘靐を見る。\n鱻麤爩灪を見る。"


@pytest.fixture
def visit(server, page):
    """Opens a page of the workbench. Whatever its policy blocks, or it asks of others, fails."""
    strange = []
    page.on("console", lambda said: "Security Policy" in said.text and strange.append(said.text))
    page.on("request", lambda asked: asked.url.startswith(server) or strange.append(asked.url))
    yield lambda path="": page.goto(server + path)
    assert not strange


def surfaces(corpus):
    return [word.surface for word in nlri.analyze(corpus)]


def test_from_an_empty_corpus_to_a_downloaded_word_list_with_a_correction(page, visit, samples):
    visit()
    page.get_by_label("Choose files").set_input_files(sorted((samples / "lessons").iterdir())[::-1])
    page.get_by_role("link", name="lesson6.txt").wait_for()
    assert page.locator(".documents a").all_inner_texts() == [f"lesson{n}.txt" for n in range(1, 7)]
    assert page.locator(".uploads span").all_inner_texts() == ["Added"]
    assert page.locator(".uploads b").inner_text() == "6 files"

    page.get_by_role("link", name="Search for a word").click()
    page.get_by_role("searchbox").fill("水蒸気")
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Right context").click()
    page.wait_for_url("**sort=right*")
    assert [right[0] for right in page.locator("td.right").all_inner_texts()] == ["に", "は"]
    page.locator("td.left").first.click()
    marked = page.locator("#context .marked")
    assert marked.locator("rt").inner_text() == "すいじょうき"

    marked.click()
    page.get_by_label("Everywhere").check()
    page.get_by_role("textbox", name="Reading", exact=True).fill("みずけむり")
    page.get_by_text("Places that change: 2").wait_for()
    page.get_by_role("button", name="Save this").click()
    page.get_by_text("Saved 水蒸気. Places: 2").wait_for()
    marked.get_by_text("みずけむり").wait_for()
    assert page.locator("td.reading").all_inner_texts() == ["みずけむり"] * 2

    page.get_by_role("link", name="Word list").click()
    page.get_by_text("Download").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="CSV").click()
    with download.value.path().open(encoding="utf-8-sig") as file:
        [row] = [row for row in csv.DictReader(file) if row["Headword"] == "水蒸気"]
    assert (row["Reading"], row["Count"]) == ("みずけむり", "2")
    assert download.value.suggested_filename == "教科書 1-wordlist.csv"


def test_dropping_replacing_and_removing_ask_before_anything_is_lost(page, visit, corpus):
    visit()
    page.evaluate(DROP, ["a.pdf", "%PDF-1.4"])
    page.locator(".failed").get_by_text("a.pdf:").wait_for()
    page.evaluate(DROP, ["a.txt", "山。"])
    page.get_by_role("link", name="a.txt").wait_for()
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.evaluate(DROP, ["a.txt", "川。"])
    page.wait_for_selector(".uploads li", state="detached")
    assert surfaces(corpus) == ["山", "。"]
    page.on("dialog", lambda dialog: dialog.accept())
    with page.expect_response(lambda response: response.url.endswith("/")):
        page.evaluate(DROP, ["a.txt", "海。"])
    assert surfaces(corpus) == ["海", "。"]
    page.wait_for_function(
        f"document.querySelector('#shelf').dataset.revision == '{corpus._revision()}'"
    )
    page.get_by_role("button", name="Remove").click()
    page.get_by_text("Removed a.txt").wait_for()
    assert surfaces(corpus) == []


def test_a_file_dropped_on_any_page_is_added_and_back_shows_it(page, visit, corpus):
    corpus.add(nlri.Text("山。", "本/a.txt"))
    visit("wordlist")
    page.get_by_role("link", name="Concordance").click()
    page.wait_for_url("**/concordance")
    page.once("dialog", lambda dialog: dialog.accept())
    page.evaluate(DROP, ["a.txt", "海。"])
    page.locator(".uploads").get_by_text("Replaced").wait_for()
    page.go_back()
    page.locator("#rows").get_by_role("link", name="海").wait_for()
    assert [each["document"] for each in corpus.documents()] == ["本/a.txt"]


def test_options_for_reading_hold_for_one_drop(page, visit, corpus):
    visit()
    page.get_by_text("Options for reading").click()
    page.get_by_label("Column", exact=True).fill("答")
    page.evaluate(DROP, ["a.csv", "問,答\n山に登りますか。,はい\n"])
    page.get_by_role("link", name="a.csv").wait_for()
    assert page.get_by_label("Column", exact=True).input_value() == ""
    assert surfaces(corpus) == ["はい"]


def test_a_dropped_folder_brings_its_texts_in_their_order(page, visit, corpus, tmp_path):
    for name in ("10.txt", "9.txt", ".hidden.txt", "図/cover.png", "付録/a.txt"):
        (file := tmp_path / "本" / name).parent.mkdir(exist_ok=True, parents=True)
        file.write_text("山。", "utf-8")
    visit()
    browser = page.context.new_cdp_session(page)
    data = {"items": [], "files": [str(tmp_path / "本")], "dragOperationsMask": 1}
    for step in ("dragEnter", "dragOver", "drop"):
        browser.send("Input.dispatchDragEvent", {"type": step, "x": 300, "y": 200, "data": data})
    page.wait_for_selector(".documents")
    names = [document["document"] for document in corpus.documents()]
    assert names == ["本/9.txt", "本/10.txt", "本/付録/a.txt"]
    assert page.locator(".noted").inner_text() == "本: left out, as not texts: cover.png"
    (empty := tmp_path / "空").mkdir()
    data["files"] = [str(empty)]
    for step in ("dragEnter", "dragOver", "drop"):
        browser.send("Input.dispatchDragEvent", {"type": step, "x": 300, "y": 200, "data": data})
    page.get_by_text("There is no file in the folder").wait_for()


def test_a_folder_can_be_chosen_and_a_page_that_takes_no_file_says_so(
    page, visit, corpus, tmp_path
):
    (tmp_path / "本").mkdir()
    for name in ("1.txt", "~$1.txt"):
        (tmp_path / "本" / name).write_text("山。", "utf-8")
    visit()
    page.get_by_label("Choose a folder").set_input_files(tmp_path / "本")
    page.wait_for_selector(".documents")
    assert [document["document"] for document in corpus.documents()] == ["本/1.txt"]
    visit("start")
    page.evaluate(DROP, ["a.txt", "山。"])
    page.get_by_text("First choose a job").wait_for()


def test_a_wide_table_keeps_its_words_and_headings_in_sight(page, visit, corpus):
    text = "、".join("山川海空森池島谷岩砂星月雨雪風花草木石鳥魚虫犬猫馬牛")
    corpus.add([nlri.Text(text, f"第{n}課の本文.txt") for n in range(15)])
    page.set_viewport_size({"width": 1280, "height": 600})
    visit("wordlist?per=document")
    sheet = page.locator("#rows .sheet")
    assert sheet.evaluate("it => (it.scrollTo(9999, 9999), it.scrollLeft && it.scrollTop)")
    corner = sheet.bounding_box()
    assert page.locator("#rows th").last.bounding_box()["y"] == pytest.approx(corner["y"], abs=2)
    word = page.locator("#rows td:first-child").last.bounding_box()
    assert word["x"] == pytest.approx(corner["x"], abs=2)


def test_any_word_of_a_text_is_reached_and_corrected_by_keyboard(page, visit, corpus):
    corpus.add(nlri.Text("山と川。\n明日は今日になる。"))
    visit("concordance?query=明日")
    page.locator("td.keyword a").focus()
    press(page, "Enter")
    page.wait_for_selector("#context .marked")
    press(page, "ArrowRight", "ArrowRight", "ArrowRight", "Enter")
    other = page.locator("[aria-keyshortcuts='1'] b").inner_text()
    press(page, "1", "Enter")
    page.wait_for_selector("#context .corrected:focus")
    assert [each.reading for each in nlri.analyze(corpus) if each.surface == "今日"] == [other]
    press(page, "Escape")
    assert page.locator("#context").is_hidden()

    visit("text?document=text")
    press(page, "ArrowDown", "ArrowRight", "Enter", "Escape", "Enter", "[", "Enter")
    assert surfaces(corpus)[4] == "明日は"
    press(page, "Escape", "Control+z")
    assert surfaces(corpus)[4] == "明日"


def test_a_lost_server_is_said(page, start, corpus):
    corpus.add(nlri.Text(NONSENSE))
    process, address = start(corpus.path, "--lang", "en")
    page.goto(f"{address}review?pos=noun")
    process.kill()
    process.wait()
    press(page, "Enter")
    page.get_by_text("nlri does not answer").wait_for()


def test_every_page_fits_a_narrow_screen_and_names_its_controls(page, visit, corpus, samples):
    corpus.add(lesson := samples / "lessons/lesson3.txt")
    corpus.add(nlri.Text(NONSENSE))
    page.set_viewport_size({"width": 360, "height": 700})
    for path in (
        *("", "concordance?query=水", "wordlist", "profile", "collocates?query=水", "review"),
        *("start", "lists", "settings", "sheets", "index", "furigana", "keywords", "mark"),
        *("corrections", "check", f"text?document={lesson.as_posix()}"),
    ):
        visit(path)
        assert page.evaluate("document.documentElement.scrollWidth") <= 360, path
        unnamed = "all => all.filter(each => !each.labels.length && !each.ariaLabel).length"
        assert not page.eval_on_selector_all("select, textarea, input:not([type=hidden])", unnamed)
