FROM python:3.11-slim AS build
COPY . /source
# For example: --build-arg EXTRAS=[exact]
ARG EXTRAS=""
RUN python -m venv /opt/quayline \
    && /opt/quayline/bin/pip install --no-cache-dir --constraint /source/constraints.txt "/source$EXTRAS"

FROM python:3.11-slim
COPY --from=build /opt/quayline /opt/quayline
RUN useradd --system --uid 10001 quayline && install -d -o quayline /data /cache
ENV PATH=/opt/quayline/bin:$PATH QUAYLINE_DATA_DIR=/data QUAYLINE_CACHE_DIR=/cache
USER quayline
# A new volume starts with these. On another kind of processor they are compiled again.
RUN python -c "from quayline_worker.solve import warm_up; warm_up()"
WORKDIR /data
EXPOSE 8000
ENTRYPOINT ["quayline"]
CMD ["serve", "--host", "0.0.0.0", "--port", "8000"]
