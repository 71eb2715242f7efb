"""Aozora notation, wrapped lines, headings and pages."""

import textwrap

import pytest
from saved import documents, field_at, lines, rubies

import nlri
from nlri._script.normalize import normalize

RULE = "-" * 55
AOZORA = f"""春の朝
副題
山川一郎
海野花子訳

{RULE}
【テキスト中に現れる記号について】

《》：ルビ
（例）朝《あさ》
{RULE}

{{}}

底本：「作品集」架空書房
入力：某
青空文庫作成ファイル：
"""
PROSE = (
    "駅を出ると、細い道が山の方へ続いていた。わたしは地図を広げて、図書館の場所を確かめた。"
    "約束の時間までは、まだ三十分ほどあった。"
)


def read(text, **settings):
    return documents(nlri.Text(text), **settings)[0]


def joined(text, **settings):
    document = read(text, **settings)
    return normalize(document.text, document.soft_breaks).text.split("\n")


@pytest.mark.parametrize("frame", ["{}", AOZORA], ids=["alone", "in a file"])
@pytest.mark.parametrize(
    ("line", "text"),
    [
        ("青い｜朝顔《あさがお》が咲《さ》いた。", "青い朝顔が咲いた。"),
        ("［＃２字下げ］春が来た［＃「来た」に傍点］。", "春が来た。"),
        ("※［＃「てへん＋劣」、第3水準1-84-77］ぎ取る", "挘ぎ取る"),
        ("※［＃「口＋世」、U+546D、12-3］", "呭"),
        ("※［＃米印、1-2-8］｜注意《ちゅうい》", "※注意"),
        ("※［＃「木＋無」、5-上-2］［＃「※［＃「木＋無」、5-上-2］」に傍点］の木", "〓の木"),
        ("いろ／＼な", "いろいろな"),
        ("さま／″＼の", "さまざまの"),
        ("※［＃「人がしら／十」、第4水準2-1-26］", "仐"),
        ("※［＃始め二重山括弧、1-1-52］あ※［＃終わり二重山括弧、1-1-53］", "《あ》"),
        ("※［＃小書き平仮名ん、183-7］※［＃偽、U+D800］※［＃偽、1-99-1］", "ん〓〓"),
        ("〔cafe'〕と〔注〕と〔note〕［＃注］", "caféと〔注〕と〔note〕"),
        ("［＃割り注］甲［＃改行］乙［＃割り注終わり］", "甲 乙"),
        ("甲｜乙と［＃閉じない［＃注］", "甲｜乙と［＃閉じない"),
    ],
)
def test_notation(frame, line, text):
    assert lines(read(frame.format(line))) == [text]


def test_header_and_colophon_become_metadata_and_keep_the_line_numbers():
    document = read(AOZORA.format("本文。"))
    assert document.outline.metadata == {"title": "春の朝", "author": "山川一郎"}
    assert document.text.split("\n").index("本文。") == AOZORA.split("\n").index("{}")


def test_a_work_without_a_legend_loses_its_header_too():
    document = read("題\n著者\n\n本文。\n\n底本：「本」\n青空文庫作成ファイル：\n")
    assert lines(document) == ["本文。"]


def test_ruby_finds_its_base():
    line = (
        "一｜袋《ふくろ》の三ヶ月《さんかげつ》と日々《にち／＼》、※［＃偽］子《こ》や"
        "ＡＢ《エービー》、｜赤い花《あかいはな》、天《てん》地《ち》、愛《love》"
    )
    document = read(AOZORA.format(line))
    assert lines(document) == ["一袋の三ヶ月と日々、〓子やＡＢ、赤い花、天地、愛"]
    assert rubies(document) == [
        ("袋", "ふくろ"),
        ("三ヶ月", "さんかげつ"),
        ("日々", "にちにち"),
        ("〓子", "こ"),
        ("ＡＢ", "えーびー"),
        ("赤い花", "あかいはな"),
        ("天", "てん"),
        ("地", "ち"),
    ]


def test_bare_ruby_is_known_by_its_readings():
    assert rubies(read("漢字《かんじ》を読《よ》む。")) == [("漢字", "かんじ"), ("読", "よ")]


@pytest.mark.parametrize(
    "text",
    [
        "絵画《モナリザ》と《最後の晩餐》。",
        "曲の名は《さくら》だ。",
        "底本：岩波文庫を使った。\n甲｜乙\n----------\n＼(^o^)／",
    ],
)
@pytest.mark.filterwarnings("error")
def test_brackets_alone_are_not_notation(text):
    assert read(text).text == text


