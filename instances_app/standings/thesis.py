"""The thesis's sixteen tables, with our own results beside the printed ones."""

from django.db.models import QuerySet

from instances_app.catalog import thesis
from instances_app.models import Instance, PublishedResult, Run, Solution
from instances_app.standings import cells
from instances_app.standings.bounds import best_bounds
from instances_app.standings.comparison import compare
from instances_app.standings.samples import Entrant
from instances_app.standings.scores import best_solutions, claim_scores
from instances_app.tables.table import (
    CLAIM,
    DOUBT,
    EMPTY,
    Cell,
    Column,
    Row,
    Table,
    column_means,
    column_sums,
)
from solvers.problem.solution import bound_gap

Role = PublishedResult.Role

_CLASSES = [f"class {name}, {size} stops" for size in (100, 200) for name in ("LC", "LR", "LRC")]
CAPTIONS = dict(
    enumerate(
        [
            *(f"ILS-MRD and the best known, {name}" for name in _CLASSES),
            *(f"ILS-MRD and other methods, {name}" for name in _CLASSES),
            "Root bounds of the directed formulation",
            "Root bounds of the directed formulation with further cuts",
            "Root bounds of the extended formulation",
            "Root bounds of the flow formulation",
        ],
        1,
    )
)

# The `root-bound` settings of each table: its formulation, its cuts, and the undirected model's.
BOUND_SETTINGS = {
    13: ("directed", "basic", "basic"),
    14: ("directed", "thesis", "thesis"),
    15: ("extended", "thesis", "thesis"),
    16: ("flow", "basic", "thesis"),
}


def thesis_table(number: int) -> Table:
    claims = PublishedResult.objects.filter(table=number)
    instances = Instance.objects.filter(pk__in=claims.values("instance"))
    title = f"Table {number}: {CAPTIONS[number]}"
    if number in BOUND_SETTINGS:
        return _bound_table(title, instances, claims, *BOUND_SETTINGS[number])
    methods: dict[str, Entrant] = {}
    for instance, score in claim_scores(claims.filter(role=Role.RESULT)):
        method = Entrant(f"published:{score.holder}:", f"{score.holder} (printed)", {})
        methods.setdefault(score.holder, method).scores[instance] = score
    ours = best_solutions(instances, origin=Solution.Origin.RUN, method="ils-mrd")
    compared = [*methods.values(), Entrant("run:ils-mrd:", "ils-mrd (pdsite)", ours)]
    best = dict(claim_scores(claims.filter(role=Role.RECORD)))
    return compare(title, instances, compared, best, f"Best known in {thesis.YEAR}")


def _bound_table(
    title: str,
    instances: QuerySet[Instance],
    claims: QuerySet[PublishedResult],
    formulation: str,
    cuts: str,
    undirected_cuts: str,
) -> Table:
    rows = {instance.pk: cells.instance_cells(instance) for instance in cells.listed(instances)}
    best = dict(claim_scores(claims.filter(role=Role.RECORD)))
    for instance, score in best.items():
        rows[instance] |= cells.score_cells("best_", score)
    for claim in claims.filter(role=Role.BOUND):
        key = "printed_" if claim.method == thesis.OWN_BOUND else "printed_undirected_"
        bound = Cell(claim.distance, mark=DOUBT if claim.doubt else CLAIM, hint=claim.doubt)
        gap = Cell(bound_gap(best[claim.instance_id].value, claim.distance))
        rows[claim.instance_id] |= _bound_cells(key, bound, gap, claim.seconds, claim.cuts)
    for key, model, families in (
        ("our_", formulation, cuts),
        ("our_undirected_", "undirected", undirected_cuts),
    ):
        settings = {"parameters__formulation": model, "parameters__cuts": families}
        runs = best_bounds(instances, algorithm="root-bound", state=Run.State.DONE, **settings)
        for instance, ours in runs.items():
            bound, gap = cells.bound_cells(ours, best[instance])
            rows[instance] |= _bound_cells(key, bound, gap, ours.seconds, ours.cuts)
    groups = {
        "printed_": f"{formulation.title()} (printed)",
        "our_": f"{formulation.title()} (pdsite)",
        "printed_undirected_": "Dumitrescu et al. (printed)",
        "our_undirected_": "Undirected (pdsite)",
    }
    columns = [*cells.INSTANCE_COLUMNS, Column("best_distance", "Best cost", digits=0)]
    for key, group in groups.items():
        columns += _bound_columns(key, group, list(rows.values()))
    totals = {"instance": Cell(text="Mean")}
    totals |= column_means(list(rows.values()), [f"{key}gap" for key in groups])
    counts = [
        f"{group} {sum(row.get(f'{key}gap', EMPTY).value is not None for row in rows.values())}"
        for key, group in groups.items()
    ]
    note = (
        f"pdsite's are root-bound runs with formulation={formulation}, cuts={cuts} and with "
        f"formulation=undirected, cuts={undirected_cuts}. Gaps are to the printed best cost. "
        f"Instances in each mean: {', '.join(counts)}."
    )
    return Table(title, columns, list(rows.values()), totals, note)


def _bound_cells(key: str, bound: Cell, gap: Cell, seconds: float | None, cuts: int | None) -> Row:
    named = {"bound": bound, "gap": gap, "seconds": Cell(seconds), "cuts": Cell(cuts)}
    return {key + name: cell for name, cell in named.items()}


def _bound_columns(key: str, group: str, rows: list[Row]) -> list[Column]:
    filled = column_sums(rows, [f"{key}seconds", f"{key}cuts"])
    return [
        Column(f"{key}bound", "Bound", group, 2),
        Column(f"{key}gap", "Gap %", group, 2),
        Column(f"{key}seconds", "Seconds", group, 1, f"{key}seconds" in filled),
        Column(f"{key}cuts", "Cuts", group, 0, f"{key}cuts" in filled),
    ]
