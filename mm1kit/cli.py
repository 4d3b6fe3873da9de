"""The `mm1kit` command: find the modules in `mm1kit.commands` and run the one asked for."""

import argparse
import codecs
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib import import_module, metadata

from mm1kit import commands
from mm1kit.support.console import printable


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    codecs.register_error("mm1kit.spell", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="mm1kit.spell")
    arguments = _parse(list(sys.argv[1:] if argv is None else argv))
    try:
        status = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # the reader, such as `head`, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except (ValueError, OSError) as error:
        print(f"mm1kit {arguments.command}: {_describe(error)}", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print(f"mm1kit {arguments.command}: interrupted", file=sys.stderr)
        return commands.INTERRUPTED


def _parse(argv: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="mm1kit", description="A course in queueing theory.")
    parser.add_argument("--version", action="version", version=f"mm1kit {_version()}")
    subparsers = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for found in pkgutil.iter_modules(commands.__path__):
        if found.name.startswith("_"):
            continue
        module = import_module(f"{commands.__name__}.{found.name}")
        description = module.__doc__ or ""
        subparser = subparsers.add_parser(
            found.name,
            help=description.partition("\n")[0].replace("%", "%%"),
            description=description,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)

    # A command with a `passed_on` default receives everything after `--` untouched.
    chosen = subparsers.choices.get(argv[0]) if argv else None
    if chosen and "--" in argv and chosen.get_default("passed_on") is not None:
        dashes = argv.index("--")
        chosen.set_defaults(passed_on=argv[dashes + 1 :])
        argv = argv[:dashes]
    arguments = parser.parse_args(argv)
    if arguments.command is None:
        parser.print_help()
        parser.exit(2)
    return arguments


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    """Write lambda for λ on a console that lacks it."""
    assert isinstance(error, UnicodeEncodeError)
    return printable(error.object[error.start : error.end], "ascii"), error.end


def _version() -> str:
    try:
        return metadata.version("mm1kit")
    except metadata.PackageNotFoundError:
        return "(not installed)"


def _describe(error: Exception) -> str:
    if isinstance(error, OSError) and error.strerror:  # without the "[Errno 2]"
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return str(error)
