"""The site's three charts: a run's progress, a record's history and a performance profile."""

import datetime

from django.utils import timezone

from instances_app.models import Run
from instances_app.pictures import svg
from instances_app.pictures.step_chart import Chart, Sample, Series, step_chart
from instances_app.standings.scores import Score
from solvers.problem import Kind
from solvers.problem.solution import Objective


def progress_chart(run: Run, best: Score | None) -> Chart | None:
    """Value and bound over time. A smaller fleet often drives further, so changes are marked."""
    found, bounds, fleet = [], [], None
    measure = "Cost" if run.objective == Objective.COST else "Distance"
    for seconds, vehicles, distance, unserved, bound, *cost in run.trace:
        value = cost[0] if cost else distance
        if bound is not None:
            bounds.append(Sample(seconds, bound))
        if value is not None:
            label = f"{vehicles} V" + (f", {unserved} unserved" if unserved else "")
            if label == fleet or run.instance.kind == Kind.TSPPD:
                found.append(Sample(seconds, value))
            else:
                found.append(Sample(seconds, value, f"{label} at {seconds:.2f} s", label))
            fleet = label
    if not found and not bounds:
        return None
    series = [Series("Best so far", "colour-0", found), Series("Lower bound", "colour-1", bounds)]
    if best and (level := getattr(best, measure.lower())) is not None:
        name = f"Best known, {best}" + ("" if best.verified else " (a claim)")
        series.insert(0, Series(name, "reference", [Sample(0, level)]))
    end = max(run.trace[-1][0], run.seconds or 0, (run.active and run.time_limit) or 0, 0.01)
    return step_chart(f"{measure} over time", series, "Seconds", measure, x_range=(0, end))


def history_chart(history: list[Score]) -> Chart | None:
    verified: list[Sample] = []
    claims: list[Sample] = []
    fleet = None
    for score in history:
        if not score.when.text:
            continue
        hint = f"{score.when.text}: {score}, {score.holder_name}"
        label = f"{score.vehicles} V" if score.ranked_vehicles not in (0, fleet) else ""
        fleet = score.vehicles
        sample = Sample(_year(score.when.day), score.value, hint, label)
        (verified if score.verified else claims).append(sample)
    series = [
        Series("Verified record", "colour-0", verified),
        Series("Published claim", "colour-1 claims", claims, stepped=False),
    ]
    first = min((sample.x for sample in verified + claims), default=0)
    span = first - 1, _year(timezone.localdate()) + 1
    measure = "Cost" if history and history[0].objective == Objective.COST else "Distance"
    return step_chart("Record history", series, "Year", measure, x_range=span, years=True)


def _year(date: datetime.date) -> float:
    return date.year + (date.timetuple().tm_yday - 1) / 366


def profile_chart(gaps: dict[str, list[float | None]]) -> Chart | None:
    """For each method, the share of instances on which it is within x% of the best one."""
    series = []
    for index, (label, all_gaps) in enumerate(gaps.items()):
        reached = sorted(gap for gap in all_gaps if gap is not None)
        shares = {0.0: 0.0} | {gap: 100 * n / len(all_gaps) for n, gap in enumerate(reached, 1)}
        samples = [Sample(gap, share) for gap, share in shares.items()] if all_gaps else []
        series.append(Series(label, f"{svg.colour(index)} dash-{index % 4}", samples))
    widest = max((sample.x for one in series for sample in one.samples), default=0)
    return step_chart(
        "Performance profile",
        series,
        "Within this % of the best method",
        "% of instances",
        x_range=(0, max(1.05 * widest, 0.1)),
        y_range=(0, 102),
    )
