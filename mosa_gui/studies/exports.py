"""Write a study's tables as CSV, Markdown and LaTeX. Users' names stay text in each."""

import csv
import io
import os
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from mosa_gui.errors import InputError
from mosa_gui.files.atomic import WriteError, WriteFailures, replacing
from mosa_gui.files.fronts import as_text
from mosa_gui.number_text import SUPERSCRIPTS
from mosa_gui.quality.indicators import INDICATORS
from mosa_gui.studies.report import html_report
from mosa_gui.studies.results import Results
from mosa_gui.studies.significance import Verdict
from mosa_gui.studies.tables import PAIR_TEST_FIELDS, Table, design, run_record, tables_of

_PLAIN_DIGITS = {raised: plain for plain, raised in SUPERSCRIPTS.items()}
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_SYMBOLS = {
    **dict(zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True)),
    **{"±": "pm", "×": "times", "≤": "leq", "≥": "geq", "≈": "approx", "∞": "infty"},
}
_LATEX = (
    {mark: "\\" + mark for mark in "&%$#_{}"}
    | {mark: f"{{{mark}}}" for mark in "[]*"}  # after \\, these would be its arguments
    | {mark: f"$\\{name}$" for mark, name in _SYMBOLS.items()}
    | {chr(ord("₀") + digit): f"$_{digit}$" for digit in range(10)}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}", '"': "''", "`": "{`}"}
    | {"−": "$-$", "“": "``", "”": "''"}
)
PAGE_WIDTH, PAGE_ROWS = 80, 35  # the characters and rows that fit on a page of the article class


def runs_csv(results: Results, verdict: Verdict) -> str:
    records = [
        run_record(run) | {"basis": results.by_problem[run.run_key.problem].basis}
        for run in results.runs()
    ]
    return csv_text(list(records[0]), (record.values() for record in records))


def means_csv(results: Results, verdict: Verdict) -> str:
    rows = []
    for problem, problem_results in results.by_problem.items():
        for variant in problem_results.runs:
            for name in INDICATORS:
                count, mean, margin = problem_results.summary(variant, name)
                ends = [
                    None if mean is None or margin is None else mean + side * margin
                    for side in (-1, 1)
                ]
                rows.append([problem, variant, name, count, mean, *ends, problem_results.basis])
    return csv_text(
        ["problem", "variant", "indicator", "runs", "mean", "low", "high", "basis"], rows
    )


def tests_csv(results: Results, verdict: Verdict) -> str:
    header = [*PAIR_TEST_FIELDS, "indicator", "basis"]
    rows = (
        [*d, verdict.indicator, results.by_problem[d.problem].basis] for d in verdict.pair_tests
    )
    return csv_text(header, rows)


