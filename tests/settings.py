"""The site's settings, kept away from a developer's own data."""

import os
from pathlib import Path

# A lasting folder, so that the kernels are compiled once and not for each test run.
os.environ["PDSITE_DATA_DIR"] = os.environ.get("PDSITE_TEST_DATA_DIR") or str(
    Path(__file__).parent.parent / "build/test-data"
)
for name in ("DATABASE_URL", "PDSITE_ALLOWED_HOSTS", "PDSITE_BEHIND_TLS"):
    os.environ.pop(name, None)
if url := os.environ.get("PDSITE_TEST_DATABASE_URL"):
    os.environ["DATABASE_URL"] = url

from pdsite.settings import *  # noqa: E402, F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True  # or else each test client would list all static files first
