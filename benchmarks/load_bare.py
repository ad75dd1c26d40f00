"""The load benchmark's peer: Flask, PostgreSQL, Celery and Redis, doing as little as they can.

It stores a submission, sends a message, and has the worker store a mark. It checks no token,
counts no attempt, logs nothing and marks nothing.
"""

import os
import secrets

from celery import Celery
from flask import Flask, request
from sqlalchemy import create_engine, text

engine = create_engine(
    os.environ["GRADER_DATABASE_URL"].replace("postgresql:", "postgresql+psycopg:"), pool_size=12
)
celery = Celery("bare", broker=os.environ["GRADER_BROKER_URL"])
celery.conf.task_ignore_result = True
app = Flask(__name__)

ADD = text("INSERT INTO submissions VALUES (:id, :variant, :answers, 'queued', NULL)")
MARK = text("UPDATE submissions SET status = 'graded', marks = '{}' WHERE id = :id")


@app.get("/healthz")
def health():
    return {"status": "ok"}


@app.post("/api/v1/variants/<variant>/submissions")
def submit(variant):
    submission = secrets.token_hex(16)
    with engine.begin() as connection:
        answers = str(request.get_json()["answers"])
        connection.execute(ADD, {"id": submission, "variant": variant, "answers": answers})
    grade.delay(submission)
    return {"id": submission, "status": "queued"}, 202


@celery.task(name="grade")
def grade(submission):
    with engine.begin() as connection:
        connection.execute(MARK, {"id": submission})
