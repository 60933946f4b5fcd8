from contextlib import ExitStack

import pytest

from harness import Daemon


@pytest.fixture
def start_daemon():
    """Starts daemons with Daemon's arguments, and checks that each ends cleanly."""
    with ExitStack() as cleanup:
        def start(*flags, **options):
            started = Daemon(*flags, **options)
            cleanup.enter_context(started.temporary)
            cleanup.callback(started.stop)
            return started

        yield start


@pytest.fixture
def daemon(start_daemon):
    """A black screen of 320x240."""
    return start_daemon("--unpaced")
