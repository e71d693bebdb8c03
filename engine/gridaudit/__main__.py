"""Where the `gridaudit` command and `python -m gridaudit` start."""

import sys

INTERRUPTED = 130


def main() -> None:
    """The command line is imported here, so that Ctrl-C ends the program quietly while that is still going on."""
    try:
        from gridaudit.cli.main import main as run

        run()
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)


if __name__ == "__main__":
    main()
