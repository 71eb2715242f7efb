"""Lists of people, addresses and titles, and the readings that their users have."""

import csv
import io
import json
import subprocess
import sys
from itertools import product

import hypothesis
import pytest
from hypothesis import given
from hypothesis import strategies as st

import nlri
from nlri._api.listing import Sorting, Style, list_report

pytestmark = pytest.mark.filterwarnings("ignore::nlri.NlriWarning")


def table(text, name="a.csv"):
    return nlri.Text(text, name)


def column(report, field=None):
    return [row[field or report.fields[-1]] for row in report]


def lines(*texts, settings=None, **options):
    settings = nlri.Settings(lines="keep", **(settings or {}))
    return column(nlri.romanize(nlri.Text("\n".join(texts)), settings=settings, **options))


def romanized(text, heading=None, **options):
    return column(nlri.romanize(table(text), settings=nlri.Settings(column=heading), **options))


def as_given(heading, text, reading, **options):
    return romanized(f"{heading},ふりがな\n{text},{reading}\n", **options)[0]


PEOPLE = {
    "山田太郎": "yamada tarō",
    "井上　優子": "inoue yūko",
    "佐々木ゆう子": "sasaki yūko",
    "林　　誠": "hayashi makoto",
    "長谷川一郎": "hasegawa ichirō",
    "髙橋 花子": "takahashi hanako",
    "渡邊\U000e0100直美": "watanabe naomi",
    "大 野 洋 子": "ōno yōko",
    "五十嵐はるか": "igarashi haruka",
    "服部半蔵様": "hattori hanzō sama",
    "小鳥遊翔太": "takanashi shōta",
    "麻生太郎（幹事）": "asō tarō（kanji）",
    "佐藤陽菜": "satō hina",
}


def test_people_are_told_from_the_entries_and_cut_in_two():
    assert lines(*PEOPLE) == list(PEOPLE.values())


def test_a_firm_or_a_foreign_name_among_people_is_read_as_text():
    rows = romanized("氏名\n株式会社\nジョン・スミス\nJohn Smith\n森花子\n", system="hiragana")
    assert rows == ["かぶしきがいしゃ", "じょん・すみす", "John Smith", "もりはなこ"]


def test_the_heading_or_the_option_says_what_the_entries_are():
    assert romanized("名\n誠\n実\n") == ["makoto", "minoru"]
    assert romanized("書名\n山の音\n") == ["yama no oto"]
    assert lines("一人", kind="person") != lines("一人") == ["hitori"]
    assert lines("山田太郎", kind="text", system="hiragana") == ["やまだたろう"]


def test_words_that_are_also_names_stay_words():
    words = {"三本": "さんぼん", "富士山": "ふじさん", "大人": "おとな", "今日": "きょう"}
    assert lines(*words, system="hiragana") == list(words.values())


def test_prose_loads_no_table_of_names():
    code = (
        "import nlri, nlri._files.cache as c; list(nlri.romanize(nlri.Text('山\\n山田が来た。')));"
        "print([kind for kind in c._loaded if kind.startswith('list-')])"
    )
    assert subprocess.check_output([sys.executable, "-X", "utf8", "-c", code]).strip() == b"[]"


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({}, ["ono yoko", "senoo yuko", "homma kyoko"]),
        ({"upper": True, "long_vowels": "oh"}, ["OHNO YOHKO", "SENOO YUKO", "HOMMA KYOHKO"]),
        ({"capitals": True, "given_name_first": True}, ["Yoko Ono", "Yuko Senoo", "Kyoko Homma"]),
    ],
)
def test_passports(options, expected):
    assert lines("大野 洋子", "妹尾優子", "本間　京子", system="passport", **options) == expected


