import json
import re
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from quakelife import InputError, ValidityWarning
from quakelife.common.units import G
from quakelife.motion import read_record, read_records

VALUES = np.array([1.5, -22.25, -130.0, 41.125, 250.5, 103.0, -0.75, 8.0, -9.5, 10.0, 0.125])
DT = 0.0025  # some readers round this to 0.003


def block(values, form, per_line):
    rows = [values[i : i + per_line] for i in range(0, len(values), per_line)]
    return "".join("".join(format(value, form) for value in row) + "\n" for row in rows)


def at2(form="15.7E", counts="NPTS=     11, DT=   .0025 SEC,"):
    title = "PEER NGA STRONG MOTION DATABASE RECORD\nTest, 1/2/2003, Peña, 90\n"
    units = "ACCELERATION TIME SERIES IN UNITS OF G\n"
    return f"{title}{units}{counts}\n{block(VALUES / 1000, form, 5)}"


def old_at2(form="15.7E"):
    return at2(form, "11    0.0025    NPTS, DT")


def esm(form="15.7E"):
    fields = "EVENT_NAME: Forlì\nSAMPLING_INTERVAL_S: 0.002500\nNDATA: 11\nSTREAM: HNE\n"
    return f"{fields}UNITS: cm/s^2\nDATA_TYPE: ACCELERATION\nUSER5: \n{block(VALUES, form, 1)}"


def smc(form="15.7E"):
    integers, reals = [-32768] * 48, [1.7e38] * 50
    integers[15:17], reals[1] = (1, 11), 400.0
    header = "2 CORRECTED ACCELEROGRAM\n" + "*\n" * 10 + block(integers, "10d", 8)
    return f"{header}{block(reals, '15.7E', 5)}| a comment, 1.5\n{block(VALUES, form, 8)}"


def v2(form="15.7E", number=1, label="90 DEG", scale=1):
    spaced = "DATA EQUALLY SPACED AT .0025 SEC.  (UNITS:"
    return (
        f"CORRECTED ACCELEROGRAM   1-S2-3.01   CHAN  {number}: {label}   FROM\n"
        "  11 POINTS OF INSTRUMENT- AND BASELINE-CORRECTED ACCEL, VELOC AND DISPL DATA\n"
        f"   11 POINTS OF ACCEL {spaced} CM/SEC/SEC)\n{block(scale * VALUES, form, 8)}"
        f"   11 POINTS OF VELOC {spaced} CM/SEC)\n{block(VALUES / 9, form, 8)}"
        f"/&  ----------  END OF DATA FOR CHANNEL  {number}  ----------\n"
    )


def one_column(form="15.7E"):
    return f"dt = 0.0025 s\nacceleration (cm/s2)\n{block(VALUES, form, 1)}"


def two_columns(form="15.7E"):
    rows = np.column_stack([DT * np.arange(11), VALUES]).ravel()
    return f"time(s) acceleration(cm/s2)\n{block(rows, form, 2)}"


KINDS = [at2, old_at2, esm, smc, v2, one_column, two_columns]
each_kind = pytest.mark.parametrize("kind", KINDS)


def assert_right(record, kind):
    unit = G / 1000 if kind in (at2, old_at2) else 0.01
    np.testing.assert_allclose(record.acceleration, VALUES * unit, rtol=1e-12)
    assert record.dt == DT


def separated(text, separator):
    numbers = re.compile(r"^[-+ .\dE]+$", re.MULTILINE)
    return numbers.sub(lambda line: separator.join(line[0].split()), text)


@each_kind
def test_each_saved_form(kind, saved):
    assert_right(read_record(saved(kind())), kind)


@each_kind
@pytest.mark.parametrize("separator", [";", "\t", ",", ", "])
def test_separators(kind, separator, write):
    assert_right(read_record(write(separated(kind(), separator))), kind)


@each_kind
@pytest.mark.parametrize("separator", [";", "\t", "  "])
def test_decimal_commas(kind, separator, write):
    text = re.sub(r"\.(?=\d)", ",", separated(kind(), separator))
    assert_right(read_record(write(text)), kind)


