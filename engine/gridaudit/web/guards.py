"""Who may talk to the application: this machine's browser, at the address that was printed, from our own pages.

The token is the first step of every path. A cookie would also be sent to any other server on this machine.
"""

import hmac
from collections.abc import Iterable
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Request, Response

from gridaudit.model.messages import Language, msg

LOOPBACK = "127.0.0.1"
PAGE_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src data:; connect-src 'self'; "
    "frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
REPORT_POLICY = (
    "sandbox allow-same-origin allow-modals; default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
    "frame-ancestors 'self'"
)
HEADERS = {
    "Cache-Control": "no-store",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_REFUSAL = msg("Open the address that gridaudit serve printed when it started.")


class Guard:
    """Passes on only the requests that have the token, a loopback host name and, if they change things, our origin."""

    def __init__(self, application: WSGIApplication, token: str) -> None:
        self._application, self._prefix = application, f"/{token}"

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        first, _, rest = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        has_token = hmac.compare_digest(f"/{first}".encode(), self._prefix.encode())
        if not (has_token and _is_for_loopback(environ) and _is_from_our_pages(Request(environ))):
            text = "\n".join(Language(code)(_REFUSAL) for code in ("es", "en"))
            return Response(text, 403, HEADERS)(environ, start_response)
        return self._application(environ | {"SCRIPT_NAME": self._prefix, "PATH_INFO": f"/{rest}"}, start_response)


def _is_for_loopback(environ: WSGIEnvironment) -> bool:
    """Another name that leads here is a foreign site's, which a browser would then let read our pages."""
    port = environ["SERVER_PORT"]
    hosts = [f"{name}:{port}".removesuffix(":80") for name in (LOOPBACK, "localhost")]
    return environ.get("HTTP_HOST", "").lower() in hosts


def _is_from_our_pages(request: Request) -> bool:
    if request.method in ("GET", "HEAD"):
        return True
    ours = f"http://{request.host}"
    site = request.headers.get("Sec-Fetch-Site", "same-origin")
    return request.headers.get("Origin", ours) == ours and site == "same-origin"
