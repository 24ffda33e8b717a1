import os

import pytest
from hypothesis import HealthCheck, settings

from xlthermal.fem.threads import one_thread

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=25,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# browser, windows and openxml are steps of their own in .ci/run, and run when they are named.
collect_ignore = ["benchmarks", "browser", "libreoffice_driver.py", "openxml", "tools", "windows"]
os.environ["XLTHERMAL_CACHE"] = "none"  # so that one test's Run cannot change another's cells
one_thread()  # each worker has a core, and idle BLAS threads would spin on the other's


@pytest.fixture(autouse=True)
def _english(monkeypatch):
    monkeypatch.setenv("LC_ALL", "C.UTF-8")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has everything that the tests need, so a skip there is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI") and "shared/" not in str(report.longrepr):
        report.outcome = "failed"
    return report
