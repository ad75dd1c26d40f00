"""Runs the course's jobs: in the server's own child processes, or in Celery workers.

The row in the database is the truth. A wake-up message only makes a job start sooner, and a sweep
finds every row whose message was lost.
"""
