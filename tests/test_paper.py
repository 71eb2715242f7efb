"""The 1980 engine: the paper's examples, its tables and its supervisor."""

from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nlri
from nlri._engine.lattice.compose import Composer
from nlri._engine.method1980.engine import Engine1980
from nlri._files.tables import Tables

SHIPPED = Tables().paths
# A user's kanji table is checked row by row, so a copy has only the kanji that the tests use.
USED = set(Path(__file__).read_text("utf-8"))


@pytest.fixture(scope="module")
def engine():
    return Engine1980.load(Tables())


@pytest.fixture
def edit(tmp_path):
    """Copy a table with rows replaced, by their first cells, or added; give the folder."""

    def replace(name, *rows, key=1):
        new = {tuple(row.split("\t")[:key]): row for row in rows}
        lines = SHIPPED[name].read_text("utf-8").splitlines()
        if name == "kanji.tsv":
            lines = [line for line in lines if line[:1] in USED]
        elif name == "kanji-codes.tsv":
            replace("kanji.tsv")
        lines = [new.pop(tuple(line.split("\t")[:key]), line) for line in lines]
        (tmp_path / name).write_text("\n".join([*lines, *new.values()]), "utf-8")
        if name in Composer.TABLES:  # This engine has no use for them, and they compile slowly.
            (tmp_path / "compounds.tsv").write_text("compound\treading\n", "utf-8")
        return tmp_path

    return replace


def words(text, tables=None):
    settings = nlri.Settings(engine="1980", tables=tables)
    return list(nlri.analyze(nlri.Text(text), system="nlri", settings=settings))


def cut(text, tables=None):
    return " ".join(word.surface for word in words(text, tables))


def reading(text, tables=None):
    return "".join(word.reading for word in words(text, tables))


def steps(text, stage):
    report = nlri.explain(text, settings=nlri.Settings(engine="1980"))
    return [step for step in report if step["stage"] == stage]


@pytest.mark.parametrize(
    ("text", "roman"),
    [
        ("校歌を歌う。", "KO#UKAWO#UTA#U"),
        ("川で泳ぐ。", "KAWADE#OYOGU"),
        ("河川で水泳をする。", "KASENNDESU#I#E#IWOSURU"),
        ("東京で開催された。", "TO#UKIJO#UDEKA#ISA#ISARETA"),
        ("帰っていく。", "KA#EQQTE#IKU"),
        ("祭りを待っている。", "MACURIWOMAQQTE#IRU"),
    ],
)
def test_the_papers_readings(text, roman):
    assert "".join(word.roman for word in words(text) if word.pos != "sign") == roman


@pytest.mark.parametrize(
    "marked",
    [
        "COLING80 が 東京 の 都市センターホール で 開催さ れ た 。",
        "遊び に あき た 子供ら が 帰っ て いく 。",
        "ジョン・F・ケネディ は 偉大 な 大統領 だっ た 。",
        "パン粉 を 100 g か 、 100円分 ください 。",
        "祭り を 待っ て いる 。",
        "沢山 の 木 を たばね られ ませ ん でし た 。",
        "面白く て 遊び過ぎ た 。",
        "こう し た",
    ],
)
def test_the_papers_cuts(marked):
    assert cut(marked.replace(" ", "")) == marked


@pytest.mark.parametrize(
    "marked",
    [
        "「 テスト 」 。",
        "人口 は 1,234.5万人 です 。",
        "5月 3日 に 来 まし た 。",
        "らーめん を 食べ た …… 。",
        "魚 が 泳ぎ ます 。",
    ],
)
def test_cuts_that_the_class_table_alone_would_miss(marked):
    assert cut(marked.replace(" ", "")) == marked


def test_method_3_turns_a_verb_before_wo_into_a_noun():
    text = "祭りを待っている。"
    assert "".join(step["result"][0] for step in steps(text, "classify")) == "EREREY"
    assert [(step["text"], step["result"]) for step in steps(text, "connect")] == [
        ("祭り", "1 (noun)")
    ]
    assert words(text)[0].pos == "noun"


def test_check_1_recuts_a_run_that_is_not_allowed():
    (step,) = steps("沢山の木をたばねられませんでした。", "supervise")
    assert step["reason"].startswith("check 1")
    assert "た ば ね られ" in step["text"]
    assert "たばね られ" in step["result"]


def test_check_2_joins_a_lone_kana_to_its_neighbour():
    (step,) = steps("家でのむ。", "supervise")
    assert step["reason"].startswith("check 2")
    assert (step["text"], step["result"]) == ("の む", "のむ")


