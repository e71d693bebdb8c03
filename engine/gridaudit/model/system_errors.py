"""Why the operating system refused a file, in words that can be translated."""

import errno

from gridaudit.model.messages import Message, msg

_REASONS = {
    errno.EACCES: msg("permission denied"),
    errno.EPERM: msg("permission denied"),
    errno.ENOENT: msg("no such file or folder"),
    errno.ENOTDIR: msg("part of the path is a file, not a folder"),
    errno.EEXIST: msg("a file of that name is in the way"),
    errno.EISDIR: msg("this is a folder, not a file"),
    errno.ENAMETOOLONG: msg("the path is too long"),
    errno.ENOSPC: msg("the disk is full"),
    errno.EROFS: msg("the disk is read-only"),
}


def system_error(error: OSError) -> Message:
    """A rare error is quoted in the system's own words."""
    quoted = msg("the system reports: {reason}", reason=error.strerror or str(error))
    return _REASONS.get(error.errno or 0, quoted)
