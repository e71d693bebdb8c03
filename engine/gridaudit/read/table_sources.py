"""From where a scenario says that a table is to its cells: files on disk or in memory, data frames, or its own rows."""

import hashlib
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

from gridaudit.model.input_files import input_files
from gridaudit.model.messages import msg
from gridaudit.model.progress import Progress
from gridaudit.model.scenario import TABLES, ScenarioSettings, TableSource
from gridaudit.model.table import Table
from gridaudit.read.assembly import NamedGrid, read_table
from gridaudit.read.documents import Document, KeyPath
from gridaudit.read.extends import relative_name
from gridaudit.read.files import read_bytes
from gridaudit.read.frames import grid_from_rows, grid_from_user_frame
from gridaudit.read.parts import for_each
from gridaudit.read.request import TableRequest
from gridaudit.read.table_files import find_files
from gridaudit.read.table_store import TableStore
from gridaudit.read.tables import grids_from_file


@dataclass(frozen=True)
class TableSources:
    """Reads tables, from the `store` where that has their files, and adds the hash of each file to `hashes`.

    A source is known by its keys: `("customers",)` for a table, and `("customers", "join", 0)` for one joined to it.
    """

    settings: ScenarioSettings
    document: Document
    store: TableStore
    hashes: dict[str, str]

    def table(self, request: TableRequest) -> Table:
        period = self.settings.period
        read = partial(read_table, read_grids=self._grids, period=period)
        paths = tuple(path for keys in self._with_joins((request.spec.name,)) for path in self._paths(keys))
        if not paths or not all(path in self.store.contents for path in paths):
            return read(request)
        self.hashes.update((self.store.contents[path].name, self.store.contents[path].sha256) for path in paths)
        return self.store.table((paths, period if request.source.months else None), request, read)

    def contents(self, name: str) -> dict[str, bytes]:
        """The files that a table's setting names, unparsed."""
        contents = {}
        for path in self._paths((name,)):
            stored = self.store.contents.get(path)
            file = stored.name if stored else relative_name(path, self.document.path.parent)
            content = stored.content if stored else read_bytes(path, file)
            assert isinstance(content, bytes)
            contents[file], self.hashes[file] = content, hashlib.sha256(content).hexdigest()
        return contents

    def in_memory(self, progress: Progress) -> TableStore:
        """The store with every file of every table, and with what each pattern matches now."""
        sources = [keys for name in TABLES if getattr(self.settings, name) for keys in self._with_joins((name,))]
        listings = {self._written_files(keys): self._paths(keys) for keys in sources}
        store = replace(self.store, listings=listings)
        paths = list(dict.fromkeys(path for listing in listings.values() for path in listing))
        for done, path in enumerate(paths):
            progress(msg("Reading the tables"), done, len(paths))
            if path not in store.contents:
                name = relative_name(path, self.document.path.parent)
                frame = input_files().frame(path)
                store = store.with_content(path, name, read_bytes(path, name) if frame is None else frame)
        return store

    def _source(self, keys: KeyPath) -> TableSource:
        source: TableSource = getattr(self.settings, str(keys[0]))
        for index in keys[2::2]:
            source = source.join[int(index)]
        return source

    def _with_joins(self, keys: KeyPath) -> Iterator[KeyPath]:
        yield keys
        for index in range(len(self._source(keys).join)):
            yield from self._with_joins((*keys, "join", index))

    def _as_written(self, keys: KeyPath) -> KeyPath:
        """The keys in the document, where a single join is no list."""
        written: KeyPath = ()
        for key in keys:
            if isinstance(key, str) or isinstance(self.document.value(*written), list):
                written = (*written, key)
        return written

    def _written_files(self, keys: KeyPath) -> tuple[tuple[str, ...], Path]:
        """A source's `file`, which for a join may be that of its table, and the folder from which it starts."""
        source = self._source(keys)
        if not source.files and source.rows is None:
            return self._written_files(keys[:-2])
        return source.files, self.document.location(*self._as_written(keys), "file").path.parent

    def _paths(self, keys: KeyPath) -> tuple[Path, ...]:
        written = self._written_files(keys)
        return self.store.listings.get(written) or find_files(*written)

    def _grids(self, keys: KeyPath, request: TableRequest) -> list[NamedGrid]:
        if not (paths := self._paths(keys)):
            return [self._own_rows(self._as_written(keys), request)]
        return [grid for grids in for_each(partial(self._grids_of_file, request), paths) for grid in grids]

    def _grids_of_file(self, request: TableRequest, path: Path) -> list[NamedGrid]:
        """The file's bytes are hashed while they are parsed, and are let go before the cells are typed."""
        if stored := self.store.contents.get(path):
            request = replace(request, file=stored.name)
            self.hashes[stored.name] = stored.sha256
            if not isinstance(stored.content, bytes):
                return [(stored.name, grid_from_user_frame(stored.content, request))]
            return [(stored.name, grid) for grid in grids_from_file(stored.content, request)]
        request = replace(request, file=relative_name(path, self.document.path.parent))
        content = read_bytes(path, request.file)
        with ThreadPoolExecutor(1) as pool:
            digest = pool.submit(hashlib.sha256, content)
            grids = grids_from_file(content, request)
        self.hashes[request.file] = digest.result().hexdigest()
        return [(request.file, grid) for grid in grids]

    def _own_rows(self, keys: KeyPath, request: TableRequest) -> NamedGrid:
        """The rows that stand in the scenario itself. Those of a mapping have no lines, and are counted from 1."""
        name = ".".join(map(str, keys))
        keys = (*keys, "rows") if isinstance(self.document.value(*keys), dict) else keys
        location, count = self.document.location(*keys), len(request.source.rows or ())
        lines = [self.document.line(*keys, index) if location.line else index + 1 for index in range(count)]
        request = replace(request, file=f"{location.file} ({name})")
        return request.file, grid_from_rows(lines, request)
