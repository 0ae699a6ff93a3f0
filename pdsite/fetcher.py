"""The process that fetches the public sets and looks up addresses. It runs only when needed."""

import uuid

from instances_app.jobs.work import download


def main(worker_id: str) -> None:
    download(uuid.UUID(worker_id))
