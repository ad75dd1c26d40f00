"""Students who keep submitting while something breaks, and the audit of what became of it."""

import threading
from collections import Counter
from itertools import count

import httpx

from tests.support.homework import right_answers, verdicts, wrong_answers
from tests.support.services import wait_until

_PAUSE_SECONDS = 0.04
_names = count()


class Crowd:
    """Each student alternates wrong and right, and repeats a request until it is acknowledged."""

    def __init__(self, homework, students=4):
        self.homework = homework
        self.variants = [homework.draw(f"crowd-{next(_names)}") for _ in range(students)]
        self.acknowledged = {}
        self.setbacks = []
        self._leaving = threading.Event()
        self._abandoned = False
        self._threads = [
            threading.Thread(target=self._study, args=(variant,)) for variant in self.variants
        ]

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        self.wait_for_more()
        return self

    def __exit__(self, error_type, *_):
        self._abandoned = error_type is not None
        self._leaving.set()
        for thread in self._threads:
            thread.join()
        if error_type is None:
            self._audit()

    def wait_for_more(self, submissions=12):
        """Returns the ids of the next ones to be acknowledged."""
        before = len(self.acknowledged)
        wait_until(lambda: len(self.acknowledged) >= before + submissions, "more submissions")
        return list(self.acknowledged)[before:]

    def _study(self, variant):
        for number in count():
            is_right = number % 2 == 1
            answers = right_answers(variant) if is_right else wrong_answers(variant)
            while not self._try(variant, answers, f"attempt-{number}", is_right):
                if self._abandoned:
                    return
                threading.Event().wait(_PAUSE_SECONDS)
            if is_right and self._leaving.is_set():
                return
            self._leaving.wait(_PAUSE_SECONDS)

    def _try(self, variant, answers, key, is_right):
        try:
            response = self.homework.post(variant, answers, key)
        except httpx.TransportError:
            self.setbacks.append("no answer")
            return False
        if response.status_code == 202:
            self.acknowledged[response.json()["id"]] = (variant["id"], is_right)
        else:
            self.setbacks.append(response.status_code)
        return response.status_code != 503

    def _audit(self):
        """Nothing acknowledged is lost or wrongly marked, and nothing is counted twice."""
        assert set(self.setbacks) <= {"no answer", 503}
        for submission_id, (_, is_right) in self.acknowledged.items():
            tip = "correct" if is_right else "incorrect"
            assert verdicts(self.homework.result(submission_id)) == {"tip": tip, "slope": "correct"}
        sent = Counter(variant_id for variant_id, _ in self.acknowledged.values())
        for variant in self.variants:
            assert self.homework.attempts_used(variant) == sent[variant["id"]]
            assert self.homework.submissions_stored(variant) == sent[variant["id"]]
            assert self.homework.score(variant) == 1
