"""`gridaudit serve`."""

import os
import threading
import webbrowser
from pathlib import Path
from typing import Annotated

import typer

from gridaudit.cli.console import say
from gridaudit.model.running_language import running_choice, running_language


def serve(
    folder: Annotated[
        Path | None,
        typer.Argument(metavar="[DIR]", help="The folder of scenarios, uploads and results. By default, this one."),
    ] = None,
    port: Annotated[
        int | None, typer.Option("--port", metavar="N", min=0, max=65535, help="The port. By default, a free one.")
    ] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Print the address without opening it.")] = False,
) -> None:
    """Do the whole job in a browser, on this computer alone."""
    from gridaudit.web.server import LocalServer

    t = running_language()
    is_chosen = running_choice().asked or os.environ.get("GRIDAUDIT_LANG")
    server = LocalServer(folder or Path(), port or 0, t.code if is_chosen else None)
    say(server.address)
    say(
        t(
            "Open that address to work in {folder}. Keep this window open; Ctrl-C ends it.",
            folder=server.workspace.folder,
        )
    )
    if not no_browser:
        threading.Thread(target=webbrowser.open, args=(server.address,), daemon=True).start()
    server.run()
