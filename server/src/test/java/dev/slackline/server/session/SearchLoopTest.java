package dev.slackline.server.session;

import static org.assertj.core.api.Assertions.assertThat;

import dev.slackline.protocol.ConditionState;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.session.GateCircuit.Wave;
import dev.slackline.server.testing.Sessions;
import it.unimi.dsi.fastutil.HashCommon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** Runs the search that docs/testing.md shows. */
class SearchLoopTest {
    private static final Path PAGE = Path.of("../docs/testing.md");
    private static final List<String> INPUTS = GateCircuit.pins(GateCircuit.INPUTS);

    private Channel session;

    // The page's listing starts here.
    /** Decides one input after another, and returns whether it has found a pair that meets every condition. */
    boolean search(List<String> inputs) {
        if (inputs.isEmpty()) {
            return true;
        }
        String mark = "before " + inputs.get(0);
        session.apply(new Op.Checkpoint(mark));
        for (String value : List.of("01", "10", "00", "11")) {
            Event.Applied event = session.apply(new Op.Assign(inputs.get(0), value));
            boolean alive = event.conditions().stream().allMatch(ConditionState::possible);
            if (alive && search(inputs.subList(1, inputs.size()))) {
                return true;
            }
            session.apply(new Op.Rollback(mark));
        }
        return false;
    }
    // It ends here.

    @Test
    void theSearchFindsAPairJustWhenThereIsOne() {
        Set<Boolean> outcomes = new HashSet<>();
        for (int seed = 0; seed < 30; seed++) {
            GateCircuit circuit = new GateCircuit(new Random(HashCommon.murmurHash3(seed + 1)));
            session = circuit.open("itr");
            List<List<String>> tests = circuit.everyPair().stream()
                    .filter(waves -> waves.get(12).makes("rise")
                            && waves.get(9).makes("fall")
                            && waves.get(12).time() > 40
                            && Math.abs(waves.get(12).time() - waves.get(9).time()) <= 30)
                    .map(waves ->
                            waves.stream().limit(INPUTS.size()).map(Wave::value).toList())
                    .toList();
            Event.Applied stated = session.apply(
                    new Op.SetCondition("near", "g12/Y", "rise", 30, "g9/Y", "fall"),
                    new Op.SetCondition("late", "g12/Y", "rise", 40));
            boolean found = stated.conditions().stream().allMatch(ConditionState::possible) && search(INPUTS);

            assertThat(found).as("seed %d", seed).isEqualTo(!tests.isEmpty());
            if (found) {
                assertThat(tests)
                        .contains(INPUTS.stream()
                                .map(pin -> Sessions.pin(session, pin).value())
                                .toList());
            }
            outcomes.add(found);
        }
        assertThat(outcomes).hasSize(2);
    }

    @Test
    void thePageShowsThisSearch() throws IOException {
        String source = Files.readString(Path.of("src/test/java/dev/slackline/server/session/SearchLoopTest.java"));
        String listing = source.substring(source.indexOf("/** Decides"), source.indexOf("// It ends"));
        assertThat(Files.readString(PAGE)).containsIgnoringWhitespaces(listing);
    }
}
