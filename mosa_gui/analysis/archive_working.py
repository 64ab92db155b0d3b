"""The working of the rules in `engine/archive_rules.py`."""

from mosa_gui.analysis.notation import Step, call
from mosa_gui.analysis.working import Facts, Worker, Working, capped
from mosa_gui.arrays import Vector
from mosa_gui.engine import cases
from mosa_gui.engine.archive import extent
from mosa_gui.engine.archive_rules import (
    amosa_case_of,
    energies,
    mean_amount,
    multi_case_of,
    relative_loss,
)
from mosa_gui.engine.census import amount, dominators

MOST_WORKED = 2  # members whose amounts are worked out in full
MOST_LISTED = 6  # members whose amounts are added up in view


def _relative_loss(facts: Facts) -> Step:
    move, write, terms = facts.move, facts.write, []
    for weight, before, after in zip(move.weights, move.current, move.candidate, strict=True):
        size = abs(before) / 2 + abs(after) / 2
        share = f"{write.times(weight, after - before)} / {write.operand(size)}"
        terms.append(share if size > 0 else "0")
    total, weight = " + ".join(terms), round(float(move.weights.sum()), 14)
    return write.step(
        "L", total if weight == 1 else write.over(f"( {total} )", weight), relative_loss(move)
    )


def multi_case(facts: Facts) -> Working:
    move, write, case = facts.move, facts.write, multi_case_of(facts.move)
    over_x, over_y = move.census.over_current, move.census.over_candidate
    sign = "-" if move.options.as_printed else "+"
    by_loss = "p = " + capped(f"( 1 {sign} L )")
    by_rank = r"p = \exp( - ( R(y) / \max( R(x) , 1 ) + 1 ) / T )"
    working = Working(
        (
            r"p = 1 \text{in} \text{a,} \text{b.1,} \text{b.2,} \mathrm{b.3}{<}",
            by_loss + r" \text{in} \text{c,} \mathrm{b.3}{=}",
            by_rank + r" \text{in} \mathrm{b.3}{>}",
        ),
        "R counts the archive members that dominate a point. "
        "L is the weighted mean of each loss ÷ its objective's mean size.",
        (Step("R(x)", "", str(over_x)), Step("R(y)", "", str(over_y))),
        branch=("p = 1",),
    )
    if case == cases.CASE_B3_MORE:
        ratio = f"( {over_y} / {call('max', (str(over_x), '1'))} + 1 )"
        return working._replace(branch=(by_rank,), arithmetic=write.metropolis(ratio, True))
    if case in (cases.CASE_B3_SAME, cases.CASE_C):
        loss = relative_loss(move)
        is_loss = loss < 1 if move.options.as_printed else loss > -1
        return working._replace(
            branch=(by_loss,),
            steps=(_relative_loss(facts),),
            arithmetic=write.metropolis(f"( 1 {sign} {write.operand(loss)} )", is_loss),
        )
    return working


def dominance(facts: Facts) -> Working:
    over_x, over_y, points = energies(facts.move)
    write = facts.write
    givens = (
        write.step("E(x)", f"{over_x} / {points}", over_x / points),
        write.step("E(y)", f"{over_y} / {points}", over_y / points),
    )
    rise = f"( {over_y} / {points} - {over_x} / {points} )"
    if facts.move.options.as_printed:
        return Working(
            (r"p = \min( 1 , \exp( - ( E(y) - E(x) ) ) )",),
            "E = members that dominate a point ÷ all points (archive, x and y). "
            "As printed, there is no T.",
            givens,
            arithmetic=call("min", ("1", rf"\exp( - {rise} )")),
        )
    return Working(
        ("p = " + capped("( E(y) - E(x) )"),),
        "E is the share of all points (archive, x and y) that dominate a point.",
        givens,
        arithmetic=write.metropolis(rise, over_y > over_x),
    )


def _amount(facts: Facts, symbol: str, point: Vector) -> Step:
    """Work out D(point, y), a gap over a range for each objective that differs."""
    move, write, shares = facts.move, facts.write, []
    for i, (x, y) in enumerate(zip(move.current, move.candidate, strict=True)):
        if point[i] != y:
            low, high = extent(facts.archive, i)
            whole = max(high, x, y) - min(low, x, y)
            shares.append(f"{write.operand(abs(point[i] - y))} / {write.operand(whole)}")
    value = amount(facts.archive, point, move.current, move.candidate)
    return write.step(symbol, r" \times ".join(shares), value)


def _total_amount(facts: Facts) -> Step:
    """Add up D(a, y) over the members a that dominate y, in as much detail as fits."""
    archive, census, terms = facts.archive, facts.move.census, []
    if census.over_candidate <= MOST_LISTED:
        start, stop, _ = dominators(archive, facts.move.candidate)
        for slot in archive.listed[start:stop]:
            step = _amount(facts, "", archive.points[slot])
            terms.append(step.arithmetic if stop - start <= MOST_WORKED else step.result)
    return facts.write.step(r"\Sigma D(a,y)", " + ".join(terms), census.amount_total)


def amosa(facts: Facts) -> Working:
    move, write, case = facts.move, facts.write, amosa_case_of(facts.move)
    census, k = move.census, move.census.over_candidate
    by_mean, by_least = r"p = 1 / ( 1 + \exp( m / T ) )", r"p = 1 / ( 1 + \exp( D_{\min} ) )"
    working = Working(
        (
            r"\text{clear} : p = 1",
            rf"\text{{behind,}} \text{{dominated}} : {by_mean}",
            rf"\text{{catch-up}} : {by_least}",
        ),
        "k archive members, a, dominate y. The amount of domination D multiplies each "
        "objective's gap ÷ range. m is the mean amount.",
        (Step("k", "", str(k)),),
    )
    if case == cases.CLEAR:
        return working._replace(branch=("p = 1",))
    if case == cases.CATCH_UP:
        return working._replace(
            branch=(by_least,),
            steps=(_amount(facts, r"D_{\min}", facts.archive.points[census.nearest]),),
            arithmetic=rf"1 / ( 1 + \exp( {write.number(census.amount_least)} ) )",
        )
    steps, total = [_total_amount(facts)], write.operand(census.amount_total)
    mean = f"{total} / {k}"
    if case == cases.DOMINATED:
        steps.insert(0, _amount(facts, "D(x,y)", move.current))
        mean = f"( {write.operand(census.amount_between)} + {total} ) / ( {k} + 1 )"
    return working._replace(
        branch=(by_mean,),
        steps=(*steps, write.step("m", mean, mean_amount(move))),
        arithmetic=write.logistic(mean_amount(move)),
    )


WORKERS: dict[str, Worker] = {"multi-case": multi_case, "dominance": dominance, "amosa": amosa}
