"""A seal in words: its date, its fingerprint, and what that proves."""

from datetime import datetime

from gridaudit.model.messages import Message, msg
from gridaudit.model.seal import Seal

PROVES = msg(
    "The fingerprint is the SHA-256 of the record. A file with this fingerprint holds exactly the inputs, "
    "regulations and results that were sealed: any change to it gives another."
)
DOES_NOT_PROVE = msg(
    "It does not prove that the data is true or complete, that the regulation was rightly read, or who sealed it and "
    "when. The date is that of the computer's clock, and anyone can make another record. It is evidence only against "
    "a copy of the fingerprint that is kept apart, such as a signed page."
)


def date_text(date: datetime) -> Message:
    offset = f"{date:%z}"
    return msg(
        "{day}, {time} (UTC{offset})", day=date.date(), time=f"{date:%H:%M}", offset=f"{offset[:3]}:{offset[3:]}"
    )


def seal_texts(seal: Seal | None) -> list[Message]:
    """For a terminal or a sheet."""
    if seal is None:
        return []
    return [
        msg("Sealed in {file} on {date}", file=seal.file, date=date_text(seal.date)),
        msg("Fingerprint (SHA-256): {fingerprint}", fingerprint=seal.fingerprint),
    ]
