import os
import shutil

from spacy_unseg.cache import clear_old


def test_only_marked_folders_are_deleted(tmp_path):
    names = ["aaaaaaaa-00000001", "bbbbbbbb-00000001", "cccccccc-00000001", "20240101-20241231"]
    earlier, unused, in_use, users = (tmp_path / f"kernels-{name}" for name in names)
    for folder in (earlier, unused, in_use):
        folder.mkdir()
        clear_old(folder)
    users.mkdir()
    copy = shutil.copytree(earlier, tmp_path / "kernels-20230101-20231231")
    (unmarked := tmp_path / "kernels-aaaaaaaa-00000000").mkdir()
    for folder in (unused, users, copy):
        os.utime(folder, (1, 1))
    (new := tmp_path / "kernels-aaaaaaaa-00000002").mkdir()
    clear_old(new)
    assert set(tmp_path.iterdir()) == {new, in_use, users, copy, unmarked}
