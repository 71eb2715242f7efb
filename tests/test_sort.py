import json
import zipfile

import openpyxl
import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st

import nlri
from nlri._text.order import natural_key, sort_key, sort_keys

ORDERS = [
    # The examples of JIS X 4061.
    "さと さど さとう さどう さとうや サトー さとおや",
    "シャーレ シャイ シヤィ シャレ ちょこ ちよこ チョコレート",
    "てーた テータ テェタ てえた でーた データ デェタ でえた",
    "、 + 2 10 α a B あ ん 〓",
    "はは はば ばば ぱぱ",
    "こゝろ ここん",
    "すゞ すず すずき",
    "ういろう ヴェール うおう",
    "ko kō kô koa",
    "abc Abc ａｂｄ",
    "かい ｶﾞｲ かう",
    "9本 3000円 山",
    "第2課 第１０課",
    "愛 秋 朝日 犬 学校 京都 東京 山",
]
ANY_LINE = st.text(
    st.sampled_from("東京人々あっんーゝアｶﾞ、 A01|")
    | st.characters(codec="utf-8", exclude_characters="\r\n")
)


@pytest.mark.parametrize("order", ORDERS)
def test_order(cli, order):
    words = order.split()
    for shuffled in (words[::-1], words[1::2] + words[::2]):
        assert cli("sort", stdin="\n".join(shuffled)).out.split() == words


def test_a_surname_sorts_before_a_longer_one():
    assert sort_key("おの よう", "") < sort_key("おのだ あい", "")


def test_names_of_files_count_in_kanji_too():
    names = ["第一課", "第2課", "第三課", "第十課", "第11課", "第二十一課", "第百課"]
    assert sorted(names[1::2] + names[::2], key=natural_key) == names


@pytest.mark.parametrize("encoding", ["cp932", "utf-16", "utf-8-sig", "utf-8"])
def test_a_list_keeps_its_encoding_line_ends_and_blank_lines(cli, tmp_path, encoding):
    source, output = tmp_path / "a.txt", tmp_path / "b.txt"
    source.write_bytes("\r\nやまの学校 \r\n　かわの水\r\nうみの魚".encode(encoding))
    assert cli("sort", source, "-o", output).status == 0
    assert output.read_bytes() == "\r\nうみの魚\r\n　かわの水\r\nやまの学校 ".encode(encoding)


def test_a_table_keeps_its_title_header_and_quotes(cli, tmp_path):
    top, rows = (
        "名簿\n\n番号,氏名,住所\n",
        ['01,"山田","東京都\n港区芝公園"\n', "=2,青木,京都府京都市北区\n"],
    )
    (tmp_path / "a.csv").write_bytes((top + "".join(rows)).encode())
    done = cli("sort", tmp_path / "a.csv")
    assert done.out == top + rows[1] + rows[0]
    assert "sorted by the column 氏名, with row 3 as the header" in done.err


def test_a_reading_counts_where_a_row_has_one(cli):
    table = "name\tsaid\n山\t\n\t\n東\tアズマ\n川\t川\n\tん\n海\t\n"
    done = cli("sort", "--column", "name", "--reading-column", "said", stdin=table)
    assert done.out == "name\tsaid\n東\tアズマ\n\t\n海\t\n川\t川\n山\t\n\tん\n"


@pytest.mark.parametrize("header", ["氏名,よみ,住所", "住所,よみ,氏名", "よみ,氏名,住所"])
def test_the_name_and_its_reading_are_found(header):
    rows = [
        {"氏名": "川", "よみ": "", "住所": "青森県"},
        {"氏名": "東", "よみ": "あずま", "住所": "山口県"},
    ]
    lines = [header, *(",".join(row[name] for name in header.split(",")) for row in rows)]
    with pytest.warns(nlri.NlriWarning, match="氏名, as read in よみ"):
        assert list(nlri.sort(nlri.Text("\n".join(lines), "a.csv"))) == rows[::-1]


@pytest.mark.filterwarnings("ignore::nlri.NlriWarning")
def test_the_readings_of_one_column_are_not_taken_for_another(samples):
    settings = nlri.Settings(column="出身地")
    places = [row["出身地"] for row in nlri.sort(samples / "names.csv", settings=settings)]
    assert places[:4] == ["愛知県", "愛媛県", "岡山県", "鹿児島県"]


def test_doubts_are_told_by_line(cli):
    done = cli("sort", "--format", "jsonl", stdin="\U0002a6d6\nやま\n")
    assert "no reading is known for \U0002a6d6" in done.err
    assert "1 row is in doubt (1)" in done.err
    rows = [json.loads(line) for line in done.out.splitlines()]
    assert [(row["line"], bool(row["doubt"])) for row in rows] == [(2, False), (1, True)]


def test_columns_of_one_name_are_all_kept(cli):
    done = cli("sort", "--column", "語", "--format", "jsonl", stdin="語,注,注\nあ,1,2\n")
    assert json.loads(done.out) == {"語": "あ", "注": "1", "注 2": "2"}


