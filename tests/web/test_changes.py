"""Uploads and corrections, and whom the workbench refuses."""

import io
import json
import shutil

import openpyxl
import pytest

import nlri
from nlri._web import documents

TEXT = "今日は落ち葉を拾う。今日も水蒸気が出る。"


def upload(site, name, data, **options):
    response = site.client.put("/documents", query_string={"name": name, **options}, data=data)
    assert response.status_code == 200, response.text
    return [json.loads(line) for line in response.text.splitlines()]


def names(site):
    return [row["document"] for row in site.corpus.documents()]


def words(site, field="surface"):
    return [getattr(word, field) for word in nlri.analyze(site.corpus)]


@pytest.fixture
def text(site):
    site.corpus.add(nlri.Text(TEXT))
    return site


def test_an_upload_tells_its_progress_and_then_its_outcome(site):
    *steps, last = upload(site, "3年/第1課.txt", TEXT.encode("cp932"))
    assert steps == [{"name": "3年/第1課.txt", "done": len(TEXT), "total": len(TEXT)}]
    assert last == {"documents": {"3年/第1課.txt": "added"}, "notices": []}
    assert site.corpus.documents()[0]["metadata"] == {"folder": "3年"}
    for data, outcome in [(TEXT, "unchanged"), ("山に登る。", "replaced")]:
        assert [*upload(site, "3年/第1課.txt", data.encode())[-1]["documents"].values()] == [
            outcome
        ]
    assert "".join(words(site)) == "山に登る。"


def test_an_archive_brings_its_texts_and_names_what_it_skips(site, tmp_path):
    (tmp_path / "book").mkdir()
    (tmp_path / "book/1.txt").write_text(TEXT, "utf-8")
    (tmp_path / "book/2.pdf").write_bytes(b"%PDF-1.4")
    shutil.make_archive(tmp_path / "book", "zip", tmp_path / "book")
    last = upload(site, "book.zip", (tmp_path / "book.zip").read_bytes())[-1]
    assert names(site) == ["book.zip/1.txt"]
    assert "skipped book.zip/2.pdf" in last["notices"][0][-1]


def test_options_for_reading_go_with_an_upload(site):
    upload(site, "a.csv", "問,答\n山に登りますか。,はい\n".encode(), column="答")
    assert "".join(words(site)) == "はい"


@pytest.mark.parametrize(
    ("name", "data", "status", "said"),
    [
        ("a.doc", b"\xd0\xcf\x11\xe0", "Not added", "docx"),
        ("a.txt", b"", "no text", "empty"),
        ("a.docx", b"not a package", "damaged", "damaged"),
        ("book/style.css", b"p {}", "left out", "no texts"),
    ],
)
def test_a_file_that_cannot_be_read_is_explained(site, name, data, status, said):
    verdict, cause = upload(site, name, data)[-1]["error"]
    assert status in verdict and said in cause
    assert cause.startswith(name)
    assert not names(site)


@pytest.mark.parametrize("name", ["", "../a.txt", "/a.txt", "a\n.txt", "a" * 501])
def test_a_name_that_no_dropped_file_has_is_refused(site, name):
    response = site.client.put("/documents", query_string={"name": name}, data=b"text")
    assert (response.status_code, names(site)) == (400, [])


def test_a_text_that_may_count_twice_is_pointed_out(site, samples):
    site.corpus.add(path := samples / "lessons/lesson1.txt")
    [[notice]] = upload(site, path.name, path.read_bytes())[-1]["notices"]
    assert "lessons/lesson1.txt too" in notice


def test_a_plan_orders_files_and_finds_what_they_replace(site):
    for name in ("本/第一課.txt", "本/第三課.txt", "本/旧.txt"):
        upload(site, name, TEXT.encode())

    def plan(*names):
        return site.client.post("/documents/plan", data={"name": list(names)}).json

    folder = plan("本/第三課.txt", "本/第二課.txt", "本/第一課.txt")
    assert [(each["name"][3], bool(each["replaces"])) for each in folder["files"]] == [
        ("一", True),
        ("二", False),
        ("三", True),
    ]
    assert folder["gone"] == ["本/旧.txt"]
    assert plan("第三課.txt")["files"][0]["namesake"] == "本/第三課.txt"
    upload(site, "本/第二課.txt", TEXT.encode())
    assert names(site)[:3] == ["本/第一課.txt", "本/第二課.txt", "本/第三課.txt"]


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name in sheets:
        book.create_sheet(name).append([f"{name}は山に登りました。"])
    book.save(data := io.BytesIO())
    return data.getvalue()


def test_the_old_sheets_of_a_workbook_go_or_are_named(site):
    upload(site, "例.xlsx", workbook("甲", "乙"))
    notices = upload(site, "例.xlsx", workbook("甲", "丙"))[-1]["notices"]
    assert any("still counted" in each and "例.xlsx/乙" in each for [each] in notices)
    upload(site, "例.xlsx", workbook("甲", "丙"), replace=1)
    assert names(site) == ["例.xlsx/甲", "例.xlsx/丙"]
    upload(site, "例.xlsx", workbook("甲"))
    site.client.delete("/documents", data={"name": "例.xlsx", "revision": site.corpus._revision()})
    assert names(site) == ["例.xlsx/甲", "例.xlsx/丙"]


