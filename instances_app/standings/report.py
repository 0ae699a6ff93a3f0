"""An experiment's results: per instance, pair by pair, and as a performance profile."""

from instances_app.catalog import thesis
from instances_app.models import Experiment, Instance, PublishedResult
from instances_app.standings import cells
from instances_app.standings.head_to_head import HeadToHead
from instances_app.standings.samples import Entrant, entrant_of_runs
from instances_app.standings.scores import Score, best_known, best_solutions, claim_scores
from instances_app.tables.table import RECORD, Cell, Column, Row, Table, column_means, column_sums


class Report:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment = experiment
        self.instances = Instance.objects.listed().filter(pk__in=experiment.runs.values("instance"))
        self.settings = [
            entrant_of_runs(
                f"setting{index + 1}_",
                setting["label"],
                experiment.runs.filter(setting=index, instance__in=Instance.objects.listed()),
                experiment.objective,
            )
            for index, setting in enumerate(experiment.settings)
        ]
        self.head_to_head = HeadToHead(experiment.name, self.settings)

    def results(self) -> Table:
        """Best, mean and spread of each setting on each instance."""
        best = best_known(self.instances, best_solutions(self.instances))
        printed, listed = self._printed(), cells.listed(self.instances)
        measures = cells.Measures.of(listed, self.experiment.objective)._replace(tours=False)
        columns = [*cells.INSTANCE_COLUMNS, *cells.score_columns("best_", "Best known", measures)]
        if printed:
            columns += cells.score_columns("printed_", "ILS-MRD (printed)", measures)
            columns.append(Column("printed_seconds", "Seconds", "ILS-MRD (printed)", 2))
        rows = []
        for instance in listed:
            row = cells.instance_cells(instance) | cells.score_cells("best_", best.get(instance.pk))
            row |= cells.score_cells("printed_", printed.get(instance.pk))
            for setting in self.settings:
                if instance.pk in setting.samples:
                    row |= _setting_cells(setting, instance.pk, best.get(instance.pk))
            rows.append(row)
        for setting in self.settings:
            columns += self._setting_columns(setting, measures)
        return Table(f"{self.experiment.name}: results", columns, rows, *self._totals(rows))

    def _printed(self) -> dict[int, Score]:
        if self.experiment.preset != "thesis":
            return {}
        claims = PublishedResult.objects.filter(method=thesis.HEURISTIC, table__lte=6)
        return dict(claim_scores(claims))

    def _setting_columns(self, setting: Entrant, measures: cells.Measures) -> list[Column]:
        key, label, samples = setting.key, setting.title, setting.samples.values()
        return [
            *cells.sample_columns(setting, measures, seeds=len(self.experiment.seeds) > 1),
            Column(f"{key}bound", "Bound", label, 2, any(s.bound is not None for s in samples)),
            Column(f"{key}seconds", "Seconds", label, 2),
            Column(f"{key}matched", "Matched", label, shown=False),
        ]

    def _totals(self, rows: list[Row]) -> tuple[Row, str, list[Row]]:
        keys = [setting.key for setting in self.settings]
        common = [row for row in rows if all(f"{key}distance" in row for key in keys)]
        if not common:
            return {}, "", []
        prefixes = ["best_", "printed_", *keys]
        totals = cells.total_label(len(common))
        totals |= cells.score_sums(common, [*prefixes, *(f"{key}mean_" for key in keys)])
        totals |= column_sums(common, [f"{key}matched" for key in keys])
        totals |= column_means(common, [key + n for key in prefixes for n in ("gap", "seconds")])
        matched = [f"{s.title} {totals[s.key + 'matched'].value}" for s in self.settings]
        note = (
            f"Totals cover the {len(common)} of {len(rows)} instances that every setting has "
            "solved. Gaps, at equal vehicles, and seconds are means. "
            f"Best-known values matched: {'; '.join(matched)}. {self.head_to_head.verdict()}"
        )
        return totals, note.strip(), common


def _setting_cells(setting: Entrant, instance: int, best: Score | None) -> Row:
    key, sample = setting.key, setting.samples[instance]
    row = sample.cells(key)
    if score := setting.scores.get(instance):
        matched = bool(best and not best.beats(score))
        row |= cells.score_cells(key, score, RECORD if matched else None)
        row |= {f"{key}matched": Cell(matched), f"{key}gap": cells.gap_cell(score, best)}
    return row | {f"{key}seconds": Cell(sample.seconds), f"{key}bound": Cell(sample.bound)}