@each_kind
@pytest.mark.parametrize("form", [".5E", ".7f"])
def test_numbers_that_touch(kind, form, write):
    text = kind(form)
    if kind is two_columns and form == ".7f":  # no number stands alone to show the decimals
        text = text.replace("0.00000001.5", "0.0000000 1.5")
    assert_right(read_record(write(text)), kind)


def test_touching_integers_of_an_smc_header(write):
    assert_right(read_record(write(smc().replace("    -32768", "-32768"))), smc)


def test_touching_numbers_of_unknown_width_are_refused(write):
    with pytest.raises(InputError, match=r"line 5: '1.2534.5' is not a number"):
        read_record(write("\n\nUNITS OF G\nNPTS=4, DT=0.01\n1.5 2.25 1.2534.5\n"))


@each_kind
@pytest.mark.parametrize("position", [0, 4])
@pytest.mark.parametrize("damage", ["NaN", "**********", "1e999"])
def test_a_damaged_sample_is_named(kind, position, damage, write):
    sample = format(VALUES[position] / (1000 if kind in (at2, old_at2) else 1), ".7E")
    line = kind().split(sample)[0].count("\n") + 1
    with pytest.raises(InputError, match=rf"a file.txt, line {line}: "):
        read_record(write(kind().replace(sample, damage, 1)))


@pytest.mark.parametrize("kind", [at2, old_at2, esm, smc, v2])
@pytest.mark.parametrize(("last", "found"), [("", 10), ("1.0E-01 2.0E-01", 12)])
def test_a_count_that_disagrees_with_the_header(kind, last, found, write):
    text = re.sub(r"1\.2500000E-0[14]", last, kind(), count=1)
    with pytest.raises(InputError, match=rf"line \d+: .* 11 samples, but the file holds {found}"):
        read_record(write(text))


@pytest.mark.parametrize(
    ("kind", "old", "new", "message"),
    [
        (at2, "ACCELERATION", "VELOCITY", "line 3: the file holds velocity"),
        (at2, "UNITS OF G", "UNITS OF CM/S", "line 3: 'cm/s' is not a unit of acceleration"),
        (at2, " IN UNITS OF G", "", "line 3: the file states no units"),
        (at2, ".0025", "0.0", "line 4: the time step DT must be a positive"),
        (at2, ", DT=   .0025 SEC,", "", "line 4: the file states no time step"),
        (at2, "     11", "999999999", "line 4: too many samples"),
        (old_at2, "ACCELERATION", "DISPLACEMENT", "line 3: the file holds displacement"),
        (esm, "ACCELERATION", "VELOCITY", "line 6: the file holds 'velocity'"),
        (esm, "ACCELERATION", "ACCELERATION RESPONSE SPECTRUM", "line 6: the file holds"),
        (esm, "cm/s^2", "", "line 5: the file states no units"),
        (esm, "cm/s^2", "cm/s", "line 5: 'cm/s' is not a unit of acceleration"),
        (esm, "0.002500", "", "line 2: the file states no time step"),
        (smc, "2 CORRECTED ACCELEROGRAM", "3 VELOCITY", "line 1: the file holds velocity"),
        (smc, "4.0000000E+02", "1.7000000E+38", "line 18: .* uneven"),
        (v2, "CM/SEC/SEC", "CM/SEC", "line 3: no unit of acceleration"),
        (v2, "OF ACCEL DATA", "OF VELOC DATA", "line 1: no block of evenly spaced acceleration"),
        (v2, "AT .0025", "AT 0", "line 3: the time step must be a positive"),
        (one_column, "dt = 0.0025 s", "", "line 3: the file states no time step"),
        (one_column, "(cm/s2)", "", "line 3: the file states no units"),
        (one_column, "acceleration (cm/s2)", "velocity", "line 2: the file holds velocity"),
        (one_column, "dt =", "npts = 12\ndt =", "line 1: .* 12 samples, but the file holds 11"),
        (one_column, "2)\n", "2)\n2688\n", "line 3: 2688 may be a count or a title"),
        (two_columns, "acceleration(cm/s2)", "v (cm/s)", "line 1: the file holds velocity"),
        (two_columns, "1.0000000E-02", "1.0500000E-02", "line 6: the time column is uneven"),
        (two_columns, "  1.0000000E-02  2.5050000E+02\n", "", "line 6: the time column is uneven"),
        (two_columns, "  2.5050000E+02", "", r"line 6: 1 number\(s\) here, but 2 on line 2"),
        (two_columns, "0.0000000E+00", "about 0.0", "line 2: 'about' is not a number"),
        (two_columns, "1.5000000E+00", "1.5 2.5", "line 2: 3 numbers on a line"),
        (two_columns, "time", "dt: 0.01\ntime", "line 1: the time step is 0.01 s here, 0.0025"),
    ],
)
def test_what_is_ambiguous_is_refused(kind, old, new, message, write):
    assert old in kind()
    with pytest.raises(InputError, match=f"a file.txt, {message}"):
        read_record(write(kind().replace(old, new)))


