from instances_app.models.address import AddressMatch, Position
from instances_app.models.day import Day, DriverLink, Mark, PlanVersion
from instances_app.models.download import Download
from instances_app.models.experiment import Experiment
from instances_app.models.imports import Import
from instances_app.models.instance import Family, Instance, InstanceData
from instances_app.models.published import PublishedResult
from instances_app.models.run import Run
from instances_app.models.solution import Solution
from instances_app.models.submission import Method, Submission
from instances_app.models.upload import Draft, OrderBook, Preference, RoadFetch
from instances_app.models.worker import Worker

__all__ = [
    "AddressMatch",
    "Day",
    "Download",
    "Draft",
    "DriverLink",
    "Experiment",
    "Family",
    "Import",
    "Instance",
    "InstanceData",
    "Mark",
    "Method",
    "OrderBook",
    "PlanVersion",
    "Position",
    "Preference",
    "PublishedResult",
    "RoadFetch",
    "Run",
    "Solution",
    "Submission",
    "Worker",
]