ADDRESSES = {
    "東京都中央区日本橋": "とうきょうとちゅうおうくにほんばし",
    "大阪市中央区日本橋": "おおさかしちゅうおうくにっぽんばし",
    "沖縄県読谷村": "おきなわけんよみたんそん",
    "千代田区霞ヶ関": "ちよだくかすみがせき",
    "札幌市中央区北1条西": "さっぽろしちゅうおうくきたいちじょうにし",
    "札幌市中央区北四条西": "さっぽろしちゅうおうくきたよじょうにし",
    "枚方市大字尊延寺": "ひらかたしおおあざそんえんじ",
    "京都市中京区寺町通御池上る上本能寺前町": "あがるかみほんのうじまえちょう",
}


def test_addresses_are_read_with_or_without_their_prefecture():
    found = lines(*ADDRESSES, system="hiragana")
    assert [each[-len(end) :] for each, end in zip(found, ADDRESSES.values(), strict=True)] == [
        *ADDRESSES.values()
    ]


def test_an_address_has_its_block_numbers_and_building():
    text = "住所\n〒100-0005 東京都千代田区丸の内1-2-3 さくらビル\n神戸\n"
    assert romanized(text, system="library", capitals=True) == [
        "〒100-0005 Tōkyō-to Chiyoda-ku Marunouchi 1-2-3 Sakura biru",
        "Kōbe",
    ]


def test_a_town_of_several_readings_is_in_doubt_until_its_city_is_named():
    doubts = romanized("住所\n本町\n大阪市中央区本町\n", doubts=True)
    assert "ほんまち" in doubts[0]
    assert "ほんちょう" in doubts[0]
    assert doubts[1] is None


def test_a_dictionary_outranks_the_tables(tmp_path):
    (tmp_path / "d.csv").write_text("表記,読み\n東,ひがし\n山崎健,やまさきたけし\n", "utf-8")
    found = lines("東花子", "山崎 健", kind="person", settings={"dictionary": tmp_path / "d.csv"})
    assert found == ["higashi hanako", "yamasaki takeshi"]


def test_an_authors_ruby_outranks_the_tables(tmp_path):
    page = "<p><ruby>東<rt>ひがし</rt></ruby>花子</p><p>山田<ruby>健<rt>たける</rt></ruby></p>"
    (tmp_path / "a.html").write_text(page, "utf-8")
    found = column(nlri.romanize(tmp_path / "a.html", kind="person"))
    assert list(filter(None, found)) == ["higashi hanako", "yamada takeru"]


PARTED = "姓,名,セイ,メイ\n東,幸子,ヒガシ,ユキコ\n河野,一,カワノ,ハジメ\n"


@pytest.mark.parametrize(
    ("text", "heading", "expected"),
    [
        (PARTED, "名", ["yukiko", "hajime"]),
        (PARTED, "姓", ["higashi", "kawano"]),
        (PARTED, None, ["higashi yukiko", "kawano hajime"]),
        ("姓,名,よみ\n東,幸子,ひがしゆきこ\n", "名", ["yukiko"]),
        ("氏名,セイ,メイ\n東幸子,ヒガシ,ユキコ\n", None, ["higashi yukiko"]),
        (
            "姓,名,セイ,メイ\n東,花子,ヒガシ,\n山田,幸子,,ユキコ\n",
            None,
            ["higashi hanako", "yamada yukiko"],
        ),
        ("氏名,住所,ふりがな\n東 幸子,東京都港区,ひがし ゆきこ\n", "住所", ["tōkyōto minatoku"]),
        ("氏名,住所,ふりがな\n東 幸子,東京都港区,ひがし ゆきこ\n", "氏名", ["higashi yukiko"]),
        ("氏名,呼び方\n東 幸子,ひがし ゆきこ\n", None, ["higashi yukiko"]),
        ("氏名,好物\n山田 花子,りんご\n", None, ["yamada hanako"]),
        ("名,ふりがな\n月,らいと\n", None, ["raito"]),
        (
            "東 幸子,ひがし ゆきこ\n山田 健,やまだ たける\n",
            None,
            ["higashi yukiko", "yamada takeru"],
        ),
    ],
)
def test_a_column_gets_its_own_readings_and_no_others(text, heading, expected):
    assert romanized(text, heading) == expected


