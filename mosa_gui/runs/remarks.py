"""What users must be told about a run's archive."""

import math

from mosa_gui.arrays import IntegerBlock
from mosa_gui.engine.cases import INVALID
from mosa_gui.figures import counted, figure
from mosa_gui.setups.recipe import Recipe


def archive_remarks(
    recipe: Recipe, thinned: int, least_violation: float, tally: IntegerBlock
) -> list[str]:
    remarks = []
    if math.isinf(least_violation):
        remarks.append("No solution so far has finite values.")
    elif least_violation > 0:
        least = figure(least_violation)
        remarks.append(f"Nothing feasible has been found. The least violation is {least}.")
    if invalid := int(tally[:, INVALID].sum()):
        remarks.append(f"Rejected for a value that is not finite: {counted(invalid, 'candidate')}.")
    if thinned:
        limit, way = recipe.values["archive.limit"], recipe.values["archive.thinning"]
        remarks.append(
            f"The archive passed its limit of {limit:,} and was thinned by {way}, "
            f"which dropped {counted(thinned, 'point')}."
        )
    return remarks
