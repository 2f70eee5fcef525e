"""The command line."""

import argparse
import gc
import sys
from collections.abc import Callable, Sequence
from importlib import import_module

from solver.model.errors import InputError, VoltplanError
from solver.version import __version__

# Each is a module of solver.commands. Only the one that is run is imported.
COMMANDS = {
    "solve": "plan a day or a benchmark instance",
    "new": "write a day that starts from the firm",
    "firm": "keep a day's depots and vans as the firm, back it up or restore it",
    "read": "show what was understood of an order sheet or a charger list",
    "region": "prepare offline roads",
    "replan": "plan the rest of a day that is under way",
    "simulate": "test a plan against random delays and energy use",
    "learn": "write what driven trips teach into a day file",
    "export": "write a plan for the drivers: PDF, phone pages, XLSX, CSV, GPX or a map",
    "reprice": "price a plan under other costs, another reserve or other traffic",
    "report": "hours, cost and margin of the recorded days, or what another fleet would have done",
    "history": "list and reopen earlier runs",
}

OpenWindow = Callable[[argparse.Namespace], int]


def main(arguments: Sequence[str], open_window: OpenWindow) -> int:
    """Run one command and return its exit status: 0 done, 2 bad input, 1 anything else."""
    arguments = arguments or ["open"]
    args = _parser(arguments[0]).parse_args(arguments)
    try:
        if args.command == "open":
            return open_window(args)
        gc.set_threshold(50_000)  # by default a large day spends a tenth of its time collecting
        import_module(f"solver.commands.{args.command}").run(args)
    except VoltplanError as error:
        print(f"voltplan: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    except KeyboardInterrupt:
        print("voltplan: interrupted", file=sys.stderr)
        return 1
    except Exception as error:
        print(f"voltplan: unexpected {type(error).__name__}: {error}", file=sys.stderr)
        return 1
    return 0


def _parser(chosen: str) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="voltplan", description="Plan the day for electric vans. With no command: the window."
    )
    parser.add_argument("--version", action="version", version=f"voltplan {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    window = commands.add_parser("open", help="open the window")
    window.add_argument("file", nargs="?", help="a day or a benchmark instance")
    window.add_argument("--solve", action="store_true", help="plan it at once")
    window.add_argument("--screenshot", metavar="FILE.png", help="save a picture and quit")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if name == chosen:
            import_module(f"solver.commands.{name}").add_arguments(command)
    return parser
