"""The process that fetches the public sets. The supervisor starts it when they are asked for."""

import uuid

from instances_app.jobs.work import download


def main(worker_id: str) -> None:
    download(uuid.UUID(worker_id))
