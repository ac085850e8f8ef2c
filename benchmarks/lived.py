"""OSI's advice, followed for years under each goal: python -m benchmarks.lived

It prints every target as met or missed, and exits with 1 if any is missed. Arguments choose the
workloads: `thesis`, `revised`, or the seed of a synthetic institute.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from benchmarks.lived_years import Life, live
from benchmarks.solver_work import THESIS, Target, reported
from model.time_out import TimeOut
from warehouse.samples.generator import write_institute

WORKLOADS = "thesis", "revised", "11"
THESIS_YEARS, INSTITUTE_YEARS = 9, 6
REVISION = 0.07


def main() -> int:
    return reported(t for workload in sys.argv[1:] or WORKLOADS for t in targets(workload))


def targets(workload: str) -> Iterator[Target]:
    label, extract, years = workload, THESIS, THESIS_YEARS
    revision = REVISION if workload == "revised" else 0
    with tempfile.TemporaryDirectory() as folder:
        if workload not in ("thesis", "revised"):
            label, years = f"seed {workload} (synthetic)", INSTITUTE_YEARS
            extract = write_institute(Path(folder), 2028, int(workload), TimeOut())
        horizon = live(extract, "horizon", years, revision)
        lasting = live(extract, "lasting", years, revision)
    print(f"{label}, horizon: {summary(horizon)}\n{label}, lasting: {summary(lasting)}")
    own = {"thesis": on_the_thesis, "revised": on_revised_demand}.get(workload, on_an_institute)
    for target in (*own(horizon, lasting), *everywhere(horizon, lasting)):
        yield Target(target.met, f"{label}: {target.text}")


def summary(life: Life) -> str:
    return (
        f"net {life.net:.1f} on a load of {life.load:.1f}, {life.turbulence} hired or let go, "
        f"promised {life.promised} and paid {life.paid_for_promise}, {life.triple_starts} triple "
        f"starts, {life.seconds:.0f} s"
    )


def on_the_thesis(_: Life, lasting: Life) -> Iterator[Target]:
    off = abs(lasting.paid_for_promise - lasting.promised)
    yield Target(lasting.net <= 2002, f"net at most 2,002: {lasting.net:.1f}")
    yield Target(lasting.turbulence <= 14, f"at most 14 hired or let go: {lasting.turbulence}")
    yield Target(off <= 6, f"the promise within 6 of what is paid: {off}")


def on_revised_demand(horizon: Life, lasting: Life) -> Iterator[Target]:
    yield Target(
        lasting.net <= horizon.net,
        f"net no more than under horizon: {lasting.net:.1f} against {horizon.net:.1f}",
    )


def on_an_institute(horizon: Life, lasting: Life) -> Iterator[Target]:
    over = [life.net / life.load - 1 for life in (lasting, horizon)]
    off = [abs(life.paid_for_promise / life.promised - 1) for life in (lasting, horizon)]
    yield Target(over[0] <= 0.02, f"net within 2% of the load: {over[0]:.2%} ({over[1]:.2%})")
    yield Target(
        lasting.turbulence <= horizon.turbulence,
        f"no more hired or let go: {lasting.turbulence} against {horizon.turbulence}",
    )
    yield Target(off[0] <= 0.01, f"the promise within 1%: {off[0]:.2%} ({off[1]:.2%})")


def everywhere(horizon: Life, lasting: Life) -> Iterator[Target]:
    yield Target(
        lasting.triple_starts >= horizon.triple_starts,
        f"no fewer triple starts: {lasting.triple_starts} against {horizon.triple_starts}",
    )
    yield Target(
        not lasting.unproven,
        f"every first stage proven, except {', '.join(lasting.unproven)}"
        if lasting.unproven
        else "every first stage proven",
    )
    yield Target(
        lasting.seconds <= 2 * horizon.seconds,
        f"at most twice the CPU time: {lasting.seconds:.1f} s against {horizon.seconds:.1f} s "
        f"(first stages, by the clock: {lasting.first_stage_seconds:.1f} s against "
        f"{horizon.first_stage_seconds:.1f} s)",
    )


if __name__ == "__main__":
    sys.exit(main())