def test_check_3_joins_a_compound_verb():
    text = "面白くて遊び過ぎた。"
    (step,) = steps(text, "supervise")
    assert (step["text"], step["result"]) == ("遊び 過ぎ", "遊び過ぎ")
    assert [word.pos for word in words(text)] == [
        *("adjective", "particle", "verb", "auxiliary", "sign")
    ]


@pytest.mark.parametrize(
    ("word", "pos", "conjugation"),
    [
        ("ホール", "noun", None),
        ("青い", "adjective", "syushi-rentai"),
        ("青く", "adjective", "renyo"),
        ("走る", "verb", "syushi-rentai"),
        ("流れ", "verb", "mizen-renyo"),
        ("起きろ", "verb", "meirei"),
        ("青かっ", "adjective", "renyo"),
        ("走っ", "verb", "renyo"),
        ("読む", "verb", "syushi-rentai"),
        ("1980", "numeral", None),
        ("※", "sign", None),
        ("B2", "noun", None),
        ("ホール★", "noun", None),
    ],
)
def test_ending_rules(word, pos, conjugation):
    assert [(each.pos, each.conjugation) for each in words(word)] == [(pos, conjugation)]


def test_the_word_behind_chooses_among_the_classes_of_an_ending():
    assert (words("書いた")[0].pos, words("書いた")[0].conjugation) == ("verb", "renyo")


@pytest.mark.parametrize(
    ("text", "kana"),
    [
        ("人々", "ひとびと"),
        ("山々", "やまやま"),
        ("三ヶ月", "さんかげつ"),
        ("5月1日", "ごがつついたち"),
    ],
)
def test_repetition_marks_and_figures_are_read(text, kana):
    assert reading(text) == kana


def test_doubts_mark_the_weak_places_only(engine):
    doubts = {form.surface: form.doubt for form in engine.analyze("学校でぬいぐるみを作る。").forms}
    assert doubts.pop("ぬいぐるみ")
    assert set(doubts.values()) == {None}


@pytest.mark.parametrize(
    ("code", "applies"),
    # Table 1 of the paper: alone, a kanji behind, a kanji in front, both.
    [
        (cell[0], cell[1:])
        for half in (
            "Ax... Bxx.. Cx.x. Dxxx. Ex..x Fxx.x Gx.xx Hxxxx",
            "1.xxx 2..xx 3.x.x 4...x 5.xx. 6..x. 7.x.. 8....",
        )
        for cell in half.split()
    ],
)
def test_operation_codes(edit, code, applies):
    engine = Engine1980.load(Tables(edit("kanji.tsv", f"院\t2\t{code}ぴ Hぽ")))
    readings = [engine.analyze(text).forms[0].reading for text in ("院", "院兆", "兆院", "兆院兆")]
    assert "".join("x" if "ぴ" in each else "." for each in readings) == applies


def test_the_printed_rows_with_special_contexts(edit):
    rows = "河\t2\t1か Aかわ", "川\t3\t8せん Hかわ\tM河1 N柳1", "泳\t3\t1えい Aおよ\tM平2 Nぎ2"
    tables = edit("kanji.tsv", *rows, "平\t1\tひら", "柳\t1\tりゅう")
    assert (
        reading("河川、川柳、川、平泳、泳ぎ", tables)
        == "かせん、せんりゅう、かわ、ひらおよ、およぎ"
    )


def test_no_word_is_cut_inside_a_special_context(edit):
    assert cut("院が") == "院 が"
    assert cut("院が", edit("kanji.tsv", "院\t3\tHいん\tNが1")) == "院が"


def test_a_kanji_that_the_table_lacks_is_read_by_pykakasi_or_kept(tmp_path):
    (tmp_path / "kanji.tsv").write_text("kanji\tgroup\treadings\tcontexts\n山\t1\tやま\n", "utf-8")
    forms = Engine1980.load(Tables(tmp_path)).analyze("山、鬱、\U00030000").forms
    assert [(form.reading, bool(form.doubt)) for form in forms if form.pos != "sign"] == [
        *(("やま", False), ("うつ", True), ("\U00030000", True))
    ]


