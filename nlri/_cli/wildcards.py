"""Does for file names what a Unix shell would have done, since cmd and PowerShell do not."""

import glob
import os


def expand(names: list[str] | None) -> list[str]:
    """The names, with each pattern replaced by its files. One that finds none stays."""
    return [path for name in names or () for path in _paths(name)]


def _paths(name: str) -> list[str]:
    # Windows PowerShell passes the folder '.\my texts\' as .\my texts"
    if name.endswith('"') and not os.path.lexists(name) and os.path.lexists(name[:-1]):
        return [name[:-1]]
    if set(name).isdisjoint("*?") or os.path.lexists(name):
        return [name]
    from nlri._sources.files import document_name, is_hidden, path_key

    # Brackets are common in the names of files, and so stand for themselves.
    found = glob.glob(name.replace("[", "[[]"))  # noqa: PTH207
    visible = (path for path in found if not is_hidden(document_name(path).rpartition("/")[2]))
    return sorted(visible, key=lambda path: path_key(document_name(path))) or [name]
