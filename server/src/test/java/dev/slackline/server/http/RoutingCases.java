package dev.slackline.server.http;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.server.testing.Eventually;
import java.io.IOException;
import java.net.http.HttpRequest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which route and which session a call reaches, and what it hears when it reaches none. */
abstract class RoutingCases {
    private final Site site;

    RoutingCases(Site site) {
        this.site = site;
    }

    private String raw(String methodAndPath) throws IOException {
        try (RawCall call = new RawCall(site.first.url(), methodAndPath)) {
            return call.rest();
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a/b", "a+b", "a b", "100%", "%41%2F", "größe 時😀", "a?b#c;d=e&f", "a/../b", "...", "x/requests"
            })
    void aNameArrivesAsItWasWritten(String name) {
        site.open(name);
        assertThat(site.post(name, "{\"ops\": []}").json().get("session").asText())
                .isEqualTo(name);
        assertThat(site.call(Route.CLOSE_SESSION, name, "").outcome()).isEqualTo("200 closed");
    }

    @Test
    void aSessionIsLookedUpByItsDecodedName() throws Exception {
        String name = site.open("c+d/é");
        Eventually.get(() -> site.call(Route.GET_SESSION, name, ""), reply -> reply.status() == 200);
        assertThat(raw("GET /sessions/c+d%2f%C3%A9")).startsWith("HTTP/1.1 200").contains(name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            GET /nothing                    | 404 | text/plain       | GET /openapi.json lists them
            POST /sessions/a/b/requests     | 404 | text/plain       | as %2F
            GET /sessions/none              | 404 | text/plain       | GET /sessions lists them
            POST /sessions/a                | 405 | text/plain       | Allow: GET, PUT, DELETE
            GET /sessions/a/requests        | 405 | text/plain       | This route takes POST.
            DELETE /sessions/               | 405 | text/plain       | This route takes GET.
            DELETE /sessions/100%           | 400 | text/plain       | %25 for a %
            DELETE /sessions/%zz            | 400 | text/plain       | %25 for a %
            DELETE /sessions/é              | 400 | text/plain       | percent-encode
            GET /sessions/a?b=%zz           | 400 | text/plain       | percent-encode
            DELETE /sessions/..             | 400 | text/plain       | through Kafka
            POST /sessions/%2E/requests     | 400 | text/plain       | through Kafka
            DELETE /sessions/a%0Ab          | 422 | application/json | bad_session_name
            DELETE /sessions/%FF            | 422 | application/json | bad_session_name
            """)
    void aMissGetsItsCure(String call, int status, String type, String cure) throws IOException {
        assertThat(raw(call)).startsWith("HTTP/1.1 " + status).contains("Content-Type: " + type, cure);
    }

    @ParameterizedTest
    @EnumSource
    void theTokenIsNeededWhereTheDocumentSaysSo(Route route) {
        HttpRequest.Builder call = Site.request(site.first.url(), route, "guarded", site.smallDesign)
                .setHeader("Authorization", "Bearer another-token-of-this-test");
        boolean free = Site.operation(route).has("security");
        assertThat(free).isEqualTo(route == Route.GET_READINESS || route == Route.GET_DASHBOARD);
        assertThat(site.send(route, call).join().status()).isEqualTo(free ? 200 : 401);
    }

    @Test
    void aPageFromElsewhereOpensNothing() {
        HttpRequest.Builder call = Site.request(site.first.url(), Route.OPEN_SESSION, "framed", site.smallDesign)
                .header("Origin", "http://other.example");
        assertThat(site.send(Route.OPEN_SESSION, call).join().status()).isEqualTo(403);
        assertThat(site.post("framed", "{\"ops\": []}").outcome()).isEqualTo("404 unknown_session");
    }

    @Test
    void anUploadOverTheLimitIsRefused() {
        assertThat(site.call(Route.UPLOAD_FILE, "", " ".repeat(Site.MOST_UPLOAD_BYTES + 1))
                        .status())
                .isEqualTo(413);
    }

    @Test
    void eachDocumentIsServedAtItsOwnAddress() {
        assertThat(site.call(Route.GET_REQUEST_SCHEMA, "", "").json()).isEqualTo(Spec.REQUEST.at(""));
        assertThat(site.call(Route.GET_EVENT_SCHEMA, "", "").json()).isEqualTo(Spec.EVENT.at(""));
        assertThat(site.call(Route.GET_OPEN_API, "", "").json().has("openapi")).isTrue();
        assertThat(site.call(Route.GET_ASYNC_API, "", "").json().has("asyncapi"))
                .isTrue();
    }
}
