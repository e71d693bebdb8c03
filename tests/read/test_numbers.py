import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.support.tables import column, notes, read, refusal


def points(*cells, name="kva", separator=";"):
    return f"id{separator}{name}\n" + "".join(f"p{n}{separator}{cell}\n" for n, cell in enumerate(cells))


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        (["1.234,5", "980"], [1234.5, 980]),
        (["1,247.00", "1,296"], [1247, 1296]),
        (["1,296", "37,5"], [1.296, 37.5]),
        (["1.296", "37,5"], [1296, 37.5]),
        (["1.296", "37.5"], [1.296, 37.5]),
        (["1.296", "1.000.000"], [1296, 1e6]),
        (["0,125", "1,296"], [0.125, 1.296]),
        (["1 234,5", "1\u00a0000"], [1234.5, 1000]),
        (["1'234.5", ".5", "5."], [1234.5, 0.5, 5]),
        (["1,5E+03", "2e-1"], [1500, 0.2]),
        (["37,5 kVA", "S/ 1.000,00", "3 €"], [37.5, 1000, 3]),
        (["S/D", "-", "N/A", "NA", "null", "2"], [None, None, None, None, None, 2]),
    ],
)
def test_a_column_decides_its_own_marks(written, meant):
    assert column(points(*written), "kva", "points") == meant


@given(st.lists(st.decimals(0, 10**12, places=6), min_size=1, max_size=20))
def test_a_number_is_the_nearest_float_to_what_is_written(numbers):
    written = [f"{number:,f}".translate(str.maketrans(",.", ".,")) for number in numbers]
    assert column(points(*written), "kva", "points") == [float(number) for number in numbers]


def test_what_is_no_number_is_a_bad_cell_and_never_zero():
    bad = ["NaN", "inf", "1e999", "12,34,5", "1.2.3", "5 kW", "50%", "#DIV/0!", "#N/A", "(5)", "1 2", "1:30"]
    table = read(points("1.5", *bad), "points")
    assert table.frame["kva"].to_list() == [1.5] + [None] * len(bad)
    assert table.errors[0].rows == tuple(range(3, 3 + len(bad)))


def test_in_a_column_with_both_marks_the_rarer_is_bad():
    assert read(points("1,5", "2,5", "3.5"), "points").errors[0].rows == (4,)


@pytest.mark.parametrize("cell", ["1,296", "1.296"])
def test_a_lone_ambiguous_number_is_asked_about(cell):
    assert "decimal: comma" in refusal(points(cell, "50"), "points")
    readings = [column(points(cell), "kva", "points", settings=f"decimal: {mark}")[0] for mark in ("point", "comma")]
    assert readings == ([1296, 1.296] if "," in cell else [1.296, 1296])


def test_other_columns_settle_an_ambiguous_number():
    assert column("id;kva;average_kw\na;1,296;37,5\n", "kva", "points") == [1.296]
    assert column("id;kva;average_kw\na;1,296;37.5\n", "kva", "points") == [1296]
    assert column("id;kva;price\na;1.296;0,15\n", "kva", "points") == [1296]
    assert column('id,kva,average_kw\na,1.296,"37,5"\n', "kva", "points") == [1296]


def test_ids_and_labels_settle_nothing():
    assert "decimal" in refusal("id;kva;label\n1.25;1.296;2.1\n", "points")


def test_commas_between_cells_imply_a_decimal_point():
    assert column(points("1.296", separator=","), "kva", "points") == [1.296]
    assert "decimal" in refusal(points('"1,296"', separator=","), "points")


def test_a_count_has_no_decimals():
    assert column(points("1.296", "12", name="customers"), "customers", "points") == [1296, 12]
    assert column("id,customers,kva\na,1.000,5.000\nb,800,1\n", "kva", "points") == [5000, 1]
    assert column(points("12.0", name="customers"), "customers", "points") == [12]
    assert "decimal" in refusal(points("1.000", name="customers", separator=","), "points")
    assert "not a whole number" in refusal(points("1.5", "1e30", name="customers"), "points")


def test_bounds():
    assert "kva is below 0" in refusal(points("-1"), "points")
    assert "probability is above 1" in refusal("id,from,probability\nt,a,50\n", "ties")


def test_blank_words_are_noted():
    assert notes(read(points("1", "S/D"), "points")) == {"blank_words": [3]}


def test_a_duration_may_be_a_full_clock():
    text = "start,duration_min,cause\n2024-01-01 10:00,{},fault\n"
    assert column(text.format("26:40:30"), "duration_min") == [1600.5]
    assert "not a number" in refusal(text.format("6:40"))


def test_a_distribution_stands_beside_its_empty_number():
    text = 'node,repair_h\na,4\nb,"LogNormal(4, sd=2)"\nc,constant(1.296)\n'
    assert read(text, "sources").frame.select("repair_h", "repair_h_distribution").rows() == [
        (4, None),
        (None, "lognormal(mean=4.0, sd=2.0)"),
        (1.296, None),
    ]
    assert "Did you mean lognormal?" in refusal("node,repair_h\na,lognormall(4;2)\n", "sources")


def test_a_column_in_another_unit_is_converted():
    text, mapping = "start,Duración (h),cause\n2024-01-01 10:00,{},fault\n", "columns: {duration_min: Duración (h)}"
    assert column(text.format("1.5"), "duration_min", settings=mapping) == [90]
    assert column(text.format("1:30:00"), "duration_min", settings=mapping) == [90]
