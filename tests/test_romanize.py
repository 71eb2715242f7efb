import csv
import io
import json
import re

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nlri
from nlri._files.tables import Tables
from nlri._text.furigana import align
from nlri._text.roman import Romanizer

ROMAN_SYSTEMS = ("hepburn", "cabinet", "kunrei", "nihon", "passport", "library", "nlri")
SYSTEMS = (*ROMAN_SYSTEMS, "hiragana", "katakana", "furigana")
KANA = [*map(chr, range(ord("ぁ"), ord("ゖ") + 1)), "ー"]
ANY_TEXT = st.text(
    st.sampled_from("東京思待人々ヶあうっんてたはーゝアｶﾞ、。「 　\nAb1|")
    | st.characters(exclude_categories=["Cc", "Zl", "Zp"])
)


def romanized(text, system="hepburn", *, settings=None, **options):
    settings = nlri.Settings(**{"lines": "keep", **(settings or {})})
    report = nlri.romanize(nlri.Text(text), system=system, settings=settings, **options)
    return "\n".join(row[report.fields[-1]] for row in report)


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("hepburn", "tōkyō de shinbun to matcha o"),
        ("cabinet", "tōkyō de shinbun to maccha o"),
        ("kunrei", "tôkyô de sinbun to mattya o"),
        ("nihon", "tôkyô de sinbun to mattya wo"),
        ("library", "tōkyō de shinbun to matcha o"),
        ("passport", "tokyo de shimbun to matcha o"),
        ("nlri", "TO#UKIJO#U DE SINNBUNN TO MAQQCIJA WO"),
        ("hiragana", "とうきょうでしんぶんとまっちゃを"),
        ("katakana", "トウキョウデシンブントマッチャヲ"),
        ("furigana", "東京(とうきょう)で新聞(しんぶん)と抹茶(まっちゃ)を"),
    ],
)
def test_each_system(cli, system, expected):
    done = cli("romanize", "--system", system, stdin="東京で新聞と抹茶を")
    assert done == (0, expected + "\n", "")


@pytest.mark.parametrize(
    ("way", "expected"),
    [
        ("macron", "tōkyō no kōhī"),
        ("circumflex", "tôkyô no kôhî"),
        ("spelt", "toukyou no koohii"),
        ("none", "tokyo no kohi"),
        ("oh", "tohkyoh no kohhi"),
    ],
)
def test_long_vowels(way, expected):
    assert romanized("東京のコーヒー", long_vowels=way) == expected


@pytest.mark.parametrize(
    ("system", "text", "expected"),
    [
        ("hepburn", "待って", "matte"),
        ("hepburn", "走った", "hashitta"),
        ("hepburn", "本を読んでいました", "hon o yonde imashita"),
        ("hepburn", "山は高いです", "yama wa takai desu"),
        ("hepburn", "今夜", "kon'ya"),
        ("hepburn", "原因", "gen'in"),
        ("hepburn", "空気", "kūki"),
        ("hepburn", "湖", "mizuumi"),
        ("hepburn", "丸の内", "marunouchi"),
        ("hepburn", "子牛", "koushi"),
        ("hepburn", "女王", "joō"),
        ("hepburn", "思う", "omou"),
        ("hepburn", "水を吸う", "mizu o suu"),
        ("hepburn", "学校へ行こう", "gakkō e ikō"),
        ("hepburn", "先生", "sensei"),
        ("hepburn", "新潟", "niigata"),
        ("hepburn", "こんにちは", "konnichiwa"),
        ("hepburn", "あるいは", "aruiwa"),
        ("hepburn", "母は", "haha wa"),
        ("hepburn", "私は駅へ本を", "watashi wa eki e hon o"),
        ("hepburn", "パーティー", "pātī"),
        ("hepburn", "ヴァイオリン", "vaiorin"),
        ("hepburn", "あっ", "a"),
        ("hepburn", "たのしー。", "tanoshī。"),
        ("hepburn", "すご〜い！", "sugōi！"),
        ("hepburn", "歩いたぁ。", "aruitā。"),
        ("hepburn", "待てっ！", "mate！"),
        ("hepburn", "出張", "shutchō"),
        ("hepburn", "1980年に", "1980 nen ni"),
        ("cabinet", "出張", "shucchō"),
        ("cabinet", "小唄", "ko'uta"),
        ("kunrei", "出張", "syuttyô"),
        ("kunrei", "続く", "tuzuku"),
        ("nihon", "続く", "tuduku"),
        ("nihon", "私は駅へ", "watasi ha eki he"),
        ("passport", "新橋", "shimbashi"),
        ("nlri", "東京", "TO#UKIJO#U"),
        ("nlri", "祭りを待っている", "MACURI WO MAQQ TE #IRU"),
        ("furigana", "申し込みは3日", "申(もう)し込(こ)みは3日(みっか)"),
        ("furigana", "1980年のﾃﾚﾋﾞ局", "1980年(ねん)のﾃﾚﾋﾞ局(きょく)"),
    ],
)
def test_words_in_text(system, text, expected):
    assert romanized(text, system) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("人々", "ひとびと"),
        ("時々", "ときどき"),
        ("こゝろ", "こころ"),
        ("みすゞ", "みすず"),
        ("三ヶ月", "さんかげつ"),
        ("関ヶ原", "せきがはら"),
        ("一本", "いっぽん"),
        ("三本", "さんぼん"),
        ("八百円", "はっぴゃくえん"),
        ("一人", "ひとり"),
        ("二十歳", "はたち"),
        ("3日", "みっか"),
        ("4月", "しがつ"),
        ("６分", "ろっぷん"),
        ("ｷﾞｭｳﾆｭｳ", "ぎゅうにゅう"),
        ("らｰめん", "らーめん"),
        ("たまこ\u3099", "たまご"),
        ("ハ゜ン", "ぱん"),
        ("葛\U000e0100飾", "かつしか"),
        ("\U00020b9fる", "しかる"),
        ("\ufa19社", "じんじゃ"),
        ("\u2f08\u2f1d", "じんこう"),
        ("學校", "がっこう"),
        ("申し込み", "もうしこみ"),
    ],
)
def test_readings(text, expected):
    assert romanized(text, "hiragana") == expected


