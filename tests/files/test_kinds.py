import pytest

from mosa_gui.files.kinds import Kind, kind_of
from mosa_gui.files.sources import Source
from mosa_gui.locations import resource
from mosa_gui.setups.setup import Setup
from mosa_gui.setups.setup_files import self_contained, setup_text

EXAMPLES = {
    "can.toml": Kind.FORMULAS,
    "cities.csv": Kind.TABLE,
    "items.csv": Kind.TABLE,
    "my_problem.py": Kind.PYTHON_PROBLEM,
    "my_rule.py": Kind.PYTHON_RULE,
    "my_schedule.py": Kind.PYTHON_SCHEDULE,
}


@pytest.mark.parametrize(("name", "kind"), EXAMPLES.items())
def test_an_example_is_known_without_its_name_and_a_setup_that_holds_it_is_a_setup(name, kind):
    path = resource("examples", name)
    assert kind_of(Source("untitled", path.read_text(encoding="utf-8"))) is kind
    holder = setup_text(self_contained(Setup({"problem": path})))
    assert kind_of(Source("untitled", holder)) is Kind.SETUP


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("moves = 5\n[problem]\nvariables = 3\nobjectives = 2", Kind.SETUP),
        ("[rule]\ncone = [\n[1, 0.2],\n[0.2, 1],\n[1, 1],\n]", Kind.SETUP),
        ('runs = 3\n[variants.a]\nmethod = "psa"', Kind.EXPERIMENT),
        ("cost,time\n1,2\n3,1", Kind.FRONT),
        ("seed = 4\n1 2\n3 1", Kind.FRONT),
        ("x;y\n1;2\n3;1", Kind.TABLE),
        ("capacity = 4\nimport duty,1,2\nB,3,1", Kind.TABLE),
    ],
)
def test_lookalikes_are_told_apart(text, kind):
    assert kind_of(Source("untitled", text)) is kind


def test_every_public_file_is_recognised(data):
    for pattern, kind in {
        "tsplib/*tsp": Kind.TSPLIB,
        "mobkp/*": Kind.KNAPSACK,
        "knapsack/*.[234]": Kind.KNAPSACK,
        "knapsack/*.pareto": Kind.FRONT,
        "knapsack/*.csv": Kind.FRONT,
        "fronts/*": Kind.FRONT,
    }.items():
        assert {kind_of(path) for path in data.glob(pattern)} == {kind}, pattern
