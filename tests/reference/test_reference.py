"""The headers, the reference pages, the rest of the manual and `bvp4 -help all` must agree."""

import os
import re
import subprocess
import unittest

from reference import DOCUMENTS, ROOT, headers, pages

PAGES = [page for header in headers() for page in pages(header)]
DECLARATIONS = re.sub(r"/\*.*?\*/", "", "".join(header.read_text() for header in headers()), flags=re.DOTALL)
MANUAL = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
OPTION = re.compile(r"(?<![\w-])-bvp4_\w+")


def own_options(text):
    """Leaves out those of the match's KSP, which are PETSc's."""
    return {option for option in OPTION.findall(text) if not option.startswith("-bvp4_match_")}


def documented_options(some_pages):
    return own_options(" ".join(key for page in some_pages for key, _ in page.options))


class Reference(unittest.TestCase):
    def test_each_function_and_type_has_one_man_page(self):
        functions = re.findall(r"PETSC_EXTERN [^;(]*?(\w+)\(", DECLARATIONS)
        self.assertGreater(len(functions), 50)
        self.assertCountEqual(functions, [page.name for page in PAGES if page.kind == "@"])
        types = re.findall(r"typedef (?:enum \{.*?\}|[^;(]*?)[ *](\w+)[;(]", DECLARATIONS, re.DOTALL)
        self.assertCountEqual(types, [page.name for page in PAGES if page.kind in "SEJ"])

    def test_each_man_page_is_whole(self):
        for page in PAGES:
            with self.subTest(page.name):
                self.assertRegex(page.body, r"\n  Level: (beginner|intermediate|advanced|developer)\n")
                self.assertIn("\n.seealso: `", page.body)
                if page.kind == "@" or page.name.endswith("Fn"):
                    self.assertTrue(page.collectivity)
                    named = [name for name, _ in page.items("Input Parameter|Output Parameter|Calling Sequence")]
                    self.assertEqual(named, page.arguments)
                if page.kind == "E":
                    values = re.findall(r"BVP4_\w+", page.code.split("}")[0])
                    self.assertCountEqual([name.strip("`") for name, _ in page.items("Value")], values)

    def test_every_name_and_option_that_is_mentioned_exists(self):
        names, options = set(re.findall(r"\w+", DECLARATIONS)), documented_options(PAGES)
        for path in [*headers(), *filter(os.path.exists, MANUAL)]:
            with self.subTest(path.name):
                text = path.read_text()
                self.assertEqual(set(re.findall(r"\b(?:PC)?BVP4[A-Za-z]\w*", text)) - names, set())
                self.assertEqual(own_options(text) - options, set())

    def test_every_option_that_the_library_reads_is_documented(self):
        sources = "".join(path.read_text() for path in (ROOT / "src").rglob("*.c"))
        read = own_options(" ".join(re.findall(r'"(-bvp4_\w+)"', sources)))
        self.assertEqual(read, documented_options(PAGES))

    def test_the_reference_pages_are_up_to_date(self):
        for document, text in DOCUMENTS.items():
            self.assertTrue(document.read_text() == text(), f"{document.name} is stale: run `python3 tests/reference/reference.py`")

    def test_help_lists_the_options_of_the_headers(self):
        result = subprocess.run([os.environ["BVP4_COMMAND"], "-help", "all"], capture_output=True, text=True, check=True)
        listed = own_options(" ".join(re.findall(r"^ *(-bvp4_\w+)", result.stdout, re.MULTILINE)))
        built = [header for header in headers() if os.environ["BVP4_HAVE_SLEPC"] == "1" or "eigen" not in header.name]
        self.assertEqual(documented_options(page for header in built for page in pages(header)) - listed, set())
        self.assertEqual(listed - documented_options(PAGES), set())


if __name__ == "__main__":
    unittest.main()