@pytest.mark.parametrize(
    "heading",
    ["氏名（カナ）", "氏名（ふりがな）", "氏名カナ", "カナ氏名", "フリガナ（全角）", "ｼﾒｲ"],
)
def test_a_reading_column_may_have_any_usual_heading(heading):
    assert romanized(f"{heading},番号,氏名\nヒガシ ユキコ,1,東 幸子\n") == ["higashi yukiko"]


def test_the_summary_says_which_readings_were_taken_and_which_left(cli, tmp_path):
    (tmp_path / "a.csv").write_bytes(PARTED.encode("cp932"))
    done = cli("sort", tmp_path / "a.csv", "--column", "名")
    assert done.out.splitlines()[1:] == ["河野,一,カワノ,ハジメ", "東,幸子,ヒガシ,ユキコ"]
    [summary] = done.err.splitlines()
    assert "名, as read in メイ" in summary
    assert "not using セイ, taken for given names" in summary


def test_a_named_reading_column_of_another_column_is_pointed_out(cli):
    done = cli("sort", "--column", "名", "--reading-column", "セイ", stdin=PARTED)
    assert "the readings in セイ seem to be those of 姓" in done.err


@pytest.mark.parametrize(
    ("heading", "text", "reading", "expected"),
    [
        ("書名", "鬼滅の刃", "きめつのやいば", "Kimetsu no yaiba"),
        ("書名", "君の名は。", "きみのなは", "Kimi no na wa。"),
        ("書名", "君の名は", "キミ ノ ナ ワ", "Kimi no na wa"),
        ("書名", "本気で思う", "まじでおもう", "Maji de omou"),
        ("書名", "宇宙へ", "そらへ", "Sora e"),
        ("書名", "3月の山", "さんがつのやま", "3 gatsu no yama"),
        ("書名", "山と川", "まったく ちがう", "Mattaku Chigau"),
        ("氏名", "河野修", "かわのおさむ", "Kawano Osamu"),
        ("氏名", "東海林健", "しょうじ たける", "Shōji Takeru"),
        ("氏名", "角岡 一", "つのおかはじめ", "Tsunooka Hajime"),
        ("氏名", "外岡 月", "そとおからいと", "Sotooka Raito"),
        ("氏名", "神浦 愛", "こうのうら あい", "Kōnoura Ai"),
        ("氏名", "服部 京子", "ﾊﾂﾄﾘ ｷﾖｳｺ", "Hattori Kyōko"),
        ("氏名", "松田 清子", "ﾏﾂﾀﾞ ｷﾖｺ", "Matsuda Kiyoko"),
        ("住所", "東京都八丁堀", "ﾄｳｷﾖｳﾄﾊﾂﾁﾖｳﾎﾞﾘ", "Tōkyōto Hatchōbori"),
    ],
)
def test_a_reading_is_aligned_to_the_words(heading, text, reading, expected):
    assert as_given(heading, text, reading, capitals=True) == expected


def test_a_banks_reading_gets_its_small_kana_back():
    assert as_given("氏名", "服部 京子", "ﾊﾂﾄﾘ ｷﾖｳｺ", system="katakana") == "ハットリ キョウコ"


def test_only_rows_that_need_a_look_have_a_doubt(cli):
    done = cli(
        "romanize",
        "--doubts",
        "--column",
        "氏名",
        stdin="氏名,組\n山田花子,1\n中島太郎,2\n河野花子,3\n",
    )
    doubts = [row["doubt"] for row in csv.DictReader(io.StringIO(done.out))]
    assert doubts == [
        "",
        "中島 read as なかじま (also read なかしま)",
        "河野 read as こうの (also read かわの)",
    ]


