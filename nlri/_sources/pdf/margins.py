"""Takes running heads, page numbers and line numbers out of the pages.

These stand outermost on one side of the page, in a band that is the same from page to page. A
band is the margin's if most of what stands in it is a page's number, or is repeated nearby.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median

from nlri._sources.pdf.folios import Folio, folios_in, without_folio
from nlri._sources.pdf.line_numbers import strip_line_numbers
from nlri._sources.pdf.records import Extent, Page, Span, body_size, overlapping
from nlri._text.characters import without_spaces

# A side of the page: the axis across it, and whether it is at the far end of that axis.
Side = tuple[int, bool]

_SIDES: tuple[Side, ...] = ((1, True), (1, False), (0, False), (0, True))
# The share of the page's width or height that a margin may take.
_MARGIN = 0.22
# Running heads come back within this many pages.
NEARBY = 4
# A head may be this much larger than the text, or this many points in any case.
_LARGEST, _LARGEST_POINTS = 1.3, 12.5


@dataclass(eq=False)
class _Strip:
    """What stands outermost on one side of a page, between these distances from its edge."""

    place: int
    page: Page
    spans: list[Span]
    depth: Extent
    clearance: float
    folio: Folio | None = None


def strip_margins(pages: list[Page]) -> None:
    """Also gives each page its printed number, and the words of its heads."""
    body = body_size(span for page in pages for span in page.spans)
    _strip_watermarks(pages)
    taken: list[_Strip] = []
    # A head may have two lines, or a number beyond it.
    for _ in range(3):
        before = len(taken)
        for side in _SIDES:
            for strip in list(_margin_strips(pages, side, body)):
                strip.page.spans = [span for span in strip.page.spans if span not in strip.spans]
                taken.append(strip)
        if before == len(taken):
            break
    # A number that stands by itself is trusted more than one at the end of a head.
    for strip in sorted(taken, key=lambda strip: bool(strip.folio and strip.folio.is_bare)):
        if strip.folio:
            strip.page.label, strip.page.is_numbered = strip.folio.label, True
    for strip in taken:
        strip.page.heads += tuple(filter(None, _words(strip)))
        _strip_likes(strip, pages)
    for page in pages:
        strip_line_numbers(page, body)


def _margin_strips(pages: list[Page], side: Side, body: float) -> Iterator[_Strip]:
    depths = [_depths(page, side) for page in pages]
    found = (_outermost(place, page, depths[place], side, body) for place, page in enumerate(pages))
    for band in _bands([strip for strip in found if strip], body):
        middle = median(sum(strip.depth) / 2 for strip in band)
        places = {strip.place + step for strip in band for step in range(-NEARBY, NEARBY + 1)}
        nearby = (depths[place] for place in places if 0 <= place < len(pages))
        users = sum(any(near < middle < far for near, far in each) for each in nearby)
        yield from _in_margin(band, max(users, len(band)), len(pages), body, side)


def _strip_likes(strip: _Strip, pages: list[Page]) -> None:
    """Where text or a picture's labels reach out beside a head, other pages show what it is."""
    for place in range(max(strip.place - NEARBY, 0), min(strip.place + NEARBY + 1, len(pages))):
        page = pages[place]
        number = strip.folio.value + place - strip.place if strip.folio else None
        for model in strip.spans:
            for span in [span for span in page.spans if _is_in_place_of(span, model)]:
                folios = [f for f in folios_in(span.text) if f.is_bare and f.value == number]
                if folios or span.text == model.text:
                    page.spans.remove(span)
                if folios:
                    page.label, page.is_numbered = folios[0].label, True


def _is_in_place_of(span: Span, model: Span) -> bool:
    return (
        abs(span.middle - model.middle) < model.size / 4
        and abs(span.start - model.start) < model.size
        and (span.angle, round(span.size)) == (model.angle, round(model.size))
    )


def _depths(page: Page, side: Side) -> list[Extent]:
    """How far each span is from one edge of the page."""
    axis, is_far = side
    low, high = page.box[axis]
    extents = (span.box[axis] for span in page.spans)
    return [(high - b, high - a) if is_far else (a - low, b - low) for a, b in extents]


