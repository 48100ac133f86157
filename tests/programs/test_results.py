"""Shards, resuming, and scripts/results."""
import csv
import io
import json
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import BIN, QUICKLY, ROOT, Run, bench, workload
from made_up import made_up

SUITE = (workload("x") + workload("y", "=a|<b>$x$") +
         workload("z", "a{${n}}", more="sweep = [1, 2]"))
NAMES = {"a/x", "a/y", "a/z/1", "a/z/2"}
THEIR_COMPARE = Path("/usr/share/benchmark/compare.py")


def results(*arguments):
    return subprocess.run([sys.executable, "-B", ROOT / "scripts" / "results", *arguments],
                          capture_output=True, text=True)


def workloads_in(path):
    return {row["workload"] for row in json.loads(path.read_text())["benchmarks"]}


@pytest.fixture
def run(write):
    return bench(write("a.toml", SUITE), "--engine=auto,re2")[0].json()


def with_times(report, time_of, **context):
    rows = [{**row, "real_time": time_of(row)} for row in report["benchmarks"]]
    return json.dumps({"context": {**report["context"], **context}, "benchmarks": rows})


def test_a_change_counts_only_beyond_the_noise(run, write):
    old = write("old.json", with_times(run, lambda row: 100))
    times = {"a/x": [200, 210], "a/y": [50, 51], "a/z/1": [105, 106], "a/z/2": [90, 300]}
    new = write("new.json", with_times(
        run, lambda row: times[row["workload"]][row.get("repetition_index", 0)]
        if row["engine"] == "auto" else 100))
    changes = results("compare", old, new)
    assert (changes.returncode, changes.stderr) == (1, "")
    assert changes.stdout.splitlines(
    )[:-1] == ["  2.05x slower  a/x/auto", "  1.98x faster  a/y/auto"]
    assert results("compare", old, new, "--engine=re2").returncode == 0


def test_another_machine_is_a_warning_and_a_new_failure_is_a_regression(run, write):
    old = write("old.json", with_times(run, lambda row: 100, num_cpus=999))
    for row in run["benchmarks"]:
        if row["name"].startswith("a/x/re2"):
            row.update(status="timeout", reason="stopped")
    changes = results("compare", old, write("new.json", with_times(run, lambda row: 100)))
    assert changes.returncode == 1 and "a/x/re2: timeout" in changes.stdout
    assert "machines differ" in changes.stderr


@pytest.fixture
def compared(write):
    def compare(old, new):
        return results("compare", write("old.json", old), write("new.json", new))
    return compare


def slowed(cells, factor_of):
    return made_up({name: {engine: [time * factor_of(name, engine) for time in times]
                           for engine, times in row.items()} for name, row in cells.items()})


def test_identical_runs_on_a_noisy_machine_are_no_change_but_a_real_change_shows(compared):
    """The times are those of one command, run twice on a shared virtual machine."""
    first, second = json.loads(Path(__file__).with_name("identical_runs.json").read_text())
    assert sum(min(second[name][engine]) > 1.5 * max(times)
               or min(times) > 1.5 * max(second[name][engine])
               for name, row in first.items() for engine, times in row.items()) > 5
    for old, new in ((first, second), (second, first)):
        same = compared(made_up(old), made_up(new))
        assert same.returncode == 0 and same.stdout.startswith("No change.")
    one = compared(made_up(first), slowed(second, lambda *cell: 4 if cell == ("logs/mail", "auto")
                                          else 1))
    assert one.returncode == 1
    assert [line[8:] for line in one.stdout.splitlines()[:-1]] == ["slower  logs/mail/auto"]
    slightly = compared(made_up(first), slowed(second, lambda _, e: 1.4 if e == "auto" else 1))
    assert slightly.returncode == 1 and "slower  auto, typically, on" in slightly.stdout


def test_on_a_steady_machine_a_move_of_everything_is_a_change(compared):
    cells = {"w": {"auto": [100, 100.1], "re2": [200, 200.1]}}
    assert compared(made_up(cells), slowed(cells, lambda *_: 1.5)).stdout.count("1.50x slower") == 2


