"""The libraries that only one source needs."""

from importlib import import_module

from drivers.errors import SettingError


def how_to_install(extra: str, libraries: str) -> str:
    return f'run `pip install ".[{extra}]"` in thermodaq\'s folder, or `pip install {libraries}`'


def require(module: str, extra: str, libraries: str) -> None:
    try:
        import_module(module)
    except ImportError:
        raise SettingError(
            f"Recording from {extra}:// needs the extra {extra!r}, which is not installed: "
            f"{how_to_install(extra, libraries)}."
        ) from None