def _outermost(
    place: int, page: Page, depths: list[Extent], side: Side, body: float
) -> _Strip | None:
    low, high = page.box[side[0]]
    # Boxes may just touch where the head is close to the text.
    groups = overlapping([(near + body / 10, far - body / 10) for near, far in depths])
    if not groups:
        return None
    depth = depths[groups[0][0]][0], max(depths[index][1] for index in groups[0])
    spans = [page.spans[index] for index in groups[0]]
    # A small book that is printed on large paper has its number far from the edge.
    is_number = len(spans) == 1 and spans[0].text.isdecimal()
    if depth[1] > (2 if is_number else 1) * _MARGIN * (high - low):
        return None
    clearance = (depths[groups[1][0]][0] if len(groups) > 1 else high - low) - depth[1]
    return _Strip(place, page, spans, depth, clearance)


def _bands(strips: list[_Strip], body: float) -> Iterator[list[_Strip]]:
    edges = [(strip.depth[0], strip.depth[0] + body / 3) for strip in strips]
    for group in overlapping(edges):
        yield [strips[index] for index in sorted(group)]


def _in_margin(
    band: list[_Strip], users: int, page_count: int, body: float, side: Side
) -> list[_Strip]:
    """The strips of a band that are no part of the text. `users` pages have anything there."""
    _find_folios(band, page_count, body, side)
    wordings = Counter(map(_wording, band))
    # A heading may come back too, but hardly at the top of page after page.
    heads = [s for s in band if _may_be_head(s, body, is_constant=wordings[_wording(s)] > NEARBY)]
    for strip in band:
        if strip.folio and strip.folio.is_bare and strip not in heads:
            strip.spans = [span for span in strip.spans if strip.folio in folios_in(span.text)]
            heads.append(strip)
    seen: dict[str, list[int]] = {}
    for strip in heads:
        seen.setdefault(_wording(strip), []).append(strip.place)
    repeated = {
        wording
        for wording, places in seen.items()
        if any(two - one <= NEARBY for one, two in pairwise(sorted(places)))
    }
    sure = sum(bool(strip.folio) or _wording(strip) in repeated for strip in heads)
    is_apart = len(heads) == users and all(strip.clearance > 1.5 * body for strip in heads)
    # In a leaflet a head has no room to repeat, and is known only by its place.
    is_leaflet_head = page_count < 4 and all(_is_aloof(strip, side) for strip in heads)
    return heads if sure > users / 2 or (is_apart and (sure or is_leaflet_head)) else []


def _may_be_head(strip: _Strip, body: float, *, is_constant: bool) -> bool:
    is_close = strip.clearance < 1.5 * body
    is_prose = any("。" in span.text or (is_close and "、" in span.text) for span in strip.spans)
    is_small = all(span.size <= max(_LARGEST * body, _LARGEST_POINTS) for span in strip.spans)
    return not is_prose and len(strip.spans) <= 8 and (is_small or is_constant)


def _is_aloof(strip: _Strip, side: Side) -> bool:
    low, high = strip.page.box[side[0]]
    is_outside = strip.depth[1] < min(0.1 * (high - low), 56)
    rest = [span for span in strip.page.spans if span not in strip.spans]
    is_title = any(span.bold for span in strip.spans) and not all(span.bold for span in rest)
    return is_outside and bool(rest) and not is_title


def _words(strip: _Strip) -> list[str]:
    return [without_folio(span.text, strip.folio) for span in strip.spans]


def _wording(strip: _Strip) -> str:
    return "".join(sorted(map(without_spaces, _words(strip))))


def _find_folios(band: list[_Strip], page_count: int, body: float, side: Side) -> None:
    """A page's number goes up by one with the pages. Beside the text, it also keeps its height."""
    options = [
        {
            folio: (folio.value - strip.place, 0 if side[0] else round(span.box[1][0] / 3 / body))
            for span in strip.spans
            for folio in folios_in(span.text)
            if span.size <= 2 * body and (folio.is_bare or strip.clearance > body)
        }
        for strip in band
    ]
    series = Counter(key for found in options for key in set(found.values()))
    for strip, found in zip(band, options, strict=True):
        is_alone = len(strip.spans) == 1 and strip.clearance > body / 2
        fitting = [
            (folio.is_bare, series[key], folio)
            for folio, key in found.items()
            if series[key] > 1
            or (folio.is_bare and is_alone and (page_count < 4 or folio.label.isalpha()))
        ]
        strip.folio = max(fitting)[2] if fitting else None


def _strip_watermarks(pages: list[Page]) -> None:
    slanted = Counter(
        text for page in pages for text in {span.text for span in page.spans if span.angle % 90}
    )
    for page in pages:
        page.spans = [
            s for s in page.spans if not s.angle % 90 or slanted[s.text] <= len(pages) / 2
        ]
