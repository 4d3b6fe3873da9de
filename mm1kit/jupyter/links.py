"""Links that open a repository's notebook on Binder, or on a JupyterHub through nbgitpuller."""

import re
from dataclasses import dataclass
from urllib.parse import quote, unquote, urlencode, urlsplit

FIRST_NOTEBOOK = "course/00-start-here.ipynb"
BINDER = "https://mybinder.org"


@dataclass(frozen=True)
class Target:
    """A file in a repository. An empty `branch` means the default one."""

    host: str
    repository: str
    clone_url: str
    branch: str
    notebook: str


def find_target(url: str, branch: str = "", notebook: str = "") -> Target:
    """Understand a repository's address as copied from a browser or from `git remote`."""
    address = re.sub(r"^git@([^:/]+):|^ssh://git@([^:/]+)(?::\d+)?/", r"https://\1\2/", url.strip())
    parts = urlsplit(_web_address(address, "https://github.com/OWNER/REPOSITORY"))
    host = parts.netloc.lower().removeprefix("www.")
    path = unquote(parts.path).strip("/")
    page = re.fullmatch(r"(.+?/.+?)(?:/-)?/(?:tree|blob)/([^/]+)/?(.*)", path)
    path, seen_branch, seen_file = page.groups() if page else (path, "", "")
    if branch and f"{seen_branch}/{seen_file}/".startswith(f"{branch}/"):  # it may hold a slash
        seen_file = f"{seen_branch}/{seen_file}"[len(branch) + 1 :]
    if not path or (host == "github.com" and path.count("/") != 1):
        raise ValueError(f"{url!r} is not a repository. Write it like https://{host}/OWNER/NAME.")
    file = (notebook or seen_file or FIRST_NOTEBOOK).replace("\\", "/").removeprefix("./")
    if file.startswith("/") or ".." in file.split("/"):
        raise ValueError(f"give --notebook from the top of the repository, like {FIRST_NOTEBOOK}.")
    if "private" in file.casefold().split("/"):
        raise ValueError(
            f"{file} is under private/, which holds the answers. Link to the notebook in handout/."
        )
    clone_url = f"{parts.scheme}://{host}/{quote(path, safe='/@')}"
    return Target(host, path.removesuffix(".git"), clone_url, branch or seen_branch, file)


def binder_link(target: Target) -> str:
    """Return the link that builds the repository on Binder and opens the notebook."""
    source = {
        "github.com": f"gh/{quote(target.repository)}",
        "gitlab.com": f"gl/{quote(target.repository, safe='')}",
    }.get(target.host, f"git/{quote(target.clone_url, safe='')}")
    query = urlencode({"urlpath": f"lab/tree/{quote(target.notebook)}"})
    return f"{BINDER}/v2/{source}/{quote(target.branch or 'HEAD', safe='')}?{query}"


def nbgitpuller_link(target: Target, hub: str) -> str:
    """Return the link that copies the repository to a student's account on `hub`."""
    parts = urlsplit(_web_address(hub, "https://HUB"))
    root = re.sub(r"/(hub|user)(/.*)?$", "", parts.path).rstrip("/")
    folder = target.clone_url.rpartition("/")[2]  # as nbgitpuller names it, with any .git
    query = {"repo": target.clone_url, "urlpath": quote(f"lab/tree/{folder}/{target.notebook}")}
    if target.branch:
        query["branch"] = target.branch
    return f"{parts.scheme}://{parts.netloc}{root}/hub/user-redirect/git-pull?{urlencode(query)}"


def pip_source(url: str) -> str:
    """Return what pip installs the course from, given the address of its repository or wheel."""
    if re.fullmatch(r"(https?|file)://[^\s@]+\.(whl|zip|tar\.gz)", url.strip()):
        return url.strip()
    target = find_target(url.strip().removeprefix("git+"))
    return f"git+{target.clone_url}" + (f"@{quote(target.branch)}" if target.branch else "")


def _web_address(text: str, example: str) -> str:
    address = text.strip() if "://" in text else f"https://{text.strip()}"
    parts = urlsplit(address)
    if parts.username or parts.password:
        raise ValueError("that address holds a user name or token, which the class would see.")
    if parts.scheme not in ("http", "https") or not re.fullmatch(
        r"[\w-]+(\.[\w-]+)+(:\d+)?", parts.netloc
    ):
        raise ValueError(f"{text!r} is not a web address. Write it like {example}.")
    return address