def test_a_reading_that_fits_neither_name_is_in_doubt():
    assert as_given("氏名", "山田 花子", "すずき いちろう", doubts=True)
    assert not as_given("氏名", "山田 月", "やまだ らいと", doubts=True)


def test_many_doubts_make_one_line_that_names_the_column(cli):
    done = cli("sort", stdin="中島太郎\n" * 50 + "山田花子\n")
    [summary] = done.err.splitlines()
    assert "taken for people's names; 50 rows are in doubt (1, 2, 3, 4, 5, …): --doubts" in summary


def test_new_columns_have_labels_on_request(cli):
    done = cli(
        "sort", "--doubts", "--headers", "labels", "--column", "氏名", stdin="氏名\n中島太郎\n"
    )
    assert done.out.startswith("氏名\t要確認\n中島太郎\t「中島」を「なかじま」と読みました")


def test_a_mixed_list_is_read_entry_by_entry():
    entries = ["山田花子", "吾輩は猫である", "大阪市中央区日本橋", "雪国", "鈴木一郎", "日本の歴史"]
    rows = list(nlri.sort(nlri.Text("\n".join(entries))))
    assert [row["reading"] for row in rows[:2]] == [
        "おおさかしちゅうおうくにっぽんばし",
        "すずき いちろう",
    ]
    assert [row["doubt"] for row in rows if " " in row["reading"]] == [None, None]


def test_a_chosen_reading_settles_a_row_which_is_sorted_and_romanised_at_once():
    source, options = nlri.Text("東 花子\n佐藤 花子\n"), {"sorting": Sorting(), "style": Style()}
    entry = list_report(source, **options).listing.entries[0]
    assert (entry.reading, entry.others) == ("あずま はなこ", ["ひがし はなこ"])
    rows = nlri.sort(source, system="hepburn", readings={1: entry.others[0]})
    assert [(row["roman"], row["doubt"]) for row in rows] == [
        ("satō hanako", None),
        ("higashi hanako", None),
    ]
    with pytest.raises(nlri.OptionError, match="no entry in row 9"):
        nlri.sort(source, readings={9: "あ"})


def test_people_are_sorted_by_surname_and_then_by_given_name():
    people = ["伊藤愛", "伊東花子", "伊藤由美", "小野洋子", "小野田愛", "古東由美", "後藤愛"]
    assert column(nlri.sort(nlri.Text("\n".join(people[::-1]))), "text") == people


def test_further_columns_order_the_rows_that_tie(cli):
    rows = ["1,伊藤,愛,-2", "1,伊東,花子,1.25", "1,伊東,花子,1.5", "1,伊藤,由美,0", "10,青木,愛,0"]
    text = "\n".join(["組,姓,名,点", *rows[::-1]])
    done = cli(
        "sort", "--column", "組", *("--then", "姓", "--then", "名", "--then", "点"), stdin=text
    )
    assert done.out.splitlines()[1:] == rows


def test_an_index_files_a_title_past_its_bracket_and_under_its_letter(cli):
    text = "山\n『こころ』\nヴェール\n学校\némile\n3月\n"
    assert cli("sort", stdin=text).out.split()[0] == "『こころ』"
    assert cli("sort", "--ignore-brackets", "--index-letter", stdin=text).out.splitlines() == [
        *("3月\t#", "émile\tE", "ヴェール\tあ", "学校\tか", "『こころ』\tか", "山\tや")
    ]


def test_a_new_field_can_be_asked_for_by_name(cli):
    done = cli("sort", "--fields", "text,index_letter", "--format", "jsonl", stdin="山\n")
    assert json.loads(done.out) == {"text": "山", "index_letter": "や"}