def test_after_interruptions_cpu_time_is_compared(compared):
    old = made_up({name: {"auto": [100] * 3, "re2": [100] * 3} for name in "abcd"})
    cells = {name: {"auto": [100] * 3, "re2": {"times": [100, 100, 400], "cpu_times": [100] * 3}}
             for name in "abcd"}
    cells["a"]["auto"] = {"times": [300] * 3, "cpu_times": [100] * 3}
    cells["b"]["auto"] = [300] * 3
    *lines, summary = compared(old, made_up(cells)).stdout.splitlines()
    assert lines == ["  3.00x slower  b/auto"] and "CPU time" in summary


def test_a_cell_near_the_time_cap_may_hit_it(compared):
    stopped = {"times": "timeout", "reason": "stopped after 0.4 s while searching"}
    changes = compared(made_up({"near": {"auto": 300_000}, "far": {"auto": 3_000}}),
                       made_up({"near": {"auto": stopped}, "far": {"auto": stopped}}))
    assert "far/auto" in changes.stdout and "near/auto" not in changes.stdout
    assert "Not counted: 1 near the time cap" in changes.stdout


@pytest.mark.parametrize("part", ["text", "pattern"])
def test_other_inputs_are_neither_compared_nor_merged(compared, tmp_path, part):
    def run(time, **digests):
        return made_up({"a": {"auto": time}, "b": {"auto": 1}, "c": {"auto": 1}}, {"a": digests})
    key = f"{part}_digest"
    assert compared(run(1), run(9, **{key: "0f"})).returncode == 1
    changes = compared(run(1, **{key: "0e"}), run(9, **{key: "0f"}))
    assert changes.returncode == 0 and f"a has another {part}" in changes.stderr
    merge = results("merge", tmp_path / "old.json", tmp_path / "new.json", "-o", tmp_path / "m")
    assert merge.returncode == 2 and f"another {part}" in merge.stderr


def test_a_merge_keeps_the_skipped_runners_of_every_shard(write, tmp_path):
    skipped = [{"name": name, "reason": "not installed"} for name in ("go", "java")]
    shards = [write(f"{i}.json", made_up({f"w{i}": {"auto": 1}}, skipped_runners=skipped[:i]))
              for i in (1, 2)]
    assert results("merge", *shards, "-o", tmp_path / "all.json").returncode == 0
    merged = json.loads((tmp_path / "all.json").read_text())
    assert merged["context"]["regatta"]["skipped_runners"] == skipped


def test_exports_keep_a_pattern_as_text(run, write):
    run["context"]["regatta"]["workloads"][0]["name"] = name = "a|<b>$x$"
    for row in run["benchmarks"]:
        row["workload"] = row["workload"].replace("a/x", name)
    path = write("r.json", json.dumps(run))
    rows = list(csv.DictReader(io.StringIO(results("export", path).stdout)))
    assert len(rows) == 8 and float(rows[0]["seconds"]) > 0
    assert rows[2]["pattern"] == "'=a|<b>$x$"
    assert r"| a\|\<b\>\$x\$ |" in results("export", path, "--format=markdown").stdout


@pytest.mark.skipif(not THEIR_COMPARE.exists(), reason="libbenchmark-tools is not installed")
def test_google_benchmarks_own_tool_reads_our_files(write):
    report = bench(write("a.toml", SUITE + workload("w", "(a)", model="count-captures")),
                   "--engine=auto,subset")[0].json()
    old, new = (write(f"{time}.json", with_times(report, lambda row: time)) for time in (100, 150))
    table = subprocess.run([sys.executable, THEIR_COMPARE, "--no-color", "benchmarks", old, new],
                           capture_output=True, text=True, check=True).stdout
    assert "+0.5000" in next(line for line in table.splitlines()
                             if line.startswith("a/x/auto/count "))


