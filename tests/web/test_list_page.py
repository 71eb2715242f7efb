"""The page of a list, which needs no corpus."""

import io

import openpyxl


def begin(site, name, data):
    return site.client.post("/lists", data={"file": (io.BytesIO(data), name)}).text.split('"')[3]


def entries(page):
    return page.xpath("//table[@class='entries']//td[2]/text()")


def test_a_sheet_is_chosen_from_those_there_are_and_a_wrong_column_is_no_dead_end(site):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, cells in {"一組": ("氏名", "山田 花子"), "二組": ("名前", "伊藤 健太")}.items():
        book.create_sheet(title)
        for cell in cells:
            book[title].append([cell])
    book.save(data := io.BytesIO())
    address = begin(site, "名簿.xlsx", data.getvalue())
    assert site.page(address).xpath("//select[@name='sheet']//@value") == ["", "一組", "二組"]
    wrong = site.page(f"{address}&sheet=二組&column=氏名", 400)
    assert "no column '氏名'" in wrong.text_content()
    assert wrong.xpath("//select[@name='column']//@value") == ["", "名前"]
    assert entries(site.page(f"{address}&sheet=二組&column=名前")) == ["伊藤 健太"]


def test_a_file_in_the_wrong_encoding_can_be_given_another(site):
    address = begin(site, "名簿.txt", "山田 花子\n".encode("cp932"))
    assert site.page(f"{address}&encoding=utf-8", 400).xpath("//select[@name='encoding']")
    assert entries(site.page(f"{address}&encoding=cp932")) == ["山田 花子"]


def test_a_list_is_found_again_after_other_pages(site):
    address = begin(site, "名簿.txt", "山田 花子\n".encode())
    assert site.page("/lists").xpath("//a[.='名簿.txt']/@href") == [address]
