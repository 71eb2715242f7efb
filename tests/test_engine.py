import gc
import re
import sys
import weakref
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import nlri
from nlri._analysis.pipeline import Pipeline
from nlri._engine.lattice.compose import Composer
from nlri._engine.lattice.model import Model
from nlri._engine.lattice.pipeline import tokenize
from nlri._files.tables import Tables, read_bytes, read_rows

SENTENCES = list(read_rows(Path(__file__).with_name("sentences.tsv")))
WORD = re.compile(r"(.+?)(?:\((.+)\))?(?:<(.+)>)?")
PIECES = """
    は を に の て た っ ー 々 。 、 「 」 ・ 3 ５ , . A ｶﾞ 𠮟 ㍻
    日 本 行 方 学校 思う 東京 テレビ する 三 人 おお きい 學
"""
JAPANESE = st.lists(st.sampled_from([*PIECES.split(), " ", "\n"]), max_size=30).map("".join)


def words(text, **settings):
    return list(nlri.analyze(nlri.Text(text), settings=nlri.Settings(**settings)))


def cut(text, **settings):
    return "|".join(word.surface for word in words(text, **settings))


def field(name, surface, text, **settings):
    return next(getattr(each, name) for each in words(text, **settings) if each.surface == surface)


@pytest.fixture
def edited(tmp_path):
    """A folder with a shipped table, in which some text is replaced, or a row is added."""

    def edit(name, old, new=None):
        text = read_bytes(Tables().paths[name]).decode()
        assert new is None or old in text
        changed = f"{text}{old}\n" if new is None else text.replace(old, new, 1)
        (tmp_path / name).write_text(changed, "utf-8")
        if name in Composer.TABLES:  # The compounds are compiled with these, and take seconds.
            (tmp_path / "compounds.tsv").write_text("compound\treading\n", "utf-8")
        return tmp_path

    return edit


@pytest.mark.parametrize("row", SENTENCES, ids=lambda row: f"{row.cells['kind']}-{row.line}")
def test_sentence(row):
    wanted = [WORD.fullmatch(each).groups() for each in row.cells["sentence"].split("|")]
    found = words("".join(surface for surface, _, _ in wanted))
    assert [word.surface for word in found] == [surface for surface, _, _ in wanted]
    for word, (_, reading, headword) in zip(found, wanted, strict=True):
        assert (word.reading, word.headword) == (reading or word.reading, headword or word.headword)


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("国々", "くにぐに"),
        ("いすゞ", "いすず"),
        ("六ヶ月", "ろっかげつ"),
        ("霞ヶ関", "かすみがせき"),
        ("二十歳", "はたち"),
        ("三百円", "さんびゃくえん"),
        ("9月", "くがつ"),
        ("８分", "はっぷん"),
        ("ｶﾞｯｺｳ", "がっこう"),
        ("けｰき", "けーき"),
        ("りんこ\u3099", "りんご"),
        ("ヘ゜ン", "ぺん"),
        ("辻\U000e0100堂", "つじどう"),
        ("\ufa19話", "しんわ"),
        ("\u2f24\u2f08", "おとな"),
        ("國語", "こくご"),
        ("取り扱い", "とりあつかい"),
    ],
)
def test_readings_of_odd_spellings(text, reading):
    assert "".join(word.reading for word in words(text)) == reading


def test_lemma_keeps_the_spelling_and_headword_unites():
    found = [each for each in words("意味がわかった。意味が分かった。") if each.pos == "verb"]
    assert [(each.lemma, each.headword) for each in found] == [
        ("わかる", "分かる"),
        ("分かる", "分かる"),
    ]


def test_origins_and_frequencies():
    text = "山と学校とテレビと窓ガラスと東京"
    origins = [each.origin for each in words(text) if each.pos == "noun"]
    assert origins == ["native", "sino", "foreign", "mixed", "proper"]
    assert field("frequency", "学校", text) > field("frequency", "窓ガラス", text) > 0


def test_spaces_between_phrases_change_nothing():
    assert cut("ぼくは きのう うみへ いきました。") == cut("ぼくはきのううみへいきました。")


def test_short_units():
    text = "都市センターホールでお話しする。"
    assert cut(text, unit="short") == "都市|センター|ホール|で|お|話し|する|。"
    assert field("pos", "お", text, unit="short") == "prefix"


