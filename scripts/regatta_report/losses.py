"""One engine's speed over the fastest peer's on each workload, the worst first."""

import statistics
from typing import NamedTuple

from .results import Results, ResultsError, Workload

LONGEST_PATTERN = 70


class Row(NamedTuple):
    ratio: float
    peer: str
    workload: Workload


def counts_differ(workload: Workload, engine: str, peer: str) -> bool:
    """Under another policy a peer can be right with another count, but that is another job."""
    own, its = workload.timed(engine), workload.timed(peer)
    return bool(own and its and own.fields.get("count") != its.fields.get("count"))


def rows_against_fastest_peer(results: Results, engine: str) -> list[Row]:
    rows = []
    for workload in results.searches:
        own = workload.timed(engine)
        rivals = [(cell.seconds, peer.name) for peer in results.peers
                  if peer.name != engine and (cell := workload.timed(peer.name))
                  and not counts_differ(workload, engine, peer.name)]
        if own and rivals:
            seconds, peer_name = min(rivals)
            rows.append(Row(seconds / own.seconds, peer_name, workload))
    return sorted(rows, key=lambda row: row.ratio)


def summary(name: str, rows: list[Row]) -> str:
    mean = statistics.geometric_mean(row.ratio for row in rows)
    return f"{name}: {mean:.2f}× over {len(rows)}, and {rows[0].ratio:.2f}× at worst"


def losses_text(results: Results, engine: str, most: int) -> str:
    rows = rows_against_fastest_peer(results, engine)
    if not rows:
        raise ResultsError(f"no workload was timed for both {engine} and a peer")
    lines = [f"{row.ratio:6.2f}×  {row.peer:<12} {row.workload.name}  "
             f"{row.workload.pattern[:LONGEST_PATTERN]!r}" for row in rows[:most]]
    lines += ["", f"Speed of {engine} over the fastest peer on each workload, as geometric means:"]
    by_file: dict[str, list[Row]] = {}
    for row in rows:
        by_file.setdefault(row.workload.family.rpartition("/")[0], []).append(row)
    lines += [summary(name, own) for name, own in sorted(by_file.items())]
    lines.append(summary("all", rows))
    others = [f"{peer.name} on {workload.name}" for workload in results.searches
              for peer in results.peers if counts_differ(workload, engine, peer.name)]
    if others:
        lines.append(f"Left out, since the peer's count is another: {', '.join(others)}")
    unfinished = [workload.name for workload in results.searches if not workload.timed(engine)
                  and any(workload.timed(peer.name) for peer in results.peers)]
    if unfinished:
        lines.append(f"A peer finished these, and {engine} did not: {', '.join(unfinished)}")
    return "\n".join(lines) + "\n"
