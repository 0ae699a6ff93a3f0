"""A day that is run through the site's own doors, and read back from `plan/`."""

import re

from django.test import Client

from instances_app.jobs.work import work
from instances_app.models import DriverLink, Run
from tests.instances_app.examples import upload


def minutes(text):
    hours, rest, days = re.fullmatch(r"(\d+):(\d+)(?: \+(\d) d)?", text).groups()
    return 1440 * int(days or 0) + 60 * int(hours) + int(rest)


def clock(time):
    return f"{time // 60:02}:{time % 60:02}"


class Dispatcher:
    """`run` is the version that she has before her."""

    def __init__(self, orders, vehicles=None, client=None, iterations=300, **fields):
        self.client, self.iterations = client or Client(), iterations
        fields |= {"file": upload(orders, "monday.csv"), "plan": "1"}
        fields |= {"fleet": upload(vehicles, "vans.csv")} if vehicles else {}
        self.follow(self.client.post("/plans/new/", fields))

    def follow(self, response):
        """To the version that it has made, if any."""
        if response.status_code == 201:
            self.run = response.json()["id"]
        elif response.status_code == 302 and (run := re.match(r"/runs/(\d+)/$", response.url)):
            self.run = int(run[1])
        Run.objects.active().update(time_limit=None, iterations=self.iterations)
        work()
        assert Run.objects.get(pk=self.run).error == ""
        return response

    def replan(self, now, orders=None, **fields):
        fields |= {"file": upload(orders, "later.csv")} if orders else {}
        address = f"/api/v1/runs/{self.run}/replan/"
        return self.follow(self.client.post(address, {"now": now, **fields}))

    def post(self, path, now=None, **fields):
        day = {"day-begun": "yes" if now else "no", "day-now": now or ""}
        return self.follow(self.client.post(f"/runs/{self.run}/{path}/", day | fields))

    def edit(self, order, action, now=None, **fields):
        key = next(key for key, name in self.page().context["orders"] if name == order)
        return self.post(f"orders/{key}", now, action=action, **fields)

    def page(self, path=""):
        return self.client.get(f"/runs/{self.run}/{path}")

    def plan(self):
        return self.client.get(f"/api/v1/runs/{self.run}/plan/?page_size=1000").json()

    def rows(self, vehicle, *keys):
        rows = (row for row in self.plan()["results"] if row["vehicle"] == vehicle)
        return [tuple(map(row.get, keys or ("action", "order", "start"))) for row in rows]

    def unserved(self):
        rows = (row for row in self.plan()["results"] if row["unserved"])
        return {row["order"]: (row["unserved"], row.get("load_is")) for row in rows}

    def driver(self, vehicle):
        self.page()
        return Driver(DriverLink.objects.filter(vehicle=f"{vehicle}#1").last())


class Driver:
    def __init__(self, link):
        self.client, self.link, self.address = Client(), link, link.get_absolute_url()
        self.client.post(self.address, {"key": f"#key={link.secret}"})

    def page(self):
        return self.client.get(self.address)

    def stops(self):
        sheet = self.page().context["sheet"]
        return [row for row in sheet["calls"] if row["number"]] if sheet else []

    def mark(self, number, outcome, **fields):
        row = next(row for row in self.stops() if row["number"] == number)
        calls = [call.id for call in row["parts"]]
        return self.client.post(self.address, {"call": calls, "outcome": outcome, **fields})
