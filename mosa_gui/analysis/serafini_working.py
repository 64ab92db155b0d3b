"""The working of Serafini's ten rules, in the order of `engine/serafini_rules.py`."""

from collections.abc import Sequence
from functools import partial

from mosa_gui.analysis.notation import Step, call, digits_apart
from mosa_gui.analysis.working import Facts, Worker, Working, capped
from mosa_gui.arrays import Vector
from mosa_gui.engine.rule import metropolis
from mosa_gui.engine.serafini_rules import chebyshev_distance, dot

Term = tuple[str, float]  # a loss, as arithmetic and as a number

EXTREMES = {"max": max, "min": min}


def _on_losses(
    facts: Facts, formulas: tuple[str, ...], steps: Sequence[Step], arithmetic: str
) -> Working:
    """Begin with each Δ: the change in the objective's own sign, turned into a scaled loss."""
    move, write, givens = facts.move, facts.write, []
    for i, sign in enumerate(facts.signs):
        change, scale = sign * (move.candidate[i] - move.current[i]), move.options.scales[i]
        loss = write.number(change) if sign > 0 else f"-( {write.number(change)} )"
        givens.append(write.step(rf"\Delta_{{{i + 1}}}", write.over(loss, scale), move.loss[i]))
    change = "change" if min(facts.signs) > 0 else "loss"
    scaled = any(move.options.scales != 1)
    legend = f"Δ = {change} ÷ scale (a typical change)." if scaled else f"Δ is the {change}."
    legend += " Above 0 is worse."
    return Working(formulas, legend, tuple(givens), tuple(steps), arithmetic)


def _weighted(facts: Facts) -> list[Term]:
    pairs = zip(facts.move.weights, facts.move.loss, strict=True)
    return [(facts.write.times(weight, loss), weight * loss) for weight, loss in pairs]


def _plain(facts: Facts, losses: Sequence[float] | Vector) -> list[Term]:
    return [(facts.write.operand(loss), loss) for loss in losses]


def _tests(facts: Facts, terms: list[Term]) -> tuple[list[Step], list[str]]:
    """Give each loss a Metropolis test eᵢ. Return the steps, and their results as operands."""
    write = facts.write
    chances = [metropolis(loss, facts.move.temperature) for _, loss in terms]
    steps = [
        write.step(f"e_{{{i + 1}}}", write.metropolis(text, loss > 0), chances[i])
        for i, (text, loss) in enumerate(terms)
    ]
    return steps, [write.operand(chance) for chance in chances]


def _blends(facts: Facts) -> tuple[list[Step], list[float]]:
    move, write = facts.move, facts.write
    blends = [dot(generator, move.loss) for generator in move.options.cone]
    steps = [
        write.step(rf"c^{{{j + 1}}}\cdot\Delta", write.dot(generator, move.loss), blends[j])
        for j, generator in enumerate(move.options.cone)
    ]
    return steps, blends


def _extreme(facts: Facts, which: str, losses: Sequence[float]) -> str:
    listed = call(which, map(facts.write.number, losses))
    return facts.write.metropolis(listed, EXTREMES[which](losses) > 0)


def weighted_sum(facts: Facts) -> Working:
    move, write = facts.move, facts.write
    if list(move.weights) == [1]:  # a first lesson needs no sum
        arithmetic = write.metropolis(write.operand(move.loss[0]), move.loss[0] > 0)
        return _on_losses(facts, ("p = " + capped(r"\Delta_1"),), [], arithmetic)
    total, symbol = dot(move.weights, move.loss), r"\Sigma w_i\Delta_i"
    step = write.step(symbol, write.dot(move.weights, move.loss), total)
    arithmetic = write.metropolis(write.operand(total), total > 0)
    return _on_losses(facts, (f"p = {capped(symbol)}",), [step], arithmetic)


