"""What each set is, how its files get here, and how recent its records are."""

from typing import NamedTuple

from instances_app.models import Family, Instance


class About(NamedTuple):
    summary: str
    records: str
    files: str = ""  # where to get a public set that `fetch_benchmarks` does not bring


PDTSP_RECORDS = "The records are the tours in vidalt/PDTSP as of August 2022."
OWN_RECORDS = "There are no published records: the best known is the best on this site."

SETS = {
    Family.LI_LIM: About(
        "Time windows and capacities, 100 to 1,000 stops.",
        "The records are SINTEF TOP's as of February 2024, and are fetched with the files; without "
        "them there are only the thesis's, of 2009.",
    ),
    Family.GEHRING_HOMBERGER: About(
        "Deliveries from one depot with time windows, 200 to 1,000 stops.",
        "The records are SINTEF TOP's as of February 2024. Their routes, and the records before "
        "them, are fetched with the files.",
    ),
    Family.SARTORI_BURIOL: About(
        "Time windows in real cities, with road travel times.",
        "The records are the best values published as of October 2026, from Sartori and Buriol's "
        "table and from rubincus/pdptw-gpu-solutions (CC BY 4.0).",
        "the data set that cssartori/pdptw-instances on GitHub links to",
    ),
    Family.ROPKE_CORDEAU: About(
        "Time windows and tight fleets, 30 to 75 requests: the test of column generation.",
        "The values are upper bounds from VRPSolver's demos, as of December 2026. Some are "
        "loose, so beating one makes no record here.",
        "PDPTW/data/Ropke in artalvpes/VRPSolverDemos on GitHub",
    ),
    Family.DIAL_A_RIDE: About(
        "Passengers, with limits on each ride and each driver's day. Ranked by distance.",
        "Classes a and b have 48 optima, as of 2018. Class pr has only the solutions of 2003, "
        "which have since been improved, so beating one makes no record here.",
        "renan-eccel/instances-DDARP-DPDPTW on GitHub",
    ),
    Family.SHIPS: About(
        "Unlike ships, and cargoes that may be left at a price. Ranked by cost.",
        "The values are the best that we found in public coursework, as of December 2026.",
        "RunarFosse/INF273-Project on GitHub",
    ),
    Family.DUMITRESCU: About(
        "One vehicle, 5 to 35 requests: the test of exact methods.", PDTSP_RECORDS
    ),
    Family.RENAUD: About("One vehicle, up to 493 stops.", PDTSP_RECORDS),
    Family.PDP_X: About("One vehicle, 100 to 1,000 stops, by Pacheco et al.", PDTSP_RECORDS),
    Family.GRUBHUB: About(
        "One courier's meal deliveries, on a matrix.",
        "No records come with this set: the best known is the best on this site.",
    ),
    Family.GENERATED: About("Generated here, so that there is something to try.", OWN_RECORDS),
    Family.UPLOADED: About("Brought by this site's users.", OWN_RECORDS),
}
NOT_FETCHED = [family for family, about in SETS.items() if about.files]


def needs_fetching() -> bool:
    """Whether fetching the public sets would bring files that are known to be missing."""
    return Instance.objects.filter(available=False).exclude(family__in=NOT_FETCHED).exists()