def test_a_missing_column_is_named(cli, samples):
    done = cli("sort", samples / "names.csv", "--column", "住所")
    assert (done.status, done.out) == (1, "")
    assert "no column '住所'" in done.err


@pytest.fixture
def book(tmp_path):
    book = xlsxwriter.Workbook(tmp_path / "a.xlsx")
    sheet = book.add_worksheet("名簿")
    sheet.write_row(0, 0, ["氏名", "点", "倍"])
    for row, (name, points) in enumerate([("やま", 1), ("かわ", 2), ("うみ", 3)], 1):
        sheet.write_row(row, 0, [name, points, f"=B{row + 1}*2+$B$2*0"])
    sheet.write_url("A2", "https://example.org/", book.add_format({"bold": True}), "やま")
    sheet.set_row(1, 30)
    return book


def test_a_workbooks_rows_move_with_all_that_they_have(cli, book, tmp_path):
    chart = book.add_chart({"type": "bar"})
    chart.add_series({"values": "=名簿!$B$2:$B$4"})
    book.add_worksheet().insert_chart("A1", chart)
    book.close()
    assert cli("sort", book.filename, "-o", tmp_path / "b.xlsx").status == 0
    sheet = openpyxl.load_workbook(tmp_path / "b.xlsx")["名簿"]
    assert list(sheet.values)[1:] == [
        ("うみ", 3, "=B2*2+$B$4*0"),
        ("かわ", 2, "=B3*2+$B$4*0"),
        ("やま", 1, "=B4*2+$B$4*0"),
    ]
    assert sheet["A4"].font.bold
    assert (sheet["A4"].hyperlink.target, sheet.row_dimensions[4].height) == (
        "https://example.org/",
        30,
    )
    with zipfile.ZipFile(book.filename) as before, zipfile.ZipFile(tmp_path / "b.xlsx") as after:
        for part in ("xl/charts/chart1.xml", "xl/sharedStrings.xml", "xl/styles.xml"):
            assert after.read(part) == before.read(part)


def test_shared_formulas_are_written_out(cli, tmp_path):
    book = openpyxl.Workbook()
    for row in (("氏名", "字数"), ("やま", "=LEN(A2)"), ("うみ", "=SHARED")):
        book.active.append(row)
    book.save(tmp_path / "plain.xlsx")
    first, second = b'<f t="shared" ref="B2:B3" si="0">LEN(A2)</f>', b'<f t="shared" si="0"/>'
    with (
        zipfile.ZipFile(tmp_path / "plain.xlsx") as plain,
        zipfile.ZipFile(tmp_path / "a.xlsx", "w") as shared,
    ):
        for part in plain.namelist():
            data = plain.read(part).replace(b"<f>LEN(A2)</f>", first)
            shared.writestr(part, data.replace(b"<f>SHARED</f>", second))
    cli("sort", tmp_path / "a.xlsx", "-o", tmp_path / "b.xlsx")
    rows = list(openpyxl.load_workbook(tmp_path / "b.xlsx").active.values)
    assert rows[1:] == [("うみ", "=LEN(A2)"), ("やま", "=LEN(A3)")]


def test_rows_that_are_merged_are_refused(cli, book, tmp_path):
    book.worksheets()[0].merge_range("D2:D3", "", book.add_format())
    book.close()
    done = cli("sort", book.filename, "-o", tmp_path / "b.xlsx")
    assert done.status == 1
    assert "D2:D3 are merged" in done.err
    assert not (tmp_path / "b.xlsx").exists()


@pytest.mark.filterwarnings("ignore::nlri.NlriWarning")
@given(st.lists(ANY_LINE, max_size=6))
def test_no_line_is_lost_and_the_first_order_does_not_matter(lines):
    def sort(lines):
        return [row["text"] for row in nlri.sort(nlri.Text("\n".join(lines)))]

    result = sort(lines)
    assert sorted(result) == sorted(line for line in lines if line.strip())
    assert sort(lines[::-1]) == result


@given(st.lists(st.integers(0, 10**30), unique=True))
def test_digits_compare_by_value(numbers):
    assert sorted(numbers, key=lambda number: natural_key(f"第{number}課")) == sorted(numbers)


@given(st.lists(ANY_LINE | st.text("あがっんーヴヶヷ|\n")))
def test_keys_made_at_once_are_the_same(words):
    assert sort_keys(words, words) == [sort_key(word, word) for word in words]


def test_chosen_columns_keep_their_doubts_in_the_language_of_the_labels(cli):
    options = "--fields", "text,doubt", "--headers", "labels", "--format", "tsv"
    done = cli("sort", "--kind", "person", *options, stdin="中島 花子\n")
    doubt = done.out.splitlines()[1].split("\t")[1]
    assert "なかしま" in doubt and "read" not in doubt