def test_our_own_downloads_in_a_folder_are_no_texts(text):
    report = text.client.get("/wordlist?format=xlsx&headers=labels").data
    assert "a report of nlri" in upload(text, "本/語彙表.xlsx", report)[-1]["error"][-1]


def test_documents_are_ordered_and_described(text):
    text.corpus.add(nlri.Text("山。", "other"))
    text.client.put("/documents/order", data={"name": "other", "to": 1})
    text.client.put("/documents/fields", data={"name": "other", "field": "学年", "value": "3"})
    assert [(each["document"], each["metadata"]) for each in text.corpus.documents()] == [
        ("other", {"学年": "3"}),
        ("text", {}),
    ]


def test_settings_take_a_unit_and_a_dictionary_and_drop_it_again(text):
    def apply(**fields):
        return json.loads(text.client.post("/settings", data=fields).text.splitlines()[-1])

    wrong = apply(dictionary=(io.BytesIO("表記,品詞\n今日,なし\n".encode()), "辞書.csv"))
    assert wrong["error"][0].startswith("辞書.csv")
    apply(dictionary=(io.BytesIO("表記,読み\n今日,こんち\n".encode()), "../辞書.csv"))
    assert words(text, "reading")[0] == "こんち"
    apply(no_dictionary="1", unit="short")
    assert words(text, "reading")[0] != "こんち" and "水蒸気" not in words(text)


def test_a_review_sheet_goes_out_and_comes_back(site):
    site.corpus.add(nlri.Text("齾龘靐を見る。"))
    book = openpyxl.load_workbook(io.BytesIO(site.client.get("/review?format=xlsx").data))
    book.active.cell(2, [each.value for each in book.active[1]].index("reading") + 1, "ぬぽ")
    book.save(sheet := io.BytesIO())
    sheet.seek(0)
    assert "saved: 1" in site.client.post("/sheets", data={"file": (sheet, "確認.xlsx")}).text
    assert "ぬぽ" in site.client.get("/export?kind=gold").text


@pytest.mark.parametrize("which", [0, 1])
def test_the_sheets_of_a_japanese_page_are_in_japanese_and_come_back(site, which):
    site.corpus.add(nlri.Text("齾龘靐を見る。"))
    address = site.page("/sheets", lang="ja").xpath("//ol//a/@href")[which]
    book = openpyxl.load_workbook(io.BytesIO(site.client.get(address).data))
    headings, *rows = book.active.values
    row = next(number for number, each in enumerate(rows, 2) if "齾龘靐" in each)
    book.active.cell(row, headings.index("読み") + 1, "ぬぽ")
    book.save(sheet := io.BytesIO())
    sheet.seek(0)
    site.client.post("/sheets", data={"file": (sheet, "確認.xlsx")})
    assert words(site, "reading")[0] == "ぬぽ"


def test_uploads_and_forms_are_limited(text, monkeypatch):
    monkeypatch.setattr(documents, "UPLOAD_BYTES", 10)
    assert text.client.put("/documents?name=a.txt", data=b"x" * 11).status_code == 413
    assert "too large" in text.correct(413, document="text", start=0, surface="x" * (1 << 20))
    assert names(text) == ["text"]


def test_a_document_is_removed_only_from_a_page_that_is_up_to_date(text):
    revision = text.corpus._revision()
    text.corpus.add(nlri.Text("山。", "other"))
    for stamp, status in [(revision, 409), (text.corpus._revision(), 200)]:
        response = text.client.delete("/documents", data={"name": "text", "revision": stamp})
        assert response.status_code == status
    assert names(text) == ["other"]


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "127.0.0.1:1980", "Origin": "http://127.0.0.1:1980"}, 200),
        ({"Sec-Fetch-Site": "same-origin"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "localhost.other.example", "Origin": "http://localhost.other.example"}, 403),
        ({"Origin": "https://other.example"}, 403),
        ({"Origin": "http://localhost:8000"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "image"}, 403),
        ({"Sec-Fetch-Site": "same-site", "Sec-Fetch-Dest": "iframe"}, 403),
    ],
)
def test_only_its_own_pages_are_answered(text, headers, status):
    fields = {
        "document": "text",
        "start": 0,
        "surface": "今日",
        "revision": text.corpus._revision(),
    }
    page = text.client.get("/", headers=headers)
    saved = text.client.post("/corrections", data=fields, headers=headers)
    assert (page.status_code, saved.status_code) == (status, status)
    assert ("教科書" in page.text) == bool(text.corpus.corrections()) == (status == 200)
    assert "default-src 'none'" in page.headers["Content-Security-Policy"]


def test_a_link_from_elsewhere_may_open_a_page_but_not_post_to_one(text):
    headers = {"Sec-Fetch-Site": "cross-site", "Sec-Fetch-Dest": "document"}
    assert text.client.get("/", headers=headers).status_code == 200
    assert text.client.post("/corrections", headers=headers).status_code == 403