def test_what_may_be_ruby_or_a_title_is_kept_with_a_word():
    with pytest.warns(nlri.NlriWarning, match="write ｜作品《ひまわり》"):
        assert read("作品《ひまわり》を見た。").text == "作品《ひまわり》を見た。"


@pytest.mark.parametrize(
    ("heading", "section"),
    [
        ("［＃５字下げ］一　朝《あさ》［＃「一　朝」は中見出し］", "一　朝"),
        ("［＃大見出し］上の巻［＃大見出し終わり］", "上の巻"),
        ("［＃ここから小見出し］\n甲\n乙\n［＃ここで小見出し終わり］", "甲 乙"),
        ("第３課　水の旅", "第３課　水の旅"),
        ("だい１か　たね", "だい１か　たね"),
        ("Lesson 2 家族", "Lesson 2 家族"),
        ("第三章で述べたことを", None),
        ("第1課 を読んだ。", None),
    ],
)
def test_headings_fill_section(heading, section):
    document = read(f"前書き。\n{heading}\n本文。\n")
    assert field_at(document, "section", "前書き") is None
    assert field_at(document, "section", "本文") == section


@pytest.mark.parametrize("width", [11, 17, 25, 40])
def test_wrapped_prose_is_joined_but_not_its_heading_verse_and_list(width):
    wrapped = textwrap.wrap(PROSE, width)
    kept = ["山の町", "古池や", "蛙飛び込む", "水の音", "・地図", "・時計"]
    assert joined("\n".join([kept[0], *wrapped, *kept[1:], *wrapped])) == [
        kept[0],
        PROSE,
        *kept[1:],
        PROSE,
    ]


def test_one_wrapped_line_is_enough():
    assert joined("朝が来た。わたしは図書\n館へ行った。") == ["朝が来た。わたしは図書館へ行った。"]


def test_english_is_joined_at_its_spaces():
    text = "The road ran up the hill. We took out the map, and looked for the library on it."
    assert joined(textwrap.fill(text, 30)) == [text]


@pytest.mark.parametrize(
    "text",
    [
        "山のむこうに日がしずみ\n川のほとりに月がでる\n森のこずえに風がふき\n里のこどもは家へゆく。",
        "東京都立中央図書館\n大阪府立中央図書館\n京都府立総合資料館",
        "日本の四季と年中行事\n春が来た。",
        f"{PROSE}\n図書館の歴史とその役割\n{PROSE}\n町の図書館の使いかた\n{PROSE}",
        "雨だ。今日は家にいる\n\n晴れた。明日は山へ行く\n\n",
        "1. まず、鍋に水を入れる\n2. 次に、それを火にかける\n3. 最後に、塩を入れる。",
    ],
)
def test_other_lines_are_kept(text):
    assert read(text).soft_breaks == []


def test_the_option_overrides():
    assert joined("図書\n館\n\n学\n校", lines="join") == ["図書館", "", "学校"]
    assert read(textwrap.fill(PROSE, 20), lines="keep").soft_breaks == []


def test_form_feeds_count_pages():
    document = read("甲。\f乙。\n\f\f丙。")
    assert [field_at(document, "page", word) for word in "甲乙丙"] == ["1", "2", "4"]


@pytest.mark.parametrize("pattern", [r"<p\.(\d+)>", r"<p\.\d+>"])
def test_page_marks_are_cited_and_taken_out(pattern):
    text = "序。\n<p.１２>\n｜甲《こう》の学<p.13>｜校《こう》。"
    document = read(text, page_pattern=pattern)
    assert document.text == "序。\n\f\n甲の学校。"
    assert [field_at(document, "page", word) for word in "序甲学校"] == [None, "12", "12", "13"]
    assert rubies(document) == [("甲", "こう"), ("校", "こう")]


@pytest.mark.parametrize("mark", ["\f", "\n[7]\n\n", "[7]\n"])
def test_a_sentence_runs_on_over_a_page_break(mark):
    first, *rest = textwrap.wrap(PROSE, 15)
    pattern = r"^\[(\d+)\]$" if "7" in mark else None
    assert joined(f"{first}\n{mark}" + "\n".join(rest), page_pattern=pattern) == [PROSE]


@pytest.mark.parametrize(("pattern", "cause"), [("(", "not a regular"), ("x*", "everywhere")])
def test_a_bad_page_pattern_is_a_bad_call(cli, pattern, cause):
    done = cli("analyze", "--page-pattern", pattern, stdin="猫。")
    assert done.status == 2
    assert cause in done.err
