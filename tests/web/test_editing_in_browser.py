"""Correcting as a person does it: in Chromium, against the workbench's own server."""

from urllib.parse import urlencode

import pytest
from browser import chromium, page, press  # noqa: F401

import nlri

# ruff: noqa: F811

# No table can read these kanji, so every release doubts them.
ODD = "齾龘靐を見る。齾龘靐を見る。齾龘靐を見る。\n鱻麤爩灪を見る。"


@pytest.fixture
def visit(server, page):
    blocked = []
    page.on("console", lambda said: "Security Policy" in said.text and blocked.append(said.text))

    def visit(path, tab=page, **options):
        tab.goto(f"{server}{path}?{urlencode(options)}")
        return tab

    yield visit
    assert not blocked


def shown(page):
    return page.locator("#card").get_attribute("aria-label").partition("（")[0]


def reading(page):
    return page.locator("#card [name=reading]")


def values(corpus, surface, field="reading"):
    return [getattr(word, field) for word in nlri.analyze(corpus) if word.surface == surface]


def test_the_review_is_worked_by_keyboard_alone(page, visit, corpus):
    corpus.add(nlri.Text(ODD))
    visit("review", pos="noun")
    assert page.get_by_label("The 3 like cases").is_checked()
    press(page, "ArrowRight")
    assert shown(page) == "鱻麤爩灪"
    press(page, "/", "ArrowRight", " ")
    page.get_by_text("are guesses").wait_for()
    press(page, "Enter")
    # The new words are shown at once, and are in doubt until then.
    assert (shown(page), corpus.documents()[0]["corrected"]) == ("鱻麤", 0)
    press(page, "Enter")
    assert shown(page) == "爩灪"
    press(page, "Control+z")
    assert shown(page) == "鱻麤"
    press(page, "Control+z")
    assert shown(page) == "鱻麤爩灪"
    press(page, "Control+y", "Control+y", "ArrowLeft", "ArrowRight")
    made = [(each["kind"], each["surface"]) for each in corpus.corrections()]
    assert made == [("recut", "鱻麤|爩灪"), ("confirm", "鱻麤")]


def test_nothing_that_is_typed_is_lost(page, visit, corpus):
    corpus.add(nlri.Text(ODD))
    visit("review", pos="noun")
    reading(page).fill("ぬぽ")
    page.locator(".submit").click()
    page.get_by_text("Saved 齾龘靐. Places: 3").wait_for()

    page.keyboard.type("kuukisejb")
    assert reading(page).input_value() == "kuukisejb"
    press(page, "Enter")
    page.locator("#toast").get_by_text("must be in kana").wait_for()
    assert len(corpus.corrections()) == 1

    reading(page).fill("ぺらを")
    questions = []
    page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.dismiss()))
    page.locator("#undo").click()
    press(page, "Escape")
    assert len(questions) == 2 and reading(page).input_value() == "ぺらを"
    page.get_by_role("button", name="Join with the next word").click()
    press(page, "Enter")
    assert values(corpus, "齾龘靐") + values(corpus, "鱻麤爩灪を") == ["ぬぽ"] * 3 + ["ぺらを"]


def test_only_a_real_conflict_with_another_tab_is_refused(page, visit, corpus):
    corpus.add([nlri.Text(ODD), nlri.Text("水を飲む。", "other")])
    visit("review", pos="noun")
    reading(page).fill("ぬぽ")
    other = visit("word", page.context.new_page(), document="other", at=0)
    press(other, "Enter")
    press(page, "Enter")
    assert values(corpus, "齾龘靐") == ["ぬぽ"] * 3

    reading(page).fill("ぺら")
    visit("review", other, pos="noun")
    reading(other).fill("ぞぞ")
    press(other, "Enter")
    press(page, "Enter")
    # On a slow machine the preview says it too.
    page.get_by_text("is now 鱻麤爩灪 (ぞぞ").first.wait_for()
    assert (shown(page), reading(page).input_value()) == ("鱻麤爩灪", "ぺら")
    press(page, "Enter")
    assert values(corpus, "鱻麤爩灪") == ["ぺら"]


def test_the_reach_of_everywhere_is_shown_before_it_is_saved(page, visit, corpus):
    corpus.add(nlri.Text("市場を見る。\n" * 3 + "市場を見るのだ。"))
    visit("text", document="text")
    for index, typed in [(3, "あ"), (0, "いちにわ")]:
        page.locator(".passage .token", has_text="市場").nth(index).click()
        reading(page).fill(typed)
        press(page, "Enter")
    page.locator(".passage .token").first.click()
    page.get_by_label("Everywhere").check()
    page.get_by_text("Places reached: 3. Places that change: 2.").wait_for()
    assert "のだ" in page.locator(".effect table").last.inner_text()
    assert values(corpus, "市場").count("いちにわ") == 1
    press(page, "Enter")
    page.locator("#toast").get_by_text("line 4: 市場 stays あ").wait_for()
    assert values(corpus, "市場") == ["いちにわ"] * 3 + ["あ"]


def test_rows_are_joined_and_parted_and_that_is_taken_back(page, visit, corpus):
    corpus.add(nlri.Text("友人と友達が来た。友人は話す。友人に会う。"))
    visit("wordlist")
    page.get_by_role("row", name="友人").get_by_role("link", name="Correct").click()
    page.get_by_label("Tick this line").nth(1).check()
    page.get_by_label("Headword", exact=True).fill("知人")
    page.get_by_text("Places reached: 1.").wait_for()
    page.locator(".submit").click()
    page.get_by_text("Words: 2").wait_for()
    page.get_by_label("Headword", exact=True).fill("友達")
    page.get_by_text("Places reached: 2.").wait_for()
    page.locator(".submit").click()
    page.get_by_text("Words: 3").wait_for()
    assert values(corpus, "友人", "headword") == ["友達", "知人", "友達"]

    visit("corrections")
    first = page.locator("#correction-1")
    assert all(part in first.inner_text() for part in ("友人は話す", "ゆうじん", "知人", "line 1"))
    assert first.locator("time").count() == 1
    first.get_by_role("button", name="Withdraw").click()
    first.get_by_role("button", name="Restore").wait_for()
    assert values(corpus, "友人", "headword") == ["友達"] * 3
    first.get_by_role("button", name="Restore").click()
    first.get_by_role("button", name="Withdraw").wait_for()
    assert values(corpus, "友人", "headword") == ["友達", "知人", "友達"]