def test_doubts_give_reasons():
    assert field("doubt", "齉龘", "それは齉龘だ。") == "unknown word"
    assert field("doubt", "こうえん", "こうえんがあった。").startswith("also the word")
    assert not any(each.doubt for each in words("世界は広いです。"))


@pytest.mark.parametrize("engine", ["rules", "1980"])
@given(text=st.one_of(JAPANESE, st.text(max_size=40)))
def test_no_character_is_lost_or_changed(engine, text):
    text = "あ" + text.replace("\r", "")
    found = words(text, engine=engine, lines="keep")
    assert "".join("".join(word.surface for word in found).split()) == "".join(text.split())
    assert all(text[word.start : word.end] == word.surface for word in found)


@given(text=JAPANESE)
def test_short_units_part_the_words(text):
    whole, short = (words("あ" + text, unit=unit, lines="keep") for unit in ("word", "short"))
    assert {each.start for each in whole} <= {each.start for each in short}
    assert "".join(each.reading for each in whole) == "".join(each.reading for each in short)


@given(lines=st.lists(JAPANESE.map(lambda text: "日" + text), min_size=2, max_size=4))
def test_a_sentence_is_analysed_alike_in_any_company(lines):
    def forms(text):
        return [word[word._fields.index("surface") :] for word in words(text, lines="keep")]

    assert forms("\n".join(lines)) == [form for line in lines for form in forms(line)]


@given(text=JAPANESE)
def test_a_word_with_letters_is_no_sign(text):
    signs = (word.surface for word in words("あ" + text) if word.pos == "sign")
    assert not any(re.search("[一-龥ぁ-ん0-9A-Z]", surface) for surface in signs)


@pytest.mark.parametrize(
    ("name", "edit", "text", "surface", "column", "value"),
    [
        ("readings.tsv", ("私\tわたし", "私\tわたくし"), "私は", "私", "reading", "わたくし"),
        (
            "counters.tsv",
            ("本\tほん\tぼん", "本\tほん\tほん"),
            "三本",
            "三本",
            "reading",
            "さんほん",
        ),
        ("boundaries.tsv", ("的\talone",), "基本的だ", "的", "surface", "的"),
        ("strings.tsv", ("について\t4\tR",), "水について話す", "について", "pos", "particle"),
        ("classes.tsv", ("kanji\tkatakana\t0", "kanji\tkatakana\t1"), "生ゴミ", "生", "start", 0),
    ],
)
def test_one_written_row_outranks_the_weights(edited, name, edit, text, surface, column, value):
    assert (surface, value) not in [(each.surface, getattr(each, column)) for each in words(text)]
    assert field(column, surface, text, tables=edited(name, *edit)) == value


def test_an_unknown_word_is_read_by_its_row_of_compounds(tmp_path):
    (tmp_path / "compounds.tsv").write_text("compound\treading\n齾龘\tがっとう\n", "utf-8")
    assert field("reading", "齾龘", "齾龘を読む", tables=tmp_path) == "がっとう"


def test_a_batchs_arrays_are_freed_without_the_garbage_collector():
    gc.disable()
    try:
        _, analysis = tokenize(Model(Tables()), "あの方は駅の方へ行った。")
        codes = weakref.ref(analysis.buffer.codes)
        del analysis
        assert codes() is None
    finally:
        gc.enable()


def test_a_changed_row_of_the_kanji_table_outranks_the_lexicon(edited):
    row = next(row for row in Tables().rows("kanji.tsv") if row.cells["kanji"] == "猫")
    tables = edited("kanji.tsv", "\t".join(row.cells.values()).strip(), "猫\t1\tにゃん")
    assert field("reading", "猫", "猫がいる", tables=tables) == "にゃん"


@pytest.mark.parametrize(
    ("name", "row", "cause"),
    [
        ("readings.tsv", "猫\tいぬ", "the lexicon has no 猫 read いぬ"),
        ("boundaries.tsv", "的\tsometimes", "stands is 'sometimes'"),
        ("tags.tsv", "colour+0\tred\tnoun\t5", "unknown fact"),
    ],
)
def test_a_bad_row_is_named(edited, name, row, cause):
    with pytest.raises(nlri.NlriError, match=rf"{name}, line \d+: .*{cause}"):
        words("猫", tables=edited(name, row))