def test_shards_keep_families_whole_and_merge(write, tmp_path):
    suite, shards = write("a.toml", SUITE), [tmp_path / f"{i}.json" for i in (1, 2, 3, 4)]
    for index, out in enumerate(shards, 1):
        assert bench(suite, "--engine=re2",
                     f"--shard={index}/4", f"--benchmark_out={out}")[0].code == 0
    assert [workloads_in(out) for out in shards] == [{"a/x"}, {"a/y"}, {"a/z/1", "a/z/2"}, set()]
    assert results("merge", *shards, "-o", tmp_path / "all.json").returncode == 0
    assert workloads_in(tmp_path / "all.json") == NAMES
    twice = results("merge", shards[0], tmp_path / "all.json", "-o", tmp_path / "never.json")
    assert twice.returncode == 2 and "in both" in twice.stderr


@pytest.mark.skipif(not shutil.which("parallel"), reason="GNU parallel is not installed")
def test_the_documented_recipe_for_many_machines(write, tmp_path):
    """On `:`, which is GNU parallel's name for this machine."""
    recipe = (ROOT / "docs" / "runs.md").read_text().split("```sh\n")[1].split("```")[0]
    recipe = recipe.replace("--full", f"{write('a.toml', SUITE)} --engine=re2 {' '.join(QUICKLY)}")
    recipe = recipe.replace("10000000", "400 --engine=auto").replace("alpha\\nbeta", ":")
    for script in ("plot", "results"):
        (tmp_path / f"regatta-{script}").symlink_to(ROOT / "scripts" / script)
    subprocess.run(["bash", "-ec", recipe], cwd=tmp_path, check=True, stdin=subprocess.DEVNULL,
                   env={"PATH": f"{BIN}:{tmp_path}:/usr/bin:/bin", "HOME": tmp_path})
    assert workloads_in(tmp_path / "results.json") == NAMES
    assert (tmp_path / "report.html").exists() and (tmp_path / "found.jsonl").read_text() == ""


def test_a_run_resumes_without_repeating_itself(write, tmp_path):
    out = tmp_path / "r.json"
    command = [write("a.toml", SUITE), *QUICKLY, f"--benchmark_out={out}", "--resume"]
    Run("regatta-bench", [*command, "--engine=re2", "--benchmark_filter=a/x"])
    first = json.loads(out.read_text())["benchmarks"]
    assert "1 of 4" in Run("regatta-bench", [*command, "--engine=re2"]).err
    report = json.loads(out.read_text())
    assert report["benchmarks"][:len(first)] == first
    assert workloads_in(out) == NAMES and report["context"]["regatta"]["complete"]
    other = Run("regatta-bench", [*command, "--engine=auto"])
    assert other.code == 2 and "'engines'" in other.err and json.loads(out.read_text()) == report


def test_losses_are_sorted_by_the_ratio_to_each_rows_fastest_peer(write):
    path = write("run.json", made_up({"a/won": {"auto": 1, "re2": 8, "boost": 20},
                                      "a/lost": {"auto": 4, "re2": 9, "boost": 2},
                                      "a/stopped": {"auto": "limit", "re2": 1}}))
    lines = results("losses", path).stdout.splitlines()
    assert [line.split()[:3] for line in lines[:2]] == [["0.50×", "boost", "a/lost"],
                                                        ["8.00×", "re2", "a/won"]]
    assert "all: 2.00× over 2, and 0.50× at worst" in lines
    assert lines[-1].endswith("a/stopped")
    assert "no workload was timed" in results("losses", path, "--engine", "none").stderr


def test_losses_name_and_leave_out_a_peer_that_counted_other_matches(write):
    run = json.loads(made_up({"a/lazy": {"auto": 4, "re2": 8, "boost": 1}}))
    for row in run["benchmarks"]:
        row["count"] = 1 if row["engine"] == "boost" else 7
    lines = results("losses", write("run.json", json.dumps(run))).stdout.splitlines()
    assert lines[0].split()[:3] == ["2.00×", "re2", "a/lazy"]
    assert lines[-1].endswith("boost on a/lazy")
