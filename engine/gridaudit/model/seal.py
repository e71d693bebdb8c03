"""What a report says of the record in which it was sealed."""

from dataclasses import dataclass
from datetime import datetime


@dataclass(frozen=True)
class Seal:
    """The `fingerprint` is the SHA-256 of the record's `file`. The results inside that file cannot know it."""

    file: str
    date: datetime
    fingerprint: str | None = None

    def summary(self) -> dict[str, str | None]:
        return {"file": self.file, "fingerprint": self.fingerprint, "date": self.date.isoformat()}
