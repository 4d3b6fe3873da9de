"""`mm1kit link`."""

from urllib.parse import parse_qs, urlsplit

import pytest

from mm1kit.jupyter.links import pip_source


def links(mm1kit, *arguments):
    return [line for line in mm1kit("link", *arguments).out.splitlines() if "://" in line]


@pytest.mark.parametrize(
    ("url", "source"),
    [
        ("https://github.com/OWNER/REPO", "gh/OWNER/REPO/HEAD"),
        ("www.github.com/OWNER/REPO.git/", "gh/OWNER/REPO/HEAD"),
        ("git@github.com:OWNER/REPO.git", "gh/OWNER/REPO/HEAD"),
        ("https://github.com/OWNER/REPO/tree/spring?tab=readme", "gh/OWNER/REPO/spring"),
        ("https://gitlab.com/GROUP/SUB/REPO/-/tree/main", "gl/GROUP%2FSUB%2FREPO/main"),
        ("https://git.example.org/a/b.git", "git/https%3A%2F%2Fgit.example.org%2Fa%2Fb.git/HEAD"),
    ],
)
def test_binder_link(mm1kit, url, source):
    opens = "urlpath=lab%2Ftree%2Fcourse%2F00-start-here.ipynb"
    assert links(mm1kit, url)[0] == f"https://mybinder.org/v2/{source}?{opens}"


@pytest.mark.parametrize("path", ["week/private/week.s1.ipynb", r"Private\week.key.json"])
def test_a_private_file_is_refused(mm1kit, path):
    done = mm1kit("link", "https://github.com/OWNER/REPO", "--notebook", path)
    assert (done.status, done.out) == (1, "") and "handout/" in done.err


def test_nbgitpuller_link_for_a_handout(mm1kit):
    url = "https://github.com/OWNER/REPO/blob/term/2/handout/a%26b.ipynb"
    hub = "https://hub.example.org/jupyter/hub/home"
    link = urlsplit(links(mm1kit, url, "--branch", "term/2", "--hub", hub)[1])
    assert (link.netloc, link.path) == ("hub.example.org", "/jupyter/hub/user-redirect/git-pull")
    assert parse_qs(link.query) == {
        "repo": ["https://github.com/OWNER/REPO"],
        "urlpath": ["lab/tree/REPO/handout/a%26b.ipynb"],
        "branch": ["term/2"],
    }


def test_the_hub_opens_the_folder_that_nbgitpuller_makes(mm1kit):
    for url in ("https://github.com/OWNER/REPO.git", "git@git.example.org:a/b.git"):
        query = parse_qs(urlsplit(links(mm1kit, url)[1]).query)
        folder = query["repo"][0].split("/")[-1]  # as its source names it
        assert query["urlpath"] == [f"lab/tree/{folder}/course/00-start-here.ipynb"]


@pytest.mark.parametrize(
    ("url", "source"),
    [
        ("github.com/OWNER/REPO", "git+https://github.com/OWNER/REPO"),
        ("https://github.com/OWNER/REPO/tree/spring", "git+https://github.com/OWNER/REPO@spring"),
        ("git+https://github.com/OWNER/REPO@v1", "git+https://github.com/OWNER/REPO@v1"),
        ("https://example.org/mm1kit-1-py3-none-any.whl",) * 2,
    ],
)
def test_what_the_install_cell_gives_pip(url, source):
    assert pip_source(url) == source


@pytest.mark.parametrize(
    "url", ["my course", "https://github.com/OWNER", "https://me:token@example.org/a/b", "../a/b"]
)
def test_what_is_not_a_public_repository_is_refused(mm1kit, url):
    done = mm1kit("link", url)
    assert (done.status, done.out) == (1, "") and "me:token" not in done.err
