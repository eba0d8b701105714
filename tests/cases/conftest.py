import os

import pytest

# glibc then overwrites memory as it is freed, so that a program that still uses it fails.
os.environ.setdefault("MALLOC_PERTURB_", "165")

pytest.register_assert_rewrite("support", "flowsupport")
