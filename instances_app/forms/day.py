"""The forms of a day under way: how it stands, where an order is to go, and a driver's mark."""

from typing import Any, Self

from django import forms

from instances_app.dispatch.edits import ANYWHERE, LAST
from instances_app.dispatch.news import MOST_LATE, News, Report, parse_now, vehicles_of
from instances_app.forms.base import InputForm
from instances_app.forms.uploads import PointField, file_field
from instances_app.models import Mark
from instances_app.plans.calls import Call
from instances_app.plans.plan import Plan

MOST_VEHICLES = 1000  # on one page
PARTS = ("late", "fixed", "broken", "point")  # each vehicle has these fields
BEGUN = [("no", "No: no vehicle has left"), ("yes", "Yes")]


class TimeForm(InputForm):
    """Whether the day has begun. No answer is chosen beforehand, unless it is known."""

    prefix = "day"
    begun = forms.ChoiceField(label="Has the day begun?", choices=BEGUN, required=False)
    now = forms.CharField(label="It is now", required=False, max_length=40)

    def __init__(self, plan: Plan, data: Any = None, news: News | None = None) -> None:
        super().__init__(data)
        self.plan, self.news = plan, news or News()
        now = plan.now if news is None else news.now
        is_begun = plan.begun or now is not None
        self.initial = {"begun": "yes" if is_begun else "no" if news else None}
        self.initial["now"] = "" if news is None or now is None else plan.clock.rounded_up(now)
        self.fields["begun"].widget = forms.RadioSelect({"required": True}, BEGUN[plan.begun :])
        example = "11:00" if plan.clock.of_day else "180"
        since = "" if plan.now is None else f" This plan is from {plan.clock.time(plan.now)}."
        self.fields["now"].help_text = f"Such as {example}.{since} Nothing before it changes."
        is_local_time = plan.clock.of_day and not plan.clock.unix_day
        self.fields["now"].widget.attrs["data-clock"] = is_local_time

    def within(self, form_id: str) -> Self:
        """For a page on which its fields stand outside that element."""
        for field in self.fields.values():
            field.widget.attrs["form"] = form_id
        return self

    @property
    def is_answered(self) -> bool:
        return bool(self.cleaned_data.get("begun") or self.cleaned_data.get("now"))

    def clean(self) -> None:
        data = self.cleaned_data
        with self.showing_input_errors():
            if data.get("now") and data.get("begun") == "no":
                self.add_error("now", "Leave this empty, or say that the day has begun.")
            elif data.get("now"):
                self.news = News(parse_now(self.plan, data["now"]))
            elif data.get("begun") == "yes" or self.plan.begun:
                self.add_error("now", "Give the time.")
            else:
                self.news = News()


class DayForm(TimeForm):
    """That, and how each vehicle stands."""

    afresh = forms.BooleanField(
        label="Start afresh",
        required=False,
        help_text="Look for the best plan, however many orders that moves. Pins still hold.",
    )

    def __init__(self, plan: Plan, data: Any = None, news: News | None = None) -> None:
        super().__init__(plan, data, news)
        self.initial["afresh"] = self.news.afresh
        self.vehicles = dict(list(vehicles_of(plan).items())[:MOST_VEHICLES])
        for number, (key, name) in enumerate(self.vehicles.items()):
            for part, field in self._of_vehicle(key).items():
                field.required = False
                field.widget.attrs["aria-label"] = f"{name}: {field.label}"
                self.fields[f"{part}-{number}"] = field

    def _of_vehicle(self, key: str) -> dict[str, forms.Field]:
        plan, report = self.plan, self.news.of(key)
        broken = report.is_broken(plan.situation.is_broken(key))
        fixed = report.is_fixed(key in plan.situation.fixed)
        late = report.late / plan.clock.minute or None
        fields = {
            "late": forms.FloatField(
                label="minutes late", min_value=0, max_value=MOST_LATE, initial=late
            ),
            "fixed": forms.BooleanField(label="keep its stops", initial=fixed),
            "broken": forms.BooleanField(label="out of service", initial=broken),
            "point": PointField(label="where it stands", initial=report.point),
        }
        return fields if plan.problem.geographic else dict(list(fields.items())[:-1])

    def vehicle_rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        parts = [part for part in PARTS if f"{part}-0" in self.fields]
        return [
            (name, [self[f"{part}-{number}"] for part in parts])
            for number, name in enumerate(self.vehicles.values())
        ]

    @property
    def says_of_vehicles(self) -> bool:
        return any(field.value() for _, fields in self.vehicle_rows() for field in fields)

    def clean(self) -> None:
        super().clean()
        data, reports = self.cleaned_data, {}
        for number, key in enumerate(self.vehicles):
            late, fixed, broken, point = (data.get(f"{part}-{number}") for part in PARTS)
            if point and not broken:
                self.add_error(f"point-{number}", "Only for a vehicle that is out of service.")
            reports[key] = Report((late or 0) * self.plan.clock.minute, broken, point, fixed)
        self.news = News(self.news.now, reports, bool(data.get("afresh")))


class NewFileForm(InputForm):
    file = file_field(
        label="A changed table",
        required=False,
        help_text="Optional. It takes the place of the orders' file.",
    )


class MoveForm(InputForm):
    """Each choice is a vehicle and a position in its route."""

    use_required_attribute = False  # its page cancels an order too
    pin = forms.BooleanField(
        label="Pin it there",
        required=False,
        initial=True,
        help_text="Planning again then leaves it with that vehicle, and in its turn if that fits.",
    )

    def __init__(self, plan: Plan, key: int, has_pickup: bool, data: Any = None) -> None:
        super().__init__(data)
        names = {k: n for k, n in vehicles_of(plan).items() if not plan.situation.is_broken(k)}
        groups = [(name, _positions(plan, vehicle, name, key)) for vehicle, name in names.items()]
        label = "Vehicle, and position of the pickup" if has_pickup else "Vehicle and position"
        self.fields = {
            "to": forms.ChoiceField(label=label, choices=[("", "Choose…"), *groups]),
            **self.fields,
        }
        if has_pickup:
            later = [("", "Wherever it fits best"), *((name, own[1:]) for name, own in groups)]
            self.fields["then"] = forms.ChoiceField(
                label="Position of the delivery", choices=later, required=False
            )

    def clean(self) -> None:
        data = self.cleaned_data
        first, _, self.vehicle = data.get("to", "").partition(" ")
        second, _, other = data.get("then", "").partition(" ")
        self.positions = [first, second] if "then" in self.fields else [first]
        if other and self.vehicle and other != self.vehicle:
            self.add_error("then", "Both stops go with one vehicle.")


def _positions(plan: Plan, vehicle: str, name: str, key: int) -> list[tuple[str, str]]:
    one = plan.by_key.get(vehicle)
    calls = one.ahead if one else []
    ahead = [call for call in calls if call.id and call.stop.key != key and not call.progress]
    choices = [
        (ANYWHERE, "wherever it fits best"),
        *((call.id, _before(plan, call)) for call in ahead),
    ]
    choices += [(LAST, "last")] * bool(ahead)
    return [(f"{position} {vehicle}", f"{name}, {words}") for position, words in choices]


def _before(plan: Plan, call: Call) -> str:
    return f"before stop {call.number} ({plan.time_at(call, call.start)}, {call.stop})"


class MarkForm(InputForm):
    outcome = forms.ChoiceField(choices=Mark.Outcome.choices, required=False)
    note = forms.CharField(max_length=200, required=False)
