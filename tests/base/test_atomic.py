"""Writing files on file systems that lack features, and through open descriptors."""

import errno
import os
import stat
import sys

import pytest

import rqcore as rq
from rqcore._base.atomic import save_file

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files")


def refuse(monkeypatch, name, number):
    def call(*arguments):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(os, name, call)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "file").write_bytes(b"old")
    before = os.umask(0o022)
    yield tmp_path / "file"
    os.umask(before)


@pytest.mark.parametrize("number", [errno.EPERM, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_private_file_stays_private_without_chmod(path, monkeypatch, number):
    path.chmod(0o600)
    refuse(monkeypatch, "chmod", number)
    save_file(path, b"new")
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (b"new", 0o600)


def test_permissions_are_kept_or_their_loss_is_told(path, monkeypatch):
    path.chmod(0o664)
    save_file(path, b"new")
    assert stat.S_IMODE(path.stat().st_mode) == 0o664
    refuse(monkeypatch, "chmod", errno.EPERM)
    with pytest.warns(RuntimeWarning, match="permissions"):
        save_file(path, b"newer")
    assert path.read_bytes() == b"newer"


def test_a_missing_sync_is_told_but_a_failed_one_keeps_the_old_file(path, monkeypatch):
    refuse(monkeypatch, "fsync", errno.EIO)
    with pytest.raises(rq.InputError, match="cannot be written"):
        save_file(path, b"new")
    assert path.read_bytes() == b"old"
    refuse(monkeypatch, "fsync", errno.EINVAL)
    with pytest.warns(RuntimeWarning, match="power cut"):
        save_file(path, b"new")
    assert path.read_bytes() == b"new" and list(path.parent.iterdir()) == [path]


def test_a_descriptor_is_written_where_it_stands(path):
    with open(path, "ab", buffering=0) as log:
        (path.parent / "link").symlink_to(f"/dev/fd/{log.fileno()}")
        save_file(f"/dev/fd/{log.fileno()}", b", direct")
        save_file(path.parent / "link", b", linked")
        log.write(b", later")
    assert path.read_bytes() == b"old, direct, linked, later"