def _distances(facts: Facts, point: Vector) -> str:
    options, write, terms = facts.move.options, facts.write, []
    for i, sign in enumerate(facts.signs):
        value, reference = sign * point[i], sign * options.reference[i]
        gap = write.difference(value, reference) if sign > 0 else write.difference(reference, value)
        weighted = rf"{write.operand(facts.move.weights[i])} \times {gap}"
        terms.append(write.over(weighted, options.scales[i]))
    return call("max", terms)


def chebyshev(facts: Facts) -> Working:
    move, write = facts.move, facts.write
    before, after = chebyshev_distance(move.current, move), chebyshev_distance(move.candidate, move)
    digits = digits_apart(after, before, write.digits)
    steps = (
        write.step("F(x)", _distances(facts, move.current), before, digits),
        write.step("F(y)", _distances(facts, move.candidate), after, digits),
    )
    gap = {1: "( f_i - r_i )", -1: "( r_i - f_i )"}[facts.signs[0]]
    if len(set(facts.signs)) > 1:
        gap = r"( \pm ( f_i - r_i ) )"
    scaled = any(move.options.scales != 1)
    return Working(
        (
            f"p = {capped('( F(y) - F(x) )')}",
            rf"F = \max_i w_i {gap}" + (" / s_i" if scaled else ""),
        ),
        "r is the reference point" + (", s the scale (a typical change)." if scaled else "."),
        steps=steps,
        arithmetic=write.metropolis(write.difference(after, before), after > before),
    )


def simple_product(facts: Facts) -> Working:
    steps, chances = _tests(facts, _plain(facts, facts.move.loss))
    formulas = (r"p = \Pi e_i", "e_i = " + capped(r"\Delta_i"))
    return _on_losses(facts, formulas, steps, r" \times ".join(chances))


WEIGHTED_TEST = "e_i = " + capped(r"w_i\Delta_i")


def product(facts: Facts) -> Working:
    steps, chances = _tests(facts, _weighted(facts))
    return _on_losses(facts, (r"p = \Pi e_i", WEIGHTED_TEST), steps, r" \times ".join(chances))


def strong_or_weak(which: str, facts: Facts) -> Working:
    terms = _weighted(facts)
    steps = [
        facts.write.step(rf"w_{{{i}}}\Delta_{{{i}}}", *term) for i, term in enumerate(terms, 1)
    ]
    formula = "p = " + capped(rf"\{which}_i w_i\Delta_i")
    return _on_losses(facts, (formula,), steps, _extreme(facts, which, [t[1] for t in terms]))


def mixed(facts: Facts) -> Working:
    steps, chances = _tests(facts, _weighted(facts))
    alpha, write = facts.move.options.alpha, facts.write
    of_product = r" \times ".join([write.operand(alpha), *chances])
    of_weak = rf"{write.operand(1 - alpha)} \times {call('max', chances)}"
    formulas = (r"p = \alpha \Pi e_i + ( 1 - \alpha ) \max_i e_i", WEIGHTED_TEST)
    return _on_losses(facts, formulas, steps, f"{of_product} + {of_weak}")


def cone_product(facts: Facts) -> Working:
    blending, blends = _blends(facts)
    steps, chances = _tests(facts, _plain(facts, blends))
    formulas = (r"p = \Pi e_j", "e_j = " + capped(r"c^j\cdot\Delta"))
    return _on_losses(facts, formulas, blending + steps, r" \times ".join(chances))


def cone_strong_or_weak(which: str, facts: Facts) -> Working:
    steps, blends = _blends(facts)
    formula = "p = " + capped(rf"\{which}_j c^j\cdot\Delta")
    return _on_losses(facts, (formula,), steps, _extreme(facts, which, blends))


WORKERS: dict[str, Worker] = {
    "SL": weighted_sum,
    "SC": chebyshev,
    "SP": simple_product,
    "P": product,
    "C": partial(strong_or_weak, "max"),
    "W": partial(strong_or_weak, "min"),
    "M": mixed,
    "CP": cone_product,
    "CC": partial(cone_strong_or_weak, "max"),
    "CW": partial(cone_strong_or_weak, "min"),
}
