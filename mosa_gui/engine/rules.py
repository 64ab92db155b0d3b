"""Every rule, by name, in the order that menus show."""

from mosa_gui.engine import archive_rules, baseline_rules, serafini_rules
from mosa_gui.engine.rule import DECLARED, Rule

RULES: dict[str, Rule] = {
    name: rule
    for family in (serafini_rules, archive_rules, baseline_rules)
    for name, rule in DECLARED.items()
    if rule.probability.__module__ == family.__name__
}