@pytest.mark.parametrize(
    ("system", "phonetic", "pos", "expected"),
    [
        ("hepburn", "おかあさん", "noun", "okāsan"),
        ("hepburn", "おねえさん", "noun", "onēsan"),
        ("hepburn", "しぇふ", "noun", "shefu"),
        ("hepburn", "でぃすく", "noun", "disuku"),
        ("hepburn", "べっど", "noun", "beddo"),
        ("hepburn", "おもう", "verb", "omou"),
        ("hepburn", "じつ|は", "adverb", "jitsuwa"),
        ("hepburn", "あはは", "interjection", "ahaha"),
        ("hepburn", "は", "noun", "ha"),
        ("hepburn", "だい|2|か", "noun", "dai 2 ka"),
        ("hepburn", "|", "sign", "|"),
        ("cabinet", "おお|おじ", "noun", "ōoji"),
        ("passport", "おお|の", "noun", "ono"),
        ("passport", "せのお", "noun", "senoo"),
        ("passport", "じゅんいち", "noun", "junichi"),
        ("passport", "てぃーな", "noun", "teina"),
        ("passport", "ゔぁん", "noun", "ban"),
        ("nlri", "でぃすく", "noun", "DE*ISUKU"),
        ("nlri", "ほーる", "noun", "HO--RU"),
    ],
)
def test_rules_of_a_word(system, phonetic, pos, expected):
    assert Romanizer(Tables(), system).word(phonetic, pos) == expected


def test_lines_punctuation_spaces_and_latin_text_stay(cli):
    done = cli("romanize", stdin="　「山」、ＮＨＫの  Café!\r\n\r\n\t川と50%の海。\n")
    assert done.out == "　「yama」、ＮＨＫ no  Café!\n\n\tkawa to 50% no umi。\n"


@pytest.mark.parametrize(
    ("system", "expected"),
    [
        ("hepburn", "tōkyō\nde matte\niru。"),
        ("hiragana", "とうきょう\nでまっ\nている。"),
        ("furigana", "東\n京(とうきょう)で待(ま)っ\nている。"),
    ],
)
def test_a_wrapped_word_is_read_whole_and_the_lines_stay(system, expected):
    assert romanized("東\n京で待っ\nている。", system, settings={"lines": "join"}) == expected


def test_a_last_line_that_only_ends_a_word_stays():
    assert romanized("東\n京", settings={"lines": "join"}) == "tōkyō\n"


def test_capitals():
    assert (
        romanized("「犬は京都へ行く。」山だ。", capitals=True)
        == "「Inu wa Kyōto e iku。」Yama da。"
    )


def test_an_unread_kanji_stays_and_is_named(cli):
    done = cli("romanize", stdin="\U0002a6d6は山だ。")
    assert done.out == "\U0002a6d6 wa yama da。\n"
    assert "no reading is known for \U0002a6d6" in done.err


def test_records_count_lines_in_each_document(cli, tmp_path):
    for name in ("a.txt", "b.txt"):
        (tmp_path / name).write_text("山。\n\n川。\n", "utf-8")
    rows = map(json.loads, cli("romanize", tmp_path, "--format", "jsonl").out.splitlines())
    expected = [(1, "山。", "yama。"), (2, "", ""), (3, "川。", "kawa。")]
    assert [(row["line"], row["text"], row["roman"]) for row in rows] == expected * 2


def test_furigana_is_ruby_in_html_and_text_stays_text(cli):
    page = cli("romanize", "--system", "furigana", "--format", "html", stdin="山へ<b>(あ)").out
    assert "<p><ruby>山<rp>(</rp><rt>やま</rt><rp>)</rp></ruby>へ&lt;b&gt;(あ)</p>" in page


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--system", "wapuro"], "choose from hepburn"),
        (["--long-vowels", "h"], "choose from macron"),
        (["--system", "nlri", "--long-vowels", "none"], "kana by kana"),
        (["--system", "hiragana", "--capitals"], "for Roman letters"),
    ],
)
def test_a_bad_call_fails(cli, arguments, message):
    done = cli("romanize", *arguments, stdin="山")
    assert (done.status, done.out) == (2, "")
    assert message in done.err


