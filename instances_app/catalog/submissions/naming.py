"""What a solution file's header and path say of its instance and its seed."""

import re
from collections import defaultdict
from pathlib import PurePosixPath

from instances_app.models import Instance
from solvers.errors import InputError
from solvers.formats import SolutionFile

MOST_WORDS = 12  # of a name within a path

_WORD = re.compile(r"[^\W_]+")
_SEED = re.compile(r"(?<![a-z])seed[-_ =.]?([0-9]{1,18})(?![0-9])")
_REPEAT = re.compile(r"(?<![a-z0-9])(?:run|rep|trial|s)[-_ ]?([0-9]{1,18})(?![a-z0-9])")
_BARE = re.compile(r"[-_ .]([0-9]{1,18})")


class InstanceNames:
    """Every instance by its name in any letter case. Of namesakes, the public one comes first."""

    def __init__(self) -> None:
        self.instances: dict[str, list[Instance]] = defaultdict(list)
        for instance in Instance.objects.listed():
            self.instances[instance.name.lower()].append(instance)

    def candidates(self, path: PurePosixPath, file: SolutionFile) -> list[Instance]:
        """The instances that a file may solve. Its header and its name must not disagree."""
        in_header, in_path = self.in_header(file), self.in_path(path)
        if in_header and in_path and in_header != in_path and self._is_public(in_path):
            raise InputError(f"its header says {in_header}, and its name says {in_path}")
        name = in_header or in_path
        if not name:
            raise InputError("neither its header nor its name is that of an instance on this site")
        if available := [instance for instance in self.instances[name] if instance.available]:
            return available
        raise InputError(f"the file of {name} is not on this site yet; import it, or add it here")

    def in_header(self, file: SolutionFile) -> str:
        names = (name.lower() for name in file.header_names)
        return next((name for name in names if name in self.instances), "")

    def in_path(self, path: PurePosixPath) -> str:
        """The longest name among the words of the file's name, or else of its nearest folder's."""
        for part in (path.stem, *reversed(path.parent.parts)):
            if names := [run for run in _runs_of_words(part.lower()) if run in self.instances]:
                return max(names, key=len)
        return ""

    def _is_public(self, name: str) -> bool:
        # An upload may have any name, even a common word.
        return self.instances[name][0].public


def _runs_of_words(text: str) -> list[str]:
    words = list(_WORD.finditer(text))
    return [text] + [
        text[first.start() : last.end()]
        for place, first in enumerate(words)
        for last in words[place : place + MOST_WORDS]
    ]


def seed_of(path: PurePosixPath, file: SolutionFile, instance_name: str) -> int | None:
    """From `seed3` in the path, the header, `run3` or `s3`, or a lone number after the name."""
    name = instance_name.lower()
    rest = str(path.with_name(path.stem)).lower().replace(name, "/")
    if found := _SEED.findall(rest):
        return int(found[-1])
    if file.seed is not None:
        return file.seed
    if found := _REPEAT.findall(rest):
        return int(found[-1])
    bare = _BARE.fullmatch(path.stem.lower().removeprefix(name))
    return int(bare[1]) if bare else None
