import io
import zipfile
import zlib

import numpy as np
import pytest

from spacy_unseg import storage
from spacy_unseg.errors import ModelError
from spacy_unseg.storage import FORMAT_VERSION, Archive, pack, pack_strings, read_file

DATA = pack(
    "thing",
    {"name": "词"},
    {"a": np.array([0, 2, 5]), "s": pack_strings(["甲\n", ""]), "f": np.array([np.nan])},
)


def test_round_trip():
    saved = Archive("thing", DATA)
    assert saved.value("name", str) == "词"
    assert saved.offsets("a", 5, least=2, most=3).tolist() == [0, 2, 5]
    assert saved.strings("s") == ["甲\n", ""]


@pytest.mark.parametrize(
    "take",
    [
        lambda saved: saved.value("name", int),
        lambda saved: saved.array("missing", np.int64),
        lambda saved: saved.array("a", np.int32),
        lambda saved: saved.array("a", np.int64, (4,)),
        lambda saved: saved.array("a", np.int64, below=5),
        lambda saved: saved.array("f", np.float64),
        lambda saved: saved.offsets("a", 6),
        lambda saved: saved.offsets("a", 5, most=2),
        lambda saved: saved.strings("s", 3),
    ],
)
def test_what_is_taken_is_checked(take):
    with pytest.raises(ModelError, match="is damaged: its '"):
        take(Archive("thing", DATA))


def test_each_fault_is_named(tmp_path):
    newer = DATA.replace(b"thing %d " % FORMAT_VERSION, b"thing 99 ", 1)
    for data, cause in [(newer, "format 99.*Upgrade"), (DATA[:-9], "truncated"), (b"", "begin")]:
        with pytest.raises(ModelError, match=f"The model here .*{cause}"):
            Archive("thing", data, "here")
    with pytest.raises(ModelError, match="No such file"):
        read_file(tmp_path / "gone")


def test_a_pickle_inside_is_never_run(tmp_path):
    class Touch:
        def __reduce__(self):
            return (tmp_path / "ran").touch, ()

    buffer = io.BytesIO()
    np.savez(buffer, meta=np.array([Touch()], dtype=object))
    body = buffer.getvalue()
    with pytest.raises(ModelError, match="can't be read"):
        Archive("thing", b"spacy-unseg thing 1 %d %08x\n" % (len(body), zlib.crc32(body)) + body)
    assert not (tmp_path / "ran").exists()


def test_any_damage_under_a_valid_checksum_is_a_model_error():
    body = pack("test", {}, {"a": np.arange(3)}).partition(b"\n")[2]
    refused = 0
    for at in range(len(body)):
        for value in (0x01, 0x63, 0xFF):
            bad = body[:at] + bytes([value]) + body[at + 1 :]
            try:
                Archive(
                    "test", f"spacy-unseg test 1 {len(bad)} {zlib.crc32(bad):08x}\n".encode() + bad
                )
            except ModelError:
                refused += 1
    assert refused > len(body)


def test_compression_changes_nothing_else():
    arrays = {"a": np.arange(9000) % 7}
    data = pack("thing", {}, arrays, compress=True)
    assert len(data) < len(pack("thing", {}, arrays)) / 10
    assert np.array_equal(Archive("thing", data).array("a", np.int64), arrays["a"])
    assert {info.date_time[0] for info in zipfile.ZipFile(io.BytesIO(data)).infolist()} == {1980}


def test_a_file_may_unpack_only_so_far_and_none_is_written_that_could_not_be_read(monkeypatch):
    arrays = {"a": np.zeros(2**20, np.uint8)}
    dense = pack("thing", {}, arrays, compress=True)
    monkeypatch.setattr(storage, "_SPARE_BYTES", 1000)
    with pytest.raises(ModelError, match="would unpack to 1,048,"):
        Archive("thing", dense)
    assert len(Archive("thing", pack("thing", {}, arrays, compress=True)).array("a", np.uint8))


@pytest.mark.parametrize(
    ("method", "shape", "cause"),
    [(zipfile.ZIP_DEFLATED, (2**33,), "not of the size"), (zipfile.ZIP_BZIP2, (0,), "unknown way")],
)
def test_other_ways_to_ask_for_much_memory(method, shape, cause):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive, archive.open("meta.npy", "w") as member:
        header = {"descr": "|u1", "fortran_order": False, "shape": shape}
        np.lib.format.write_array_header_1_0(member, header)
    body = buffer.getvalue()
    with pytest.raises(ModelError, match=cause):
        Archive("thing", b"spacy-unseg thing 1 %d %08x\n" % (len(body), zlib.crc32(body)) + body)