def test_explain_names_rows_and_runners_up():
    steps = list(nlri.explain("あの方は会社員だ。"))
    [read] = [each for each in steps if (each["stage"], each["text"]) == ("read", "方")]
    assert "かた" in read["result"] and "runner-up" in read["reason"]
    name, line = read["row"].split(":")
    assert (
        read_bytes(Tables().paths[name]).decode().split("\n")[int(line) - 1].startswith("方\tかた")
    )
    assert {each["stage"] for each in steps} == {"segment", "read", "join", "classify", "result"}


def test_unidic_engine():
    pytest.importorskip("unidic_lite", reason="the extra `unidic` is not installed")
    text = "大会が三本の橋で開催された。"
    assert cut(text, engine="unidic") == "大会|が|三本|の|橋|で|開催さ|れ|た|。"
    assert field("reading", "三本", text, engine="unidic") == "さんぼん"


def test_unidic_engine_says_how_to_install_it(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "fugashi", None)
    done = cli("analyze", "--engine", "unidic", stdin="猫")
    assert done.status == 1 and "pip install" in done.err


class TestDictionary:
    @pytest.fixture
    def dictionary(self, tmp_path):
        def write(*rows, name="words.csv", header="surface,reading,pos"):
            (tmp_path / name).write_text("\n".join([header, *rows]), "cp932")
            return tmp_path / name

        return write

    @pytest.mark.parametrize("engine", ["rules", "1980"])
    def test_a_row_makes_one_word(self, dictionary, engine):
        path = dictionary("星の王子,ホシノオウジ,noun")
        [word, *_] = words("星の王子を読む", dictionary=path, engine=engine)
        assert (word.surface, word.reading, word.pos) == ("星の王子", "ほしのおうじ", "noun")

    def test_every_column(self, dictionary):
        header = "surface,reading,headword,origin,thesaurus,frequency"
        path = dictionary("井上,いの|うえ,井ノ上,native,1.2390 1.2000,2.5", header=header)
        [word] = words("井上", dictionary=path)
        assert (word.roman, word.headword, word.origin) == ("inoue", "井ノ上", "native")
        assert (word.thesaurus, word.frequency) == (("1.2390", "1.2000"), 2.5)

    def test_a_chance_run_of_characters_is_left(self, dictionary):
        path = dictionary("はな,,noun")
        assert cut("はながさく", dictionary=path) == "はな|が|さく"
        assert cut("これはない", dictionary=path) == "これ|は|ない"

    def test_a_later_file_outranks_an_earlier(self, dictionary):
        paths = dictionary("東,あずま,"), dictionary("東,はじめ,", name="later.csv")
        assert field("reading", "東", "東が来た", dictionary=paths) == "はじめ"

    @pytest.mark.parametrize(
        ("row", "cause"),
        [
            ("猫,猫,", "must be in kana"),
            ("猫,ねこ,animal", "pos is"),
            ("犬,けん,", "different row"),
        ],
    )
    def test_a_bad_row_is_named(self, dictionary, row, cause):
        with pytest.raises(nlri.NlriError, match=f"words.csv.*3.*{cause}"):
            words("猫", dictionary=dictionary("犬,いぬ,", row))


def test_the_cache_follows_a_table(edited):
    for reading in ("わたくし", "わたし", "わたくし"):
        tables = edited("readings.tsv", "私\tわたし", f"私\t{reading}")
        assert field("reading", "私", "私は", tables=tables) == reading


@pytest.mark.parametrize(
    ("text", "surface", "values"),
    [
        ("本を書いた。", "書い", ("書く", "カク", "動詞-一般", "五段-カ行", "連用形-イ音便")),
        (
            "パンを食べる。",
            "食べる",
            ("食べる", "タベル", "動詞-一般", "下一段-バ行", "終止形-一般"),
        ),
        ("山へ行く。", "へ", ("へ", "ヘ", "助詞-格助詞", None, None)),
        (
            "山田さんが来た。",
            "山田さん",
            ("ヤマダさん", "ヤマダサン", "名詞-固有名詞-人名-姓", None, None),
        ),
        (
            "研究所にいる。",
            "研究所",
            ("研究所", "ケンキュウショ", "名詞-普通名詞-一般", None, None),
        ),
    ],
)
def test_unidics_fields(text, surface, values):
    form = next(each for each in Pipeline().forms(text) if each.surface == surface)
    names = "lexeme", "lexeme_reading", "tag", "conjugation_type", "conjugation_form"
    assert tuple(getattr(form, name) for name in names) == values
