"""Explain the latest move: what changed, how its probability came about, and what followed.

Every result is the engine's own, from its record or its kernels. This only writes them down.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from mosa_gui.analysis import archive_working, serafini_working
from mosa_gui.analysis.marked_members import UNJUDGED, for_searching
from mosa_gui.analysis.notation import DIGITS, Notation, Step
from mosa_gui.analysis.outcome import archive_news, case_at, reason_for, verdict_of
from mosa_gui.analysis.working import Facts, Worker, Working, capped
from mosa_gui.engine import cases
from mosa_gui.engine.census import NOTHING
from mosa_gui.engine.judging import Judge
from mosa_gui.engine.records import Move
from mosa_gui.engine.rules import RULES
from mosa_gui.runs.snapshot import LatestMove, Phase, Snapshot

WORKERS: dict[str, Worker] = {
    **serafini_working.WORKERS,
    **archive_working.WORKERS,
    "always": lambda _: Working(("p = 1",), "This baseline accepts every move."),
    "no-worse": lambda _: Working(
        (r"\text{no} \text{loss} : p = 1", r"\text{any} \text{loss} : p = 0"),
        "This baseline accepts no loss, at any temperature.",
    ),
}


class ObjectiveChange(NamedTuple):
    """All in the objective's own sign and units."""

    name: str
    before: float
    after: float
    change: float
    effect: str  # "better", "worse", "same" or "invalid"
    weight: float | None  # if the rule reads it, and it is not a lone 1


@dataclass(frozen=True)
class Explanation:
    """What the snapshot's phase has not revealed is None or empty."""

    move: int  # these two count from 1
    chain: int
    rule: str
    temperature: float
    change: str  # in the solution
    objectives: tuple[ObjectiveChange, ...]
    case: cases.Case
    formulas: tuple[str, ...]  # LaTeX, in symbols
    legend: str
    steps: tuple[Step, ...]  # LaTeX, with this move's numbers; the last yields p once it is known
    probability: float | None
    draw: float | None
    verdict: str  # "accepted", "rejected" or "jumped"
    reason: str
    archive: str
    others: dict[str, float]  # every rule's probability, at this same temperature
    judged: bool  # by the rule, and not by the constraints


def explain(snapshot: Snapshot, digits: int = DIGITS) -> Explanation | None:
    """Explain the latest move in so many significant digits, or return None before the first."""
    latest, judge, phase = snapshot.latest, snapshot.judge(), snapshot.phase
    if latest is None or judge is None:
        return None
    record, write = latest.record, Notation(snapshot.temperature, digits)
    judge = replace(judge, archive=for_searching(latest.archive))
    probability, compared = float(record["probability"]), phase >= Phase.COMPARE
    with np.errstate(all="ignore"):
        move = judge.describe(latest.current, latest.candidate, latest.weights, write.temperature)
        working = _working(
            snapshot, latest, Facts(move, judge.archive, snapshot.problem.signs, write)
        )
        others = _other_rules(judge, move, record) if compared else {}
        objectives = _objectives(snapshot, latest)
        change = snapshot.problem.describe_change(latest.solution, latest.proposal)
    solved = (*working.steps, write.step("p", working.arithmetic, probability))
    return Explanation(
        move=snapshot.move,
        chain=int(record["chain"]) + 1,
        rule=judge.rule.name,
        temperature=snapshot.temperature,
        change=change,
        objectives=objectives,
        case=case_at(record, phase),
        formulas=working.branch if compared and working.branch else working.formulas,
        legend=working.legend,
        steps=working.givens + (solved if compared else ()),
        probability=probability if compared else None,
        draw=float(record["draw"]) if phase >= Phase.DRAW else None,
        verdict=verdict_of(record) if phase >= Phase.DECIDE else "",
        reason=reason_for(record, digits) if phase >= Phase.DECIDE else "",
        archive=archive_news(snapshot, latest) if phase == Phase.ARCHIVE else "",
        others=others,
        judged=record["kind"] not in UNJUDGED,
    )


def _objectives(snapshot: Snapshot, latest: LatestMove) -> tuple[ObjectiveChange, ...]:
    problem, rows = snapshot.problem, []
    weighted = "weights" in snapshot.recipe.strategy.rule.reads and list(latest.weights) != [1]
    before, after = problem.own_signs(np.array([latest.current, latest.candidate])).tolist()
    for i, objective in enumerate(problem.objectives):
        x, y = latest.current[i], latest.candidate[i]
        effect = "better" if y < x else "worse" if y > x else "same"
        effect = effect if np.isfinite(x) and np.isfinite(y) else "invalid"
        weight = float(latest.weights[i]) if weighted else None
        change = after[i] - before[i]
        rows.append(ObjectiveChange(objective.name, before[i], after[i], change, effect, weight))
    return tuple(rows)


def _working(snapshot: Snapshot, latest: LatestMove, facts: Facts) -> Working:
    strategy, record = snapshot.recipe.strategy, latest.record
    if record["kind"] == cases.INVALID:
        return Working((), "No rule is asked about a value that is not a finite number.")
    if record["kind"] == cases.INFEASIBLE:
        violation = facts.write.step("v(y)", "", record["candidate_violation"])
        return Working((), "v is the total violation. The rule is not asked.", (violation,))
    if record["kind"] == cases.REPAIR:
        return _repair(record, strategy.plan.violation_scale, facts.write)
    rule = strategy.rule
    if RULES.get(rule.name) is rule and rule.name in WORKERS:
        return WORKERS[rule.name](facts)
    return Working((), f"There is no formula to show: p is what the rule {rule.name} returned.")


def _repair(record: np.void, scale: float, write: Notation) -> Working:
    before, after = float(record["current_violation"]), float(record["candidate_violation"])
    loss = (after - before) / scale
    return Working(
        ("p = " + capped(r"\Delta_v"), r"\Delta_v = ( v(y) - v(x) )" + " / s" * (scale != 1)),
        "v is the total violation" + (", s its typical change." if scale != 1 else "."),
        (write.step(r"\Delta_v", write.over(write.difference(after, before), scale), loss),),
        arithmetic=write.metropolis(write.operand(loss), loss > 0),
    )


def _other_rules(judge: Judge, move: Move, record: np.void) -> dict[str, float]:
    answers = dict.fromkeys(RULES, float(record["probability"]))
    if record["kind"] in UNJUDGED:
        return answers
    for name, rule in RULES.items():
        if rule is judge.rule:
            continue
        if rule.needs == NOTHING:
            answers[name] = float(rule.probability(move))
        else:  # it needs a census of its own, which is worth the compiled speed
            other = replace(judge, rule=rule, options=judge.options._replace(needs=rule.needs))
            row = other.probabilities(move.current, move.candidate, move.weights, move.temperature)
            answers[name] = float(row[0])
    return answers
