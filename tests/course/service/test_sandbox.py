import threading
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait

from grader.course.service import sandbox
from grader.course.service.errors import Busy


def test_eight_checks_take_their_turns_and_a_ninth_is_told_to_try_again(monkeypatch):
    may_finish = threading.Event()

    class SlowChild(sandbox._Child):
        alive = True

        def __init__(self):
            self.idle_timer = None

        def wait_until_ready(self):
            pass

        def spent(self):
            return 0.0

        def ask(self, request, seconds):
            may_finish.wait(seconds)
            return request["arguments"]

        def stop(self):
            self.alive = False

    monkeypatch.setattr(sandbox, "_Child", SlowChild)
    monkeypatch.setattr(sandbox, "_children", sandbox._Children())
    box = sandbox.Sandbox()
    with ThreadPoolExecutor(9) as pool:
        checks = [pool.submit(box.run, "check", {"number": n}, 30) for n in range(9)]
        (refused,), waiting = wait(checks, return_when=FIRST_COMPLETED)
        may_finish.set()
    box.close()
    assert isinstance(refused.exception(), Busy)
    assert len({check.result()["number"] for check in waiting}) == 8
