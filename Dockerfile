FROM python:3.11-slim AS build
ENV PIP_NO_CACHE_DIR=1 PIP_DISABLE_PIP_VERSION_CHECK=1
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY grader grader
COPY migrations migrations
COPY problems problems
COPY docs docs
RUN python -m venv /opt/grader && /opt/grader/bin/pip install --constraint constraints.txt .

FROM python:3.11-slim
RUN useradd --uid 10001 --no-create-home grader && install -d -o grader -g grader -m 700 /data
COPY --from=build /opt/grader /opt/grader
ENV PATH=/opt/grader/bin:$PATH GRADER_DATA_DIR=/data PYTHONUNBUFFERED=1
USER 10001
WORKDIR /data
VOLUME /data
EXPOSE 8000
CMD ["grader", "serve", "--host", "0.0.0.0", "--port", "8000"]
