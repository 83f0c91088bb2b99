package dev.slackline.server.boot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.client.Client;
import dev.slackline.protocol.client.DesignFile;
import dev.slackline.server.cli.Main;
import dev.slackline.server.testing.Child;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.Sessions;
import dev.slackline.server.testing.TestKafka;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The real timer, in a server whose heap is too small for what it is asked. */
@Timeout(240)
class MemoryTest {
    @TempDir
    Path folder;

    private static List<DesignFile> files(String verilog) {
        return Stream.of(RandomCircuit.LIBRARY.liberty(), SourceFile.of("top.v", verilog))
                .map(file -> new DesignFile(file.name(), file.content()::open))
                .toList();
    }

    /** A few lines that flatten to ten to the power of {@code levels} cells. */
    private static String nested(int levels) {
        StringBuilder text = new StringBuilder("module m0 (input a); INV_X1 i (.A(a), .Y(y)); endmodule\n");
        for (int level = 1; level <= levels; level++) {
            text.append("module m" + level + " (input a);");
            for (int copy = 0; copy < 10; copy++) {
                text.append(" m" + (level - 1) + " u" + copy + " (a);");
            }
            text.append(" endmodule\n");
        }
        return text.toString();
    }

    @Test
    void whatWouldFillTheHeapIsRefusedAndTheRestGoesOn() throws Exception {
        Path data = folder.resolve("data");
        try (TestKafka kafka = TestKafka.start(folder.resolve("kafka"));
                Child server = new Child(
                        folder,
                        "160m",
                        Main.class,
                        "serve",
                        "--port=0",
                        "--kafka=" + kafka.address(),
                        "--data=" + data,
                        "--limit=checkpoints=1")) {
            Client client = Client.connect(URI.create(server.start().split("[ ,]", -1)[2]));
            try (Channel small = client.open("small", files(nested(1)), Map.of())) {
                assertThatThrownBy(() -> client.open("huge", files(nested(7)), Map.of()))
                        .hasMessageContaining("memory is at its limit");

                small.apply(new Op.Checkpoint("start"));
                assertThat(Sessions.refusal(small, new Op.Checkpoint("more")).code())
                        .isEqualTo("too_many_checkpoints");
                Event last = null;
                for (int round = 0; round < 2000 && !(last instanceof Event.Rejected); round++) {
                    String prefix = "a_net_with_a_long_name_" + round + "_";
                    last = small.send(Request.of(IntStream.range(0, 2000)
                                    .mapToObj(i -> new Op.MakeNet(prefix + i))
                                    .toList()))
                            .join();
                }
                assertThat(((Event.Rejected) last).error().code()).isEqualTo("memory_limit");
                assertThat(small.apply(new Op.Rollback("start"), new Op.GetDesign("v"))
                                .results()
                                .get(1))
                        .asString()
                        .contains("INV_X1")
                        .doesNotContain("a_net_");
            }
            client.closeSession("small");
            client.open("next", files(nested(2)), Map.of()).close();
        }
        assertThat(Files.readAllLines(data.resolve("logs/server.0.log")))
                .filteredOn(line -> line.contains("OutOfMemoryError"))
                .isEmpty();
    }
}
