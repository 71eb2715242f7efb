"""EPUB 2 and 3: the chapters of the spine, in order, as one document."""

import posixpath
from collections import defaultdict
from collections.abc import Iterator
from urllib.parse import unquote

from nlri._errors import NlriError
from nlri._sources.archive import Archive
from nlri._sources.draft import Draft, one_line
from nlri._sources.html import HtmlWalker, parse_page, roles
from nlri._sources.markup import Element, member_text, member_xml, tag, text_of

# For each file, the label of each place in it by id; "" is the file's start.
_Labels = dict[str, dict[str, str]]


def read_epub(archive: Archive) -> Draft:
    rootfile = next(member_xml(archive, "META-INF/container.xml").iter("{*}rootfile"), None)
    if rootfile is None:
        raise archive.damaged("it names no package")
    path = rootfile.get("full-path", "")
    package = member_xml(archive, path)
    items = {_locate(path, item.get("href", "")): item for item in package.iter("{*}item")}
    chapters = _chapters(package, items)
    _check_not_encrypted(archive, chapters)
    pages, sections = _read_navigation(archive, items)
    draft = Draft()
    draft.describe("title", text_of(next(package.iter("{*}title"), None)))
    draft.describe("author", text_of(next(package.iter("{*}creator"), None)))
    for chapter in chapters:
        walker = HtmlWalker(f"{archive.name}/{chapter}", draft)
        walker.pages, walker.sections = pages[chapter], sections[chapter]
        for field, labels in (("page", pages), ("section", sections)):
            if label := labels[chapter].pop("", None):
                draft.mark(field, label)
        walker.walk(parse_page(member_text(archive, chapter), walker.name))
    return draft


def _locate(base: str, href: str) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(base), unquote(href)))


def _chapters(package: Element, items: dict[str, Element]) -> list[str]:
    """The spine without the table of contents and what is outside the reading order."""
    paths = {
        item.get("id"): path
        for path, item in items.items()
        if not _is_navigation(item) and not item.get("media-type", "").startswith("image/")
    }
    spine = [ref.get("idref") for ref in package.iter("{*}itemref") if ref.get("linear") != "no"]
    return list(dict.fromkeys(paths[name] for name in spine if name in paths))


def _is_navigation(item: Element) -> bool:
    return "nav" in item.get("properties", "").split()


def _check_not_encrypted(archive: Archive, chapters: list[str]) -> None:
    """Fonts alone are often encrypted, which does no harm."""
    if "META-INF/encryption.xml" in archive.members:
        references = member_xml(archive, "META-INF/encryption.xml").iter("{*}CipherReference")
        if any(unquote(each.get("URI", "")) in chapters for each in references):
            raise NlriError(
                f"{archive.name}: the book is copy-protected; use an edition without DRM"
            )


def _read_navigation(archive: Archive, items: dict[str, Element]) -> tuple[_Labels, _Labels]:
    """The places of pages and of sections; the latter serve books that style p as headings."""
    pages: _Labels = defaultdict(dict)
    sections: _Labels = defaultdict(dict)
    for path, item in items.items():
        is_ncx = item.get("media-type") == "application/x-dtbncx+xml"
        if path in archive.members and (is_ncx or _is_navigation(item)):
            root = parse_page(member_text(archive, path), f"{archive.name}/{path}")
            for is_page, href, label in _entries(root):
                file, _, anchor = href.partition("#")
                labels = pages if is_page else sections
                labels[_locate(path, file)].setdefault(unquote(anchor), one_line(label))
    return pages, sections


def _entries(root: Element) -> Iterator[tuple[bool, str, str]]:
    """Whether each entry is a page, its address and its label."""
    for nav in root.iter("{*}nav"):
        if roles(nav) & {"toc", "page-list", "pagelist"}:
            for link in nav.iter("{*}a"):
                yield "toc" not in roles(nav), link.get("href", ""), HtmlWalker("").walk(link).text
    for point in root.iter("{*}navPoint", "{*}pageTarget"):
        if (content := point.find("{*}content")) is not None:
            label = text_of(point.find("{*}navLabel"))
            yield tag(point) == "pageTarget", content.get("src", ""), label
