"""Work outlives a reload, a kernel's restart and the server's death, in real JupyterLab."""

import json
from urllib.parse import urlsplit

import psutil
from playwright.sync_api import expect

from tools.jupyterlab import Notebook, serve

START = "00-start-here.ipynb"
FUNCTION = "def in_queue(n):\n    return max(n - 1, 0)  # my own\n\nwaiting.check(in_queue)"


def begin(page, server):
    notebook = Notebook(page, server, START)
    notebook.run_all()
    return notebook


def answer(notebook, name, text, verdict):
    card = notebook.card(name)
    card.get_by_role("textbox").fill(text)
    card.get_by_role("textbox").press("Enter")
    expect(card.get_by_role("status")).to_contain_text(verdict)
    return card


def expect_kept(notebook, name, text, verdict):
    card = notebook.card(name)
    expect(card.get_by_role("textbox")).to_have_value(text)
    expect(card.get_by_role("status")).to_contain_text(verdict)


def kill(server):
    for process in [*psutil.Process(server.process.pid).children(recursive=True), server.process]:
        process.kill()


def test_through_a_reload_and_a_restart(tmp_path, page):
    with serve(tmp_path) as server:
        notebook = begin(page, server)
        answer(notebook, "start.barista", "120", "You multiplied")
        notebook.command("docmanager:save")
        notebook.reload()
        expect(notebook.show("start.barista")).to_contain_text("A still of the card")
        assert "A still picture" in notebook.path.read_text(encoding="utf-8")
        notebook.run_all()
        expect_kept(notebook, "start.barista", "120", "You multiplied")

        notebook.restart()
        expect(notebook.card("start.barista")).to_contain_text("kernel has stopped")
        frame = notebook.show("live_queue").locator(".mm1-frame.jupyter-widgets-disconnected")
        assert "Run All" in frame.evaluate("frame => getComputedStyle(frame, '::before').content")
        notebook.card("start.gap").get_by_role("textbox").fill("60/")
        notebook.run_all()
        expect_kept(notebook, "start.gap", "60/", "")
        expect_kept(notebook, "start.barista", "120", "You multiplied")
        card = answer(notebook, "start.barista", "30", "Correct")
        expect(card).to_contain_text("2 tries")
        expect(page.get_by_role("button", name="Restore my work")).to_have_count(0)


def test_through_a_server_killed_and_replaced(tmp_path_factory, page):
    with serve(tmp_path_factory.mktemp("first")) as server:
        notebook = begin(page, server)
        answer(notebook, "start.barista", "30", "Correct")
        notebook.command("docmanager:toggle-autosave")  # its failure would raise a dialog
        kill(server)
        complaint = page.locator(".jp-Dialog", has_text="Server Connection Error")
        complaint.get_by_role("checkbox").check()  # do not show it again
        complaint.get_by_role("button", name="Close").click()
        card = notebook.card("start.gap")
        expect(card).to_contain_text("cannot be reached")
        card.get_by_role("textbox").fill("60/lam")
        notebook.type_over("def in_queue", FUNCTION)
        with page.expect_download() as download:
            notebook.card("start.gap").get_by_role("button", name="Save my work").click()
        saved = tmp_path_factory.mktemp("downloads") / download.value.suggested_filename
        download.value.save_as(saved)

    def expect_everything():
        expect_kept(notebook, "start.barista", "30", "Correct")
        expect_kept(notebook, "start.gap", "60/lam", "")
        notebook.show("# my own")
        notebook.command("docmanager:save")  # which must not undo it
        assert "# my own" in notebook.path.read_text(encoding="utf-8")

    # At the same address the browser has a copy. It is offered, and never restored unasked.
    scratch = tmp_path_factory.mktemp("second")
    with serve(scratch, port=urlsplit(server.url).port) as server:
        notebook = begin(page, server)
        card = notebook.card("start.barista")
        expect(card).to_contain_text("2 answers and 1 cell")
        expect(card.get_by_role("textbox")).to_have_value("")
        assert not (scratch / "progress.json").exists()
        card.get_by_role("button", name="Restore my work").click()
        expect(card).to_contain_text("Restored 2 answers and 1 cell")
        expect_everything()

    # At another address there is only the file.
    with serve(tmp_path_factory.mktemp("third")) as server:
        notebook = begin(page, server)
        card = notebook.card('progress("start")')
        with page.expect_file_chooser() as chooser:
            card.get_by_role("button", name="Restore from a file").click()
        chooser.value.set_files(saved)
        expect(card).to_contain_text("Restored 2 answers and 1 cell")
        expect_everything()
    assert json.loads(saved.read_bytes())["version"] == 1


def test_a_stale_tab_saves_the_other_tabs_code_too(tmp_path, page):
    with serve(tmp_path) as server:
        notebook = begin(page, server)
        notebook.command("docmanager:toggle-autosave")
        notebook.card("start.gap")
        elsewhere = notebook.path.read_text(encoding="utf-8").replace("your code here", "other tab")
        notebook.path.write_text(elsewhere, encoding="utf-8")
        notebook.type_over("def in_queue", FUNCTION)
        with page.expect_download() as download:
            notebook.card("start.gap").get_by_role("button", name="Save my work").click()
        saved = download.value.path().read_text(encoding="utf-8")
        assert saved.index("# my own") < saved.index("# other tab")


def test_only_edits_that_were_never_saved_are_offered(tmp_path, page):
    def copies():
        stored = page.evaluate("Object.entries(localStorage)")
        return [json.loads(copy) for key, copy in stored if key.startswith("mm1kit.work.")]

    with serve(tmp_path) as server:
        notebook = Notebook(page, server, START)
        notebook.command("docmanager:toggle-autosave")
        notebook.type_over("def in_queue", FUNCTION)
        notebook.command("docmanager:save")
        notebook.run_all()  # which leaves outputs unsaved, but no work
        page.wait_for_function("JSON.stringify(localStorage).includes('# my own')")
        assert [copy["unsaved"] for copy in copies()] == [[]]
        notebook.type_over("def in_queue", "# never saved")
        notebook.reload()
        notebook.run_all()
        card = notebook.card("start.gap")
        card.get_by_role("button", name="Restore my work").click()
        expect(card).to_contain_text("Restored 1 cell")
        saved = notebook.path.read_text(encoding="utf-8")
        assert "# my own" in saved and "# never saved" in saved


def test_text_on_its_way_to_the_kernel_is_not_taken_for_lost_work(tmp_path, page):
    with serve(tmp_path) as server:
        notebook = Notebook(page, server, "04-metrics.ipynb")
        notebook.run_all()
        card = notebook.card("metrics.wait")  # its neighbours are drawn while this is typed
        card.get_by_role("textbox").press_sequentially("24.0000000000000 min\n", delay=100)
        expect(card.get_by_role("status")).to_contain_text("Correct")
        assert page.get_by_role("button", name="Restore my work").count() == 0
