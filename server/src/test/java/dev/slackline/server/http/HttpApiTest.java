package dev.slackline.server.http;

import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.TestClassOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Runs the cases that need a broker, on one {@link Site}. */
@Timeout(120)
@TestClassOrder(ClassOrderer.OrderAnnotation.class)
class HttpApiTest {
    private static Site site;

    @BeforeAll
    @Timeout(300)
    static void start(@TempDir Path folder) throws Exception {
        site = new Site(folder);
    }

    @AfterAll
    static void stop() {
        site.close();
    }

    /** First, since ten seconds after any session closes, the requests that it must read back are trimmed. */
    @Nested
    @Order(1)
    class Traffic extends TrafficCases {
        Traffic() {
            super(site);
        }
    }

    @Nested
    class Routing extends RoutingCases {
        Routing() {
            super(site);
        }
    }

    @Nested
    class SessionCalls extends SessionCallCases {
        SessionCalls() {
            super(site);
        }
    }
}
