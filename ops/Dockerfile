# From the repository's root: docker build --file ops/Dockerfile --tag slackline .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
# Compose builds both servers at once, and Maven's cache is not safe to share.
RUN --mount=type=cache,target=/root/.m2,sharing=locked \
    mvn --batch-mode --no-transfer-progress -Dquick -Prelease -Dmaven.test.skip -Dmaven.javadoc.skip package \
    && mkdir /opt/slackline \
    && tar --extract --file ops/target/slackline-*.tar.gz --strip-components 1 --directory /opt/slackline

FROM eclipse-temurin:17-jre-noble
# curl is for health checks. A new volume takes its owner from the folder that it covers.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 slackline \
    && useradd --uid 10001 --gid 10001 --home-dir /var/lib/slackline --shell /usr/sbin/nologin slackline \
    && install --directory --owner slackline --group slackline /var/lib/slackline
COPY --from=build /opt/slackline /opt/slackline
USER 10001:10001
WORKDIR /var/lib/slackline
EXPOSE 8080
# A container seldom runs twice, so the launcher gets no folder in which to record an archive of classes.
ENV XDG_CACHE_HOME=/dev/null
# The launcher ends in exec, so SIGTERM reaches the server and it hands its sessions over.
ENTRYPOINT ["/opt/slackline/bin/slackline"]
CMD ["--help"]