@each_kind
def test_options_must_agree_with_the_file(kind, write):
    path = write(kind())
    assert_right(read_record(path, dt=DT, units="G" if "UNITS OF G" in kind() else "gal"), kind)
    with pytest.raises(InputError, match=r"time step is 0\.0025 s, but dt is given as 0\.01"):
        read_record(path, dt=0.01)
    with pytest.raises(InputError, match="but units are given as m/s2"):
        read_record(path, units="m/s^2")
    with pytest.raises(InputError, match="no channel"):
        read_record(path, channel=2)


@pytest.mark.parametrize(
    ("units", "factor"),
    [
        ("g", G),
        ("%g", G / 100),
        ("mg", G / 1e3),
        ("M/S/S", 1),
        ("cm/s²", 0.01),
        ("in/sec^2", 0.0254),
    ],
)
def test_units_by_option_or_heading(units, factor, write):
    by_option = read_record(write("0.5\n-1\n"), dt=0.01, units=units)
    by_heading = read_record(write(f"t [s],a [{units}]\n0,0.5\n0.01,-1\n"))
    for record in by_option, by_heading:
        assert record.acceleration == pytest.approx([0.5 * factor, -factor])


@pytest.mark.parametrize(
    "text",
    [
        "time_ms,acc_g\n0,1\n20,-2\n40,3\n",
        "acc (g);time (s)\n1;0\n-2;0,02\n3;0,04\n",
        '"t","acc (g)"\n"0,02","1"\n"0,04","-2"\n"0,06","3"\n',
        't,acc (g)\n0,1\n"0,02",-2\n"0,04",3\n',
        "# units: g\n# NPTS=3, DT=0.02\n1\n# half way\n-2\n3\n",
        "NPTS=3, DT=0.02\ntime accel_g\n0 1\n0.02 -2\n0.04 3\n",
        "dt = 20 ms\nn\tacc/g\n1\t1\n2\t\u22122\n3\t3\n",
        "PGA (cm/s2): 2942\nt;a (g);;\n;;;\n-0,02;1;;\n0;-2;;\n0,02;3;;\n",
    ],
)
def test_columns_as_people_keep_them(text, write):
    record = read_record(write(text))
    assert (record.dt, list(record.acceleration / G)) == (0.02, pytest.approx([1, -2, 3]))


@pytest.mark.parametrize(("dt", "form"), [(0.0025, ".3f"), (1 / 256, ".4f"), (1 / 256, "g")])
@pytest.mark.filterwarnings("ignore:.*baseline offset")
def test_a_rounded_time_column_gives_the_true_step(dt, form, write):
    text = "".join(f"{i * dt:{form}} 0.1\n" for i in range(4000))
    assert read_record(write(text), units="g").dt == pytest.approx(dt, rel=1e-5)


@pytest.mark.parametrize("wrong", ["0.021", "0.010", "0.030"])
def test_one_wrong_time_is_not_taken_for_rounding(wrong, write):
    text = "".join(f"{i / 100:.3f} 0.1\n" for i in range(500)).replace("0.020", wrong)
    with pytest.raises(InputError, match="line 3: the time column is uneven"):
        read_record(write(text), units="g")


@pytest.mark.filterwarnings("ignore:.*vertical component")
def test_channels(write):
    path = write(v2() + v2(number=2, label="UP", scale=2) + v2(number=3, label="0 DEG", scale=3))
    for channel, scale in (1, 1), ("90", 1), ("Up", 2), (3, 3), ("0 deg", 3):
        assert read_record(path, channel=channel).pga == pytest.approx(scale * 2.505)
    with pytest.raises(InputError, match=r"3 channels.* 1 \(90 deg\), 2 \(up\), 3 \(0 deg\)"):
        read_record(path)


