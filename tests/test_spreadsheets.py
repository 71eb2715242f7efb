import csv
import datetime
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from saved import documents, field_at, lines, save, xlsx

import nlri
from nlri._sources.table import read_table

FIRST, SECOND = "猫が庭を歩いている。", "犬は、門の前で眠った。"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("a.csv", f"課,回答\n1,{FIRST}\n2,{SECOND}\n"),
        ("a.csv", f'\ufeff"課","回答"\r\n"1","{FIRST}"\r\n"2","{SECOND}"'),
        ("a.csv", f"調査の結果,\n,\n課,回答\n1,{FIRST}\n,\n\n2,{SECOND}\n,\n"),
        (
            "a.csv",
            f"調査の結果\n作成日,2024-04-01\n\n課,名前,回答\n1,山田,{FIRST}\n2,林,{SECOND}\n",
        ),
        ("a.csv", f"調査,2024年,\n課,名前,回答\n1,山田,{FIRST}\n2,林,{SECOND}\n"),
        ("a.csv", f"調査\n作成日,2024-04-01\n課,名前,回答\n1,山田,{FIRST}\n2,林,{SECOND}\n"),
        ("a.csv", f"課,感想を書いてください。\n1,{FIRST}\n2,{SECOND}\n"),
        ("a.csv", f"課,text\n1,{FIRST}\n課,text\n2,{SECOND}\n"),
        ("a.csv", f"課;回答\r1;{FIRST}\r2;{SECOND}\r"),
        ("a.csv", f"sep=|\n課|回答\n1|{FIRST}\n2|{SECOND}\n"),
        ("a.csv", f",課,回答,\n0,1,{FIRST},\n1,2,{SECOND},\n"),
        ("a.csv", f"課\t回答\n1\t{FIRST}\n2\t{SECOND}\n".encode("utf-16")),
        ("a.tsv", f'課\t備考\t回答\n1\t"a\t{FIRST}\n2\t\t{SECOND}\n'.encode("cp932")),
        ("a.xlsx", xlsx([["調査"], [], ["課", "回答"], [1, FIRST], [], [2.0, SECOND]])),
    ],
    ids=range(14),
)
@pytest.mark.filterwarnings("error")
def test_the_text_column_is_found_and_the_others_describe_it(tmp_path, name, content):
    (document,) = documents(save(tmp_path, name, content))
    assert lines(document) == [FIRST, SECOND]
    assert [field_at(document, "課", word) for word in "猫犬"] == ["1", "2"]


@pytest.mark.parametrize(
    "content", ["{}\n{}\n", "1,{}\n2,{}\n", "{},\n{},甲\n,乙\n", "題\n本文\n{}\n{}"]
)
def test_a_first_row_of_data_is_not_taken_for_a_header_or_a_title(tmp_path, content):
    path = save(tmp_path, "a.csv", content.format(FIRST, SECOND))
    assert lines(documents(path)[0]) == [FIRST, SECOND]


def test_a_word_in_a_list_is_not_taken_for_an_expected_heading():
    table = read_table(nlri.Text("和,英\n猫,cat\n犬,dog\n名前,name\n", "a.csv"), expect=["名前"])
    assert table.header == ("和", "英")


def test_a_formula_without_a_value_is_named(tmp_path):
    with pytest.warns(nlri.NlriWarning, match="表1!A3 has no value"):
        documents(save(tmp_path, "a.xlsx", xlsx([["本文"], [FIRST], ["=A2"]])))


def test_a_first_row_that_may_be_data_is_warned_of(tmp_path):
    with pytest.warns(nlri.NlriWarning, match="row 1: '図書館' is taken for a heading"):
        documents(save(tmp_path, "a.csv", "図書館\n学校\n病院\n"))


def test_two_text_columns_need_the_option(tmp_path):
    path = save(tmp_path, "a.csv", f"問,答\n{FIRST},{SECOND}\n")
    with pytest.raises(nlri.NlriError, match=r"any of 問, 答.*--column"):
        documents(path)
    assert lines(documents(path, column="答")[0]) == [SECOND]
    assert lines(documents(path, column="1")[0]) == [FIRST]
    with pytest.raises(nlri.NlriError, match="no column '文'; it has 問, 答"):
        documents(path, column="文")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ('id,text\n1,猫。\n2,"犬。\n3,鳥。\n', "row 3: a quote"),
        ("id,text\n1,猫。\n2,1,000円だ。\n", "row 3: 3 cells"),
        ("猫だ。\n犬だ。\n1,000円だ。\n", "row 3: 2 cells"),
        (",,\n,,\n", "empty"),
    ],
)
def test_a_broken_row_is_named(tmp_path, content, message):
    with pytest.raises(nlri.NlriError, match=message):
        documents(save(tmp_path, "a.csv", content))


def test_rows_keep_their_lines_and_are_never_joined(tmp_path):
    path = save(tmp_path, "a.csv", 'text\n"図書\r\n館"\n\n学校\n病院\n')
    (document,) = documents(path, lines="join")
    assert document.text == "\n図書\n館\n\n学校\n病院\n"
    assert document.soft_breaks == [3]


def test_a_cell_may_be_long(tmp_path):
    text = FIRST * 20_000
    assert lines(documents(save(tmp_path, "a.csv", f"text\n{text}"))[0]) == [text]


def test_a_tabbed_txt_is_a_table_once_its_column_is_named(tmp_path):
    path = save(tmp_path, "a.txt", f"課\t回答\n1\t{FIRST}\n2\t{SECOND}\n")
    with pytest.warns(nlri.NlriWarning, match="--column"):
        documents(path)
    assert lines(documents(path, column="回答")[0]) == [FIRST, SECOND]


def test_each_sheet_is_a_document_and_a_merged_cell_holds_for_its_rows(tmp_path):
    rows = [["日", "本文"], [datetime.date(2024, 4, 1), FIRST], [None, SECOND]]
    one, two = documents(save(tmp_path, "a.xlsx", xlsx(rows, rows, merge="A2:A3")))
    assert [each.outline.name[-9:] for each in (one, two)] == ["a.xlsx/表1", "a.xlsx/表2"]
    assert field_at(two, "日", "犬") == "2024-04-01"


cells = st.text(st.sampled_from('猫a,;\t"\r\n 。'), min_size=1, max_size=6).map(lambda s: f"あ{s}")


@given(st.lists(st.tuples(cells, cells), max_size=6), st.sampled_from(["a.csv", "a.tsv"]))
def test_what_excel_writes_is_read_back_cell_for_cell(rows, name):
    file = io.StringIO()
    csv.writer(file, "excel" if name == "a.csv" else "excel-tab").writerows(
        [("surface", "x"), *rows]
    )
    table = read_table(nlri.Text(file.getvalue(), name), expect=["surface"])
    assert [row.cells for row in table.rows] == rows
    assert "".join(row.raw for row in table.all_rows) == file.getvalue()
