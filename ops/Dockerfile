# From the repository's root: docker build --file ops/Dockerfile --tag slackline .
FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
# Compose builds both servers at once, and Maven's cache is not safe to share.
RUN --mount=type=cache,target=/root/.m2,sharing=locked \
    mvn --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip --projects server --also-make package

FROM eclipse-temurin:17-jre-noble
# curl is for health checks. A new volume takes its owner from the folder that it covers.
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && groupadd --gid 10001 slackline \
    && useradd --uid 10001 --gid 10001 --home-dir /var/lib/slackline --shell /usr/sbin/nologin slackline \
    && install --directory --owner slackline --group slackline /var/lib/slackline
COPY --from=build /src/server/target/lib /opt/slackline/lib
COPY --from=build /src/server/target/slackline.jar /src/LICENSE /src/NOTICE /opt/slackline/
USER 10001:10001
WORKDIR /var/lib/slackline
EXPOSE 8080
# The launcher's options. No shell stands between, so SIGTERM reaches the server and it hands its sessions over.
ENTRYPOINT ["java", \
    "-Xlog:disable", "-Xlog:all=warning,cds*=off:stderr", "-XX:+DisplayVMOutputToStderr", "-XX:MaxRAMPercentage=75", \
    "-XX:InlineSmallCode=1000", "-XX:MaxInlineLevel=9", \
    "-jar", "/opt/slackline/slackline.jar"]
CMD ["--help"]