def csv_text(header: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    file = io.StringIO()
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(header)
    writer.writerows([as_text(c) if isinstance(c, str) else c for c in row] for row in rows)
    text = file.getvalue()
    return text if text.isascii() else "\ufeff" + text  # Excel needs the mark to read UTF-8


def markdown(results: Results, verdict: Verdict) -> str:
    parts = [f"# {markdown_text(results.experiment.name)}"]
    for problem, problem_results in results.by_problem.items():
        parts.append(f"## {markdown_text(problem)}")
        parts.append(markdown_text(verdict.sentences[problem]))
        parts.append(markdown_text(f"{design(results, problem)} {problem_results.basis}"))
        parts += map(markdown_table, tables_of(results, problem, verdict))
    return "\n\n".join(parts) + "\n"


def markdown_table(table: Table) -> str:
    lines = [" | ".join(map(markdown_text, row)) for row in (table.header, *table.rows)]
    lines.insert(
        1, " | ".join([":--"] * table.naming + ["--:"] * (len(table.header) - table.naming))
    )
    grid = "\n".join(f"| {line} |" for line in lines)
    return f"### {markdown_text(table.title)}\n\n{grid}\n\n{markdown_text(table.note)}"


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_\[\]<>|#&~$@]|:(?=//)|(?<=www)\.", r"\\\g<0>", " ".join(text.split()))


def latex(results: Results, verdict: Verdict) -> str:
    """Return tables to `\\input`, which need no package."""
    parts = []
    for problem, problem_results in results.by_problem.items():
        parts.append(latex_text(verdict.sentences[problem]))
        parts.append(latex_text(f"{design(results, problem)} {problem_results.basis}"))
        for table in tables_of(results, problem, verdict):
            parts += [latex_table(piece, problem) for piece in _page_sized(table)]
        parts.append(r"\clearpage")  # or a problem's tables would float in among the next one's
    return "\n\n".join(parts[:-1]) + "\n"


def _page_sized(table: Table) -> Iterator[Table]:
    """Cut up a table that is too wide or too long. Every piece keeps the rows' names."""
    widths = [max(map(len, cells)) + 3 for cells in zip(table.header, *table.rows, strict=True)]
    names = list(range(table.naming))
    groups = [[*names, table.naming]]
    for column in range(table.naming + 1, len(widths)):
        if sum(widths[i] for i in (*groups[-1], column)) > PAGE_WIDTH:
            groups.append([*names])
        groups[-1].append(column)
    for start in range(0, len(table.rows), PAGE_ROWS):
        lines = [table.header, *table.rows[start : start + PAGE_ROWS]]
        for group in groups:
            header, *rows = ([line[i] for i in group] for line in lines)
            title = table.title + ", continued" * (start > 0 or group is not groups[0])
            yield table._replace(title=title, header=header, rows=rows)


def latex_table(table: Table, problem: str) -> str:
    header, *rows = (" & ".join(map(latex_text, r)) + r" \\" for r in (table.header, *table.rows))
    return "\n".join([
        r"\begin{table}[htbp]",
        rf"\caption{{{latex_text(f'{problem}: {table.title}')}}}",
        r"\footnotesize",
        r"\begin{center}",
        rf"\begin{{tabular}}{{{('l' * table.naming).ljust(len(table.header), 'r')}}}",
        r"\hline", header, r"\hline", *rows, r"\hline",
        r"\end{tabular}",
        r"\end{center}",
        latex_text(table.note),
        r"\end{table}",
    ])  # fmt: skip


def latex_text(text: str) -> str:
    escaped = " ".join(text.split()).translate(str.maketrans(_LATEX))
    raised = f"[{''.join(map(chr, _PLAIN_DIGITS))}]+"
    return re.sub(raised, lambda power: f"$^{{{power[0].translate(_PLAIN_DIGITS)}}}$", escaped)


# By the file's name in a study's folder: what it is, and what writes it.
FORMATS: dict[str, tuple[str, Callable[[Results, Verdict], str]]] = {
    "report.html": ("Report with figures (HTML)", html_report),
    "runs.csv": ("Every run (CSV)", runs_csv),
    "means.csv": ("Means and intervals (CSV)", means_csv),
    "tests.csv": ("Rank tests (CSV)", tests_csv),
    "tables.md": ("Tables (Markdown)", markdown),
    "tables.tex": ("Tables (LaTeX)", latex),
}


def make_folder(folder: Path) -> None:
    """Call this before a long run too, so that a bad folder is refused at once."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        if os.path.lexists(folder):
            raise InputError(f"Cannot write in {folder}: it is not a folder.") from None
        files = [parent for parent in folder.parents if os.path.isfile(parent)]  # noqa: PTH113
        cause = f"{files[0]} is a file" if files else error.strerror
        raise InputError(f"Cannot make the folder {folder}: {cause}.") from None
    if not os.access(folder, os.W_OK):
        raise WriteError(f"Cannot write in {folder}: it is read-only.", read_only=True)


def export(kind: str, results: Results, verdict: Verdict, path: Path) -> None:
    text = FORMATS[kind][1](results, verdict)
    with replacing(path) as file:
        file.write(text)


def export_all(results: Results, verdict: Verdict, folder: Path) -> None:
    failures = WriteFailures()
    for kind in FORMATS:
        with failures.noting():
            export(kind, results, verdict, folder / kind)
    failures.raise_any()
