"""Where results that can be made again are kept."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path


def cache_root() -> Path:
    return Path(os.environ.get("AEROLAST_CACHE") or user_cache_path("aerolast"))


def keep_in_cache(path: Path, write: Callable[[Path], object]) -> None:
    """Whole or not at all. A cache that is full or read-only stops nothing, but is reported."""
    draft = path.with_stem(f"{path.stem}-{os.urandom(8).hex()}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        write(draft)
        draft.replace(path)
    except OSError as error:
        if not path.is_file():  # Windows refuses to replace what another process is reading
            _warn_once(cache_root(), error.strerror or str(error))
    finally:
        with suppress(OSError):
            draft.unlink()


@cache
def _warn_once(root: Path, cause: str) -> None:
    print(
        f"warning: the cache in {root} cannot be written ({cause}), so every start will be as "
        "slow as this one. Set AEROLAST_CACHE to a folder that can",
        file=sys.stderr,
        flush=True,
    )
