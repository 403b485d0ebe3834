"""The shocksweep command."""

import sys

from . import _core


def main() -> int:
    return _core.command_line(["shocksweep", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
