"""Checks that tools/results keeps the rest of its page, and that the page leaves nothing out.

Usage: results_test.py FLEETPACT_BENCH
"""
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(ROOT / "tools"))

from measuring import page, sections  # noqa: E402

BENCH = sys.argv.pop(1)
PAGE = "Words.\n<!-- begin a -->\nold a\n<!-- end a -->\nMore.\n<!-- begin ab -->\nold ab\n<!-- end ab -->\n"


class Results(unittest.TestCase):
    def test_one_block_changes_and_the_rest_stays(self) -> None:
        once = page.with_block(PAGE, "a", r"new \1")
        self.assertEqual(once, PAGE.replace("\nold a\n", "\n\nnew \\1\n\n"))
        self.assertEqual(page.with_block(once, "a", r"new \1"), once)

    def test_a_page_without_the_block_is_left_alone(self) -> None:
        for text in (PAGE.replace("<!-- end a -->", ""), PAGE.replace("<!-- begin a -->", "")):
            with tempfile.TemporaryDirectory() as folder:
                file = Path(folder, "page.md")
                file.write_text(text)
                self.assertRaises(LookupError, page.write, file, "a", "new")
                self.assertEqual([each.read_text() for each in Path(folder).iterdir()], [text])

    def test_the_page_has_a_block_for_each_section(self) -> None:
        blocks = re.findall(r"<!-- begin (\S+) -->.*?<!-- end \1 -->", (ROOT / "docs/results.md").read_text(), re.S)
        self.assertCountEqual(blocks, sections.SECTIONS)

    def test_each_experiment_is_in_a_section(self) -> None:
        usage = subprocess.run([BENCH, "--help"], capture_output=True, text=True, check=False).stderr
        experiments = set(re.findall(r"^  (\S+)", usage, re.M))
        self.assertIn("warehouse", experiments)
        self.assertLessEqual(experiments, {name for names in sections.BENCH.values() for name in names})


if __name__ == "__main__":
    unittest.main()
