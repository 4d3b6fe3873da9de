"""Print Binder and nbgitpuller links for a class.

REPO_URL is your public copy of the course. The address of a notebook in it also works:

    mm1kit link https://github.com/OWNER/REPOSITORY --hub https://hub.example.org
"""

import argparse

EXAMPLE_HUB = "https://hub.example.org"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("url", metavar="REPO_URL", help="the repository that students will open")
    parser.add_argument("--branch", default="", help="a branch other than the default one")
    parser.add_argument(
        "--notebook", metavar="PATH", default="", help="the file to open (default: chapter 00)"
    )
    parser.add_argument("--hub", metavar="URL", help="your JupyterHub, for the nbgitpuller link")


def run(arguments: argparse.Namespace) -> int:
    from mm1kit.jupyter.links import binder_link, find_target, nbgitpuller_link

    target = find_target(arguments.url, arguments.branch, arguments.notebook)
    puller = nbgitpuller_link(target, arguments.hub or EXAMPLE_HUB)
    print(f"Binder (no account needed; it saves nothing):\n{binder_link(target)}\n")
    remark = "keeps each student's work" if arguments.hub else "name your own hub with --hub"
    print(f"JupyterHub with nbgitpuller ({remark}):\n{puller}")
    return 0
