import pytest
from playwright.sync_api import expect

from tools.jupyterlab import BROWSER, browse

expect.set_options(timeout=60_000)  # generous, because test machines are busy


@pytest.fixture
def page(need):
    need(BROWSER)
    with browse() as opened:
        opened.on("dialog", lambda dialog: dialog.accept())  # as when leaving unsaved changes
        yield opened