def test_a_table_gets_a_column_and_keeps_the_rest(cli, tmp_path):
    source, output = tmp_path / "a.csv", tmp_path / "b.csv"
    source.write_bytes(
        '一覧\r\n\r\nid;本文;注\r\n007;"東京;\n山";x\r\n8;=川\r\n9;海;\r\n'.encode("cp932")
    )
    assert cli("romanize", source, "-o", output).status == 0
    assert output.read_bytes().decode() == (
        '\ufeff一覧\r\n\r\nid;本文;注;roman\r\n007;"東京;\n山";x;"tōkyō;\nyama"\r\n8;=川;;\'=kawa\r\n'
        "9;海;;umi\r\n"
    )


def test_a_reading_column_outranks_the_engine(cli):
    table = "氏名,よみ\n井上 東,ｲﾉｳｴ ｱｽﾞﾏ\n山,\n猫は白い,ねこはしろい\n"
    done = cli("romanize", "--reading-column", "よみ", "--system", "passport", stdin=table)
    results = [row["roman"] for row in csv.DictReader(io.StringIO(done.out))]
    assert results == ["inoue azuma", "yama", "neko wa shiroi"]


def test_a_workbook_gets_a_column_in_the_style_of_its_text(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in (("名称", "数"), ("東京", 3), ("山", "=B2*2")):
        book.active.append(row)
    book.active["A1"].font = openpyxl.styles.Font(bold=True)
    book.save(tmp_path / "a.xlsx")
    assert cli("romanize", tmp_path / "a.xlsx", "-o", tmp_path / "b.xlsx").status == 0
    sheet = openpyxl.load_workbook(tmp_path / "b.xlsx").active
    assert list(sheet.values) == [
        ("名称", "数", "roman"),
        ("東京", 3, "tōkyō"),
        ("山", "=B2*2", "yama"),
    ]
    assert sheet["C1"].font.bold


def test_a_new_row_of_a_table_makes_a_new_system(cli, tmp_path):
    systems = Tables().paths["roman-systems.tsv"].read_text("utf-8")
    row = "railway\thepburn\tmacron\tn-\tm\tt\n"
    (tmp_path / "roman-systems.tsv").write_text(systems + row, "utf-8")
    done = cli("romanize", "--system", "railway", "--tables", tmp_path, stdin="今夜の新聞")
    assert done.out == "kon-ya no shimbun\n"


@pytest.mark.parametrize(
    ("surface", "reading", "expected"),
    [
        ("物の怪", "もののけ", [("物", "もの"), ("の", None), ("怪", "け")]),
        ("お兄さん", "おにいさん", [("お", None), ("兄", "にい"), ("さん", None)]),
        ("関ヶ原", "せきがはら", [("関ヶ原", "せきがはら")]),
        ("消しゴム", "けしごむ", [("消", "け"), ("しゴム", None)]),
        ("思ふ", "おもう", [("思ふ", "おもう")]),
    ],
)
def test_a_reading_is_shared_among_the_kanji(surface, reading, expected):
    assert align(surface, reading) == expected


@given(ANY_TEXT, st.text(KANA))
def test_furigana_parts_add_up_to_the_word(surface, reading):
    assert "".join(text for text, _ in align(surface, reading)) == surface


@given(st.text([*KANA, "|"]), st.sampled_from(ROMAN_SYSTEMS))
def test_no_kana_is_left_in_roman_letters(phonetic, system):
    roman = Romanizer(Tables(), system).word("か" + phonetic, "noun")
    assert re.fullmatch("[a-zA-Zāīūēōâîûêô'#*-]+", roman)


@pytest.mark.filterwarnings("ignore::nlri.NlriWarning")
@given(ANY_TEXT, st.sampled_from(SYSTEMS))
def test_no_line_or_latin_letter_is_lost(text, system):
    settings = nlri.Settings(lines="keep")
    rows = list(nlri.romanize(nlri.Text(f"山{text}。"), system=system, settings=settings))
    assert len(rows) == len(re.split("\r\n|[\r\n]", text))
    for _, _, original, result in (row.values() for row in rows):
        assert result.count("A") >= original.count("A")
        if system == "furigana":
            assert "".join(part for part, _ in result.parts) == original


@given(
    st.lists(st.text("あうおかきしちっんょー|1aカ", min_size=1), min_size=1),
    st.sampled_from(["hepburn", "nlri"]),
)
def test_many_words_are_spelt_as_each_alone(phonetics, system):
    romanizer, many = Romanizer(Tables(), system), phonetics * (2000 // len(phonetics))
    spelt = romanizer.words(many, ["noun"] * len(many))
    assert spelt[: len(phonetics)] == [romanizer.word(each, "noun") for each in phonetics]