def test_a_folder_as_peer_delivers_it(write, tmp_path):
    for name in ("a.VT2", "_SearchResults.csv", "ReadMe.txt", ".DS_Store"):
        write("not a record", name)
    write(at2(), "a.AT2")
    write("1\n-2\n", "B.txt")
    first, second = read_records(tmp_path, dt=0.02, units="m/s2")
    assert_right(first, at2)
    assert (second.name, second.dt, second.pga) == ("B.txt", 0.02, 2)
    with pytest.raises(InputError, match=r"B\.txt, line 1: the file states no time step"):
        read_records(tmp_path)
    write(at2(), "a-UP.AT2")
    with pytest.warns(ValidityWarning, match="a-UP.AT2 looks like a vertical"):
        assert len(read_records(tmp_path, pattern="*.at2")) == 2


def test_an_implausible_peak_warns(write):
    with pytest.warns(ValidityWarning, match="peaks at 250 g"):
        read_record(write("250\n-3\n"), dt=0.01, units="g")


def test_too_many_samples(write):
    with pytest.raises(InputError, match="the limit is 1,000,000"):
        read_record(write("1\n" * 2_000_001), dt=0.01, units="g")


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::quakelife.ValidityWarning")
@settings(max_examples=300, suppress_health_check=list(HealthCheck))
@given(st.sampled_from(KINDS), st.integers(0, 2000), st.integers(0, 90), st.text('01.,;-E"\n x'))
def test_a_mangled_file_never_crashes(write, kind, start, length, insert):
    text = kind()
    start %= len(text)
    path = write(text[:start] + insert + text[start + length :])
    try:
        outcome = read_record(path).name
    except InputError as error:
        outcome = str(error)
    assert path.name in outcome


def run(*arguments):
    code = "from quakelife.cli import main; main()"
    command = [sys.executable, "-c", code, "record", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_the_command(write, tmp_path):
    # At resonance, a long sine builds up to 1 / (2 x damping) times its amplitude.
    path = write(block(0.1 * np.sin(4 * np.pi * DT * np.arange(12000)), "12.8f", 1), "[red].txt")
    done = run(path, "--dt", DT, "--units", "g", "--period", 0.5, "--json", tmp_path / "out.json")
    summary = json.loads((tmp_path / "out.json").read_text())
    assert (summary["format"], summary["npts"], summary["dt"]) == (1, 12000, DT)
    assert (summary["pga_g"], summary["sa_g"]) == pytest.approx((0.1, 1.0), rel=1e-3)
    assert "[red].txt" in done.stdout


@pytest.mark.slow
def test_the_command_keeps_its_input(write):
    path = write(at2())
    done = run(path, "--json", path)
    assert (done.returncode, path.read_text(encoding="utf-8")) == (2, at2())
    assert "would overwrite the input" in done.stderr


@pytest.mark.parametrize(
    ("name", "channel", "count", "dt", "peak", "last"),
    [
        ("RSN763_LOMAP_GIL067.AT2", None, 7999, 0.005, None, 0.3362115e-3 * G),
        ("elcentro_old_header.AT2", None, 4000, 0.01, None, 0.9459335e-4 * G),
        ("0111a.smc", None, 6001, 0.005, 1.044078, -2.8745e-3),
        ("HL.DLFA..HNE.D.20190728.160908.C.ACC.ASC", None, 13876, 0.005, 0.00227973, None),
        ("ce36456p_CE36456.V2", 1, 3251, 0.02, 2.67957, -0.01308),
        ("ce36456p_CE36456.V2", "up", 3250, 0.02, None, 0.03153),
    ],
)
@pytest.mark.filterwarnings("ignore:.*vertical component")
def test_real_files(shared_data, name, channel, count, dt, peak, last):
    record = read_record(shared_data / "records" / name, channel=channel)
    assert (record.acceleration.size, record.dt) == (count, dt)
    assert peak is None or record.pga == pytest.approx(peak, rel=1e-4)
    assert last is None or record.acceleration[-1] == pytest.approx(last)
