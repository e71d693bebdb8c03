"""A rules engine for electricity continuity of supply.

The names in `__all__` are the public API: one function for each command. Every submodule is private.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from gridaudit.model.version import VERSION as __version__

if TYPE_CHECKING:
    from gridaudit.api.audit import audit
    from gridaudit.api.calibrate import calibrate
    from gridaudit.api.check import check
    from gridaudit.api.compare import compare
    from gridaudit.api.credits import credits
    from gridaudit.api.explain import explain
    from gridaudit.api.filings import filings
    from gridaudit.api.importing import import_opendss, import_pandapower
    from gridaudit.api.init import init
    from gridaudit.api.letters import letters
    from gridaudit.api.load import load
    from gridaudit.api.overview import overview
    from gridaudit.api.plan import plan_devices, plan_ties
    from gridaudit.api.plan_crews import plan_crews
    from gridaudit.api.predict import predict
    from gridaudit.api.rules import list_rules, show_rules, verify_rules
    from gridaudit.api.simulate import simulate
    from gridaudit.api.sweep import sweep
    from gridaudit.api.to_networkx import to_networkx
    from gridaudit.api.verify import verify
    from gridaudit.model.errors import InputError
    from gridaudit.report.result import Result

__all__ = [
    "InputError",
    "Result",
    "__version__",
    "audit",
    "calibrate",
    "check",
    "compare",
    "credits",
    "explain",
    "filings",
    "import_opendss",
    "import_pandapower",
    "init",
    "letters",
    "list_rules",
    "load",
    "overview",
    "plan_crews",
    "plan_devices",
    "plan_ties",
    "predict",
    "show_rules",
    "simulate",
    "sweep",
    "to_networkx",
    "verify",
    "verify_rules",
]

# A name is imported when it is first used, so that the command line starts without polars.
_ELSEWHERE = {
    "InputError": "model.errors",
    "Result": "report.result",
    **dict.fromkeys(("import_opendss", "import_pandapower"), "api.importing"),
    **dict.fromkeys(("plan_devices", "plan_ties"), "api.plan"),
    **dict.fromkeys(("list_rules", "show_rules", "verify_rules"), "api.rules"),
}

# Python binds a subpackage's name here when it first imports it, which would hide the function of the same name.
for _layer in ("audit", "compare"):
    import_module(f"gridaudit.{_layer}")
    del globals()[_layer]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'gridaudit' has no attribute {name!r}")
    return getattr(import_module(f"gridaudit.{_ELSEWHERE.get(name, f'api.{name}')}"), name)


def __dir__() -> list[str]:
    return __all__
