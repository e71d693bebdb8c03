import os

import pytest
from hypothesis import HealthCheck, settings

settings.register_profile(
    "seeded", derandomize=True, max_examples=30, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")

if "PYTEST_XDIST_WORKER" in os.environ:  # the workers already fill the cores
    os.environ.setdefault("POLARS_MAX_THREADS", "1")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True, scope="session")
def shipped_regulations_compiled_once():
    """Compiling one takes a third of a small audit. Its files are still read each time, since a run records that."""
    from gridaudit.law.language import compiler  # polars must not be imported before its threads are set
    from gridaudit.model.shipped import shipped_files

    compile_anew, compiled = compiler.compile_regulation, []

    def compile_once(merged):
        if merged.document.path not in shipped_files().values():
            return compile_anew(merged)
        found = next((each for each in compiled if each.source == merged), None)
        if found is None:
            compiled.append(found := compile_anew(merged))
        return found

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiler, "compile_regulation", compile_once)
        yield
