import fcntl
import os

import pytest

# glibc then overwrites memory as it is freed, so that a program that still uses it fails.
os.environ.setdefault("MALLOC_PERTURB_", "165")

# Open MPI's mpirun may crash on its own notice of an abort, when two ranks send that at once.
os.environ.setdefault("OMPI_MCA_orte_execute_quiet", "1")

pytest.register_assert_rewrite("support", "flowsupport")


@pytest.fixture(autouse=True)
def share_the_cores(request, tmp_path_factory):
    """A test marked `alone` waits for the others. Beside a busy process, each MPI message may cost a time slice."""
    with (tmp_path_factory.getbasetemp().parent / "cores.lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX if request.node.get_closest_marker("alone") else fcntl.LOCK_SH)
        yield