def test_excels_unicode_text_keeps_its_header_and_encoding(cli, tmp_path):
    source, output = tmp_path / "a.txt", tmp_path / "b.txt"
    source.write_bytes('番号\t氏名\r\n"1,0"\t山田 花子\r\n2\t青木 花子\r\n'.encode("utf-16"))
    cli("sort", source, "-o", output)
    assert output.read_text("utf-16") == '番号\t氏名\n2\t青木 花子\n"1,0"\t山田 花子\n'
    assert cli("romanize", source).out.splitlines()[2] == "2\t青木 花子\taoki hanako"


def test_a_terminal_is_shown_escape_codes_and_does_not_obey_them():
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    nlri.sort(nlri.Text("あ\x1b[2J\n")).write(terminal := Terminal())
    assert terminal.getvalue() == "あ␛[2J\n"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("図書館情報学概論", "Toshokan jōhōgaku gairon"),
        ("日本近代文学史", "Nihon kindai bungakushi"),
        ("現代日本語文法研究", "Gendai Nihongo bunpō kenkyū"),
        ("源氏物語", "Genji monogatari"),
        ("東京都千代田区", "Tōkyō-to Chiyoda-ku"),
        ("「甘え」の構造", '"Amae" no kōzō'),
        ("札幌市の歴史、有楽町の夜", "Sapporo-shi no rekishi, Yūraku-chō no yoru"),
        ("山田さんとお母さん", "Yamada-san to okāsan"),
        ("やさしい英語　（ＮＨＫ）", "Yasashii Eigo (NHK)"),
        ("日本列島の核兵器", "Nihon Rettō no kakuheiki"),
    ],
)
def test_library_spacing(text, expected):
    assert lines(text, system="library", capitals=True) == [expected]


ANY_CELL = st.text("山田東京都市様々ヶの はーっゃアｶﾞｷﾖ・（）「1A|\u3000\n\U000e0100", max_size=12)


@hypothesis.settings(max_examples=25)
@given(ANY_CELL, ANY_CELL, st.sampled_from(["person", "place", "title"]))
def test_no_text_is_lost_whatever_its_reading(text, reading, kind):
    rows = io.StringIO()
    csv.writer(rows).writerows([("語", "よみ"), (f"山{text}", reading), (f"東京都{text}", "")])
    report = list_report(table(rows.getvalue()), style=Style("library"), kind=kind, doubts=True)
    assert [entry.text for entry in report.listing.entries] == column(report, "語")
    assert all(column(report, "roman"))


def test_three_names_keep_their_spaces():
    text = "氏名\nグエン　ヴァン　アン\n山田 メアリー 花子\n"
    assert romanized(text, system="passport") == ["guen ban an", "yamada meari hanako"]
    assert romanized(text, given_name_first=True)[1] == "mearī hanako yamada"


def test_a_grid_address_has_its_words_and_no_doubt():
    (row,) = nlri.romanize(table("住所\n札幌市中央区北1条西2丁目\n"), capitals=True, doubts=True)
    assert (row["roman"], row["doubt"]) == ("Sapporoshi Chūōku Kita 1 jō Nishi 2 chōme", None)


def test_the_shortcut_for_usual_names_reads_as_the_long_way_does():
    surnames = {
        "山田": "やまだ",
        "中島": "なかしま",
        "林": "はやし",
        "佐々木": "ささき",
        "髙橋": "たかはし",
    }
    names = {
        "太郎": "たろう",
        "幸子": "ゆきこ",
        "実": "みのる",
        "さくら": "サクラ",
        "田一郎": "たいちろう",
    }
    rows = [
        (surname + gap + name, reading)
        for (surname, first), (name, second) in product(surnames.items(), names.items())
        for gap, reading in product(("", "　"), ("", f"{first} {second}", first + second))
    ]
    text = "氏名,ふりがな\n" + "".join(f"{name},{reading}\n" for name, reading in rows)
    # A space after a name takes it the long way.
    short, long = (
        list_report(table(text.replace(",", end), "a.csv"), doubts=True).listing.entries
        for end in (",", "　,")
    )
    assert short == [entry._replace(words=entry.words[:-1]) for entry in long]
