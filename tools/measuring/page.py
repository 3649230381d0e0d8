"""A Markdown page of which some blocks are generated: each from `<!-- begin NAME -->` to `<!-- end NAME -->`."""
from pathlib import Path
from typing import Iterable, Sequence


def with_block(page: str, name: str, content: str) -> str:
    before, opening, rest = page.partition(f"<!-- begin {name} -->")
    _, closing, after = rest.partition(f"<!-- end {name} -->")
    if not closing:
        raise LookupError(f"the page lacks <!-- begin {name} --> or <!-- end {name} -->")
    return f"{before}{opening}\n\n{content}\n\n{closing}{after}"


def write(file: Path, name: str, content: str) -> None:
    """Replaces one block. The page is written whole or not at all, since its words are nowhere else."""
    draft = file.with_name(f".{file.name}.part")
    try:
        draft.write_text(with_block(file.read_text("utf-8"), name, content), "utf-8")
        draft.replace(file)
    finally:
        draft.unlink(missing_ok=True)


def table(headings: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """The first column holds words, and the others figures."""
    rule = ["---"] + ["--:"] * (len(headings) - 1)
    return "\n".join(f"| {' | '.join(row)} |" for row in (headings, rule, *rows))


def listing(language: str, text: str) -> str:
    return f"```{language}\n{text.rstrip()}\n```"
