import re
import sys
import unittest

from sandbox import BUILD, SOURCE, Sandbox

PAGES = sorted((SOURCE / "docs").glob("*.md"))


def anchors(page):
    titles = re.findall(r"^#+ (.*)", page.read_text(), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


class Docs(Sandbox):
    def test_the_commands_of_each_page_run_in_an_empty_folder(self):
        ran = 0
        for page in PAGES:
            blocks = re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)
            ran += len(blocks)
            with self.subTest(page.name):
                (self.folder / page.stem).mkdir()
                self.call("bash", "-euo", "pipefail", "-c", "".join(blocks), folder=self.folder / page.stem)
        self.assertGreater(ran, 10)

    def test_links_and_pictures_lead_somewhere(self):
        for page in [SOURCE / "README.md", *PAGES]:
            for target, anchor in re.findall(r"\]\(([\w./-]*)(?:#([\w-]+))?\)", page.read_text()):
                with self.subTest(f"{page.name}: {target}#{anchor}"):
                    file = page.parent / target if target else page
                    self.assertTrue(file.exists())
                    self.assertTrue(not anchor or anchor in anchors(file))

    def test_the_contents_list_every_page(self):
        listed = set(re.findall(r"\]\(([\w-]+\.md)\)", (SOURCE / "docs/README.md").read_text()))
        self.assertEqual(listed | {"README.md"}, {page.name for page in PAGES})

    def test_the_generated_pages_are_current(self):
        self.call(sys.executable, SOURCE / "scripts/reference", BUILD / "bin/gyxel-cli", "--check")


unittest.main(verbosity=2)
