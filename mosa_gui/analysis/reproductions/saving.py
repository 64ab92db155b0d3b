"""Findings as JSON, CSV, Markdown and figures."""

import csv
import json
import os
import re
from pathlib import Path
from typing import Any

from mosa_gui.analysis.reproductions.bench import Request
from mosa_gui.analysis.reproductions.findings import Chart, Findings
from mosa_gui.analysis.reproductions.grids import Row
from mosa_gui.analysis.studies.exports import markdown_table, markdown_text
from mosa_gui.errors import InputError
from mosa_gui.files.atomic import replacing


def as_json(request: Request, findings: Findings) -> dict[str, Any]:
    return {
        "name": request.reproduction.name,
        "size": request.size_name,
        "design": findings.design,
        "rows": [row._asdict() for table in findings.comparisons for row in table.rows()],
        "claims": [ruling._asdict() for ruling in findings.rulings],
        "assumptions": list(request.reproduction.script.ASSUMPTIONS),
    }


def make_folder(folder: Path) -> None:
    """Call this before a long run too, so that a bad folder is refused at once."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except FileExistsError:
        raise InputError(f"Cannot write in {folder}: it is not a folder.") from None
    except OSError as error:
        raise InputError(f"Cannot make the folder {folder}: {error.strerror}.") from None
    if not os.access(folder, os.W_OK):
        raise InputError(f"Cannot write in {folder}: it is read-only.")


def save(request: Request, findings: Findings, folder: Path) -> Path:
    """Return the report's path. Files bear the reproduction's name, so all can share a folder."""
    from mosa_gui.analysis.reproductions.drawings import svg

    make_folder(folder)
    name = request.reproduction.name
    with replacing(folder / f"{name}.json") as file:
        json.dump(as_json(request, findings), file, indent=1, allow_nan=False)
    with replacing(folder / f"{name}.csv") as file:
        file.write("\ufeff")  # without it Excel reads UTF-8 as the local code page
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(Row._fields)
        writer.writerows(row for table in findings.comparisons for row in table.rows())
    for chart in findings.charts:
        with replacing(folder / _file_name(name, chart), binary=True) as file:
            file.write(svg(chart))
    with replacing(report := folder / f"{name}.md") as file:
        file.write(_report(request, findings))
    return report


def _file_name(name: str, chart: Chart) -> str:
    return "-".join([name, *re.findall(r"[a-z0-9]+", chart.title.lower())]) + ".svg"


def _report(request: Request, findings: Findings) -> str:
    paper = request.reproduction
    claims = (
        f"- **{ruling.word}.** {markdown_text(ruling.text)} Criterion: "
        f"{markdown_text(ruling.criterion)} Found: {markdown_text(ruling.evidence)}"
        for ruling in findings.rulings
    )
    parts = [
        f"# {paper.name}, {request.size_name} size",
        markdown_text(f"{paper.summary} {findings.design}"),
        f"## {findings.score}",
        "\n".join(claims),
        "## Tables",
        *(markdown_table(comparison.table()) for comparison in findings.comparisons),
        "## Figures",
        *(f"![{chart.title}]({_file_name(paper.name, chart)})" for chart in findings.charts),
        "## Assumptions",
        "\n".join(f"- {markdown_text(line)}" for line in paper.script.ASSUMPTIONS),
    ]
    return "\n\n".join(parts) + "\n"
