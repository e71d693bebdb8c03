"""The application on a port of the loopback interface."""

import logging
import secrets
import socket
from pathlib import Path

from waitress.server import create_server

from gridaudit.model.errors import InputError, Problem
from gridaudit.model.messages import Option, msg
from gridaudit.model.system_errors import system_error
from gridaudit.web.app import create_app
from gridaudit.web.guards import LOOPBACK, Guard
from gridaudit.web.workspace import UPLOAD_BYTES, Workspace


class LocalServer:
    """It listens once it is made, and answers while `run` lasts. Port 0 is any that is free.

    Without a `language`, the pages follow the browser's.
    """

    def __init__(
        self, folder: Path, port: int = 0, language: str | None = None, upload_bytes: int = UPLOAD_BYTES
    ) -> None:
        self.workspace = Workspace(folder, language, upload_bytes)
        try:
            self.listener = socket.create_server((LOOPBACK, port))
        except OSError as error:
            message = msg("the port {port} cannot be used: {reason}", port=str(port), reason=system_error(error))
            remedy = msg("Choose another with {option}.", option=Option("--port", "port"))
            raise InputError(Problem("", message, remedy, code="port_in_use")) from None
        token = secrets.token_urlsafe(24)
        self.address = f"http://{LOOPBACK}:{self.listener.getsockname()[1]}/{token}/"
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        # Up to this size the application explains its limit. Nothing overflows into a temporary file elsewhere.
        most = 2 * upload_bytes
        self._server = create_server(
            Guard(create_app(self.workspace), token),
            sockets=[self.listener],
            max_request_body_size=most,
            inbuf_overflow=most,
            outbuf_overflow=2**40,
            ident="gridaudit",
        )

    def run(self) -> None:
        """Returns on Ctrl-C."""
        self._server.run()
