"""Sealed records, and changed copies of them."""

import hashlib
import zipfile


def members(record):
    with zipfile.ZipFile(record) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def rewritten(record, changes, *, with_new_checksums=False):
    """A copy in which each named file is removed (None), replaced (bytes), or edited (the old and the new bytes)."""
    files = members(record)
    for name, change in changes.items():
        if change is None:
            del files[name]
        elif isinstance(change, tuple):
            assert change[0] in files[name]
            files[name] = files[name].replace(*change)
        else:
            files[name] = change
    if with_new_checksums:
        del files["SHA256SUMS"]
        files["SHA256SUMS"] = "".join(f"{hashlib.sha256(data).hexdigest()}  {name}\n" for name, data in files.items())
    copy = record.with_name("changed.zip")
    with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return copy
