"""Reading settings from the environment and the data folder."""

import os
import re
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import dj_database_url
import psutil
from django.core.exceptions import ImproperlyConfigured

ENGINES = ("django.db.backends.sqlite3", "django.db.backends.postgresql")


def text(name: str, default: str) -> str:
    return os.environ.get(name) or default


def flag(name: str) -> bool:
    return os.environ.get(name, "").lower() in ("1", "true", "yes", "on")


def number(name: str, default: float) -> float:
    given = text(name, str(default))
    with suppress(ValueError):
        if 0 < float(given) < float("inf"):
            return float(given)
    raise ImproperlyConfigured(f"{name} must be a positive number, not {given!r}")


def names(name: str) -> list[str]:
    return os.environ.get(name, "").replace(",", " ").split()


def tile_origins(url: str) -> list[str]:
    """For the content security policy. A path alone is on the site's own host."""
    match = re.fullmatch(r"(?:(https?://)(\{s\}\.)?([\w.:\[\]-]+))?/\S*", url)
    if url and not (match and "{z}" in url and "{x}" in url):
        raise ImproperlyConfigured("PDSITE_TILE_URL must look like https://host/{z}/{x}/{y}.png")
    return [match[1] + "*." * bool(match[2]) + match[3]] if match and match[1] else []


def memory_mb() -> float:
    return psutil.virtual_memory().total / 2**20


def secret_key(folder: Path) -> str:
    """The configured key, or one generated on first use and kept in `folder`."""
    if key := os.environ.get("PDSITE_SECRET_KEY"):
        return key
    path = folder / "secret_key"
    if not path.exists():
        # Linking a finished file lets processes that start together agree on one key.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.link(draft.name, path)
    return path.read_text().strip()


def database(folder: Path) -> dict[str, Any]:
    config: dict[str, Any] = {"ENGINE": ENGINES[0], "NAME": folder / "pdsite.sqlite3"}
    if url := os.environ.get("DATABASE_URL"):
        config = _parse_database_url(url)
    if config["ENGINE"].endswith("sqlite3"):
        # Readers never block, and writers queue for the lock instead of failing midway.
        options = {
            "init_command": "PRAGMA journal_mode=WAL",
            "transaction_mode": "IMMEDIATE",
            "timeout": 20,
        }
    else:
        # A server that vanishes without a word is noticed in seconds instead of hours.
        options = {
            "connect_timeout": 10,
            "keepalives_idle": 10,
            "keepalives_interval": 5,
            "keepalives_count": 3,
            "tcp_user_timeout": 25_000,
        }
    options |= config.get("OPTIONS", {})
    return config | {"OPTIONS": options, "CONN_MAX_AGE": 60, "CONN_HEALTH_CHECKS": True}


def _parse_database_url(url: str) -> dict[str, Any]:
    with suppress(ValueError):
        config = dict(dj_database_url.parse(url))
        if config["ENGINE"] in ENGINES and config["NAME"] not in ("", ":memory:"):
            return config
    raise ImproperlyConfigured(
        "DATABASE_URL must look like postgres://user:password@host/name or sqlite:////path/to/file"
    )
