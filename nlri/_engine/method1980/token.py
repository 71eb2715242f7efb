"""A word on its way through the stages."""

from typing import NamedTuple

from nlri._engine.method1980.tags import Tag
from nlri._model.messages import Message


class Token(NamedTuple):
    """`tags` are the classes it may have, likeliest first; `reason` and `place` say why."""

    start: int
    end: int
    tags: tuple[Tag, ...] = ()
    reason: Message | None = None
    place: str | None = None
    # Whether the string table gives the whole word, and not just its ending or beginning.
    listed: bool = False
    doubt: str | None = None

    @property
    def is_function(self) -> bool:
        return self.listed and self.tags[0].is_function