@pytest.mark.parametrize(
    ("name", "row", "key", "text", "field", "after"),
    [
        ("classes.tsv", "kanji\tkatakana\t1\t45.2", 2, "都市センター", "surface", "都市"),
        ("strings.tsv", "ぬいぐるみ\t2 3\tE9 1", 1, "ぬいぐるみ", "surface", "ぬい"),
        ("kanji.tsv", "院\t1\tえん", 1, "院", "reading", "えん"),
        ("kanji-codes.tsv", "1\t1\t1\t1\t1", 1, "泳", "reading", "えい"),
        ("endings.tsv", "4\t\tる\tC\t95.8", 1, "走る", "pos", "adverb"),
        ("connections.tsv", "を\t\tE\t1", 1, "祭りを", "pos", "verb"),
        ("counters.tsv", "本\tもと", 1, "2本", "reading", "にもと"),
        ("numerals.tsv", "7\t七\tしち\t\t\t0", 1, "7", "reading", "しち"),
    ],
)
def test_editing_a_row_changes_the_result(edit, name, row, key, text, field, after):
    assert getattr(words(text)[0], field) != after
    assert getattr(words(text, edit(name, row, key=key))[0], field) == after


@pytest.mark.parametrize(
    ("name", "row", "cause"),
    [
        ("classes.tsv", "romaji\tkanji\t1", "front is 'romaji'"),
        ("classes.tsv", "kanji\tkanji\t2", "cut is '2'"),
        ("classes.tsv", "kanji\tkanji\t1\t120", "from 0 to 100"),
        ("strings.tsv", "ぬいぐるみ\t2 2\t1 1", "add up to 4"),
        ("strings.tsv", "ぬいぐるみ\t2 3\t1", "one code for each"),
        ("strings.tsv", "ぬいぐるみ\t5\tZ", "codes holds 'Z'"),
        ("strings.tsv", "ぬいぐるみ\tfive\t1", "lengths is 'five'"),
        ("strings.tsv", "あいうえおかきくけこさ\t11\t1", "at most 10"),
        ("kanji.tsv", "院\t2\tZいん Aえん", "one of the codes"),
        ("kanji.tsv", "院\t2\tAいん 8えん", "no reading has a code that applies"),
        ("kanji.tsv", "院\t3\tHいん\tM病2", "does not have"),
        ("kanji.tsv", "院\t3\tHいん\tX病1", "must be M or N"),
        ("kanji.tsv", "院\t2\tいん", "group must be 1"),
        ("kanji.tsv", "院\t1\tイン", "hiragana"),
        ("kanji.tsv", "病院\t1\tびょういん", "one character"),
        ("kanji-codes.tsv", "A\tyes\t0\t0\t0", "alone is 'yes'"),
        ("endings.tsv", "12\t\tkana\t1\t50", "last holds 'kana'"),
        ("endings.tsv", "12\t\tぬ\t\t50", "codes is empty"),
        ("connections.tsv", "を\t\t1\t1 E", "one code"),
        ("counters.tsv", "本\tほん\t\t4=よ", "must look like"),
        ("counters.tsv", "本\tほん\t\t14:よ", "not a numeral"),
        ("numerals.tsv", "7\t七\tなな\tx\t\t0", "only the letters"),
    ],
)
def test_a_bad_row_is_refused_by_file_line_and_cause(cli, edit, name, row, cause):
    tables = edit(name, row, key=2 if name == "classes.tsv" else 1)
    line = (tables / name).read_text("utf-8").split("\n").index(row) + 1
    done = cli("analyze", "--engine", "1980", "--tables", tables, stdin="山")
    assert (done.status, done.out) == (1, "")
    assert f"{name}, line {line}: " in done.err
    assert cause in done.err


def test_the_tables_have_the_papers_sizes():
    sizes = {
        name: len(list(Tables().rows(f"{name}.tsv"))) for name in ("classes", "strings", "kanji")
    }
    assert (sizes["classes"], sizes["strings"]) == (36, 300)
    assert sizes["kanji"] > 2200


@given(
    st.text("のをたばねっゃーしい見木々ヶカ1,.a・。「 \n") | st.text(), st.sets(st.integers(0, 30))
)
def test_words_add_up_to_any_text_and_pinned_spans_stay_whole(engine, text, edges):
    spans = list(pairwise(sorted(edge for edge in edges if edge <= len(text))))
    pinned = [(start, end) for start, end in spans if text[start:end].split() == [text[start:end]]]
    found = engine.analyze(text, pinned)
    places = list(zip(found.starts.tolist(), found.ends.tolist(), strict=True))
    surfaces = [found.forms[index].surface for index in found.ids]
    assert surfaces == [text[start:end] for start, end in places]
    assert "".join(surfaces) == "".join(text.split())
    assert set(pinned) <= set(places)
    results = [step.result for step in engine.explain(text, pinned) if step.stage == "result"]
    assert " ".join(results) == " ".join(surfaces)


def test_a_kanji_that_nobody_can_read_does_not_cost_the_import_of_pykakasi(engine, monkeypatch):
    monkeypatch.setattr("nlri._engine.kanji._kakasi", None)
    assert engine.analyze("〓\U00030001").forms[0].reading == "〓\U00030001"
