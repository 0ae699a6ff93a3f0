"""The public benchmark files, for tests that need them."""

import os
from pathlib import Path

import pytest

ROOT = Path(os.environ.get("PDSITE_BENCHMARKS", "PDSITE_BENCHMARKS-is-not-set")).resolve()
LI_LIM = ROOT / "vrp-benchmarks/instances/LiLim"
DUMITRESCU = ROOT / "PDTSP/instances/Dumitrescu"

needs_public_files = pytest.mark.skipif(
    not ROOT.is_dir(), reason="set PDSITE_BENCHMARKS to the folder of the public files"
)

ARCHIVES = ROOT.parent / "archives"
needs_archives = pytest.mark.skipif(
    not ARCHIVES.is_dir(), reason="needs the folder `archives` beside PDSITE_BENCHMARKS"
)
