package dev.slackline.server.session;

import org.junit.jupiter.api.Assumptions;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.Event;
import it.unimi.dsi.fastutil.HashCommon;
import java.util.HashMap;
import java.util.stream.IntStream;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.provider.MethodSource;
import dev.slackline.protocol.Op;
import org.junit.jupiter.params.ParameterizedTest;
import java.util.Random;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.server.testing.Sessions;
import java.util.Set;
import java.util.TreeSet;
import static org.assertj.core.api.Assertions.assertThat;

/** Sizes random designs with loops, latches, gated clocks, exceptions and corners, and holds the job to its promises. */
class SizingPropertyTest {
    static IntStream seeds() {
        return IntStream.range(Integer.getInteger("firstSeed", 0), Integer.getInteger("seeds", 18));
    }

    private static Set<String> broken(Channel session) {
        Set<String> broken = new TreeSet<>();
        Sessions.ask(session, new Op.GetDesignRules(null, null), Result.DesignRules.class).rules().forEach(rule -> broken.add(rule.pin() + " " + rule.rule()));
        Sessions.endpoints(session).values().stream().filter(end -> end.hold() != null && end.hold() < 0).forEach(end -> broken.add(end.pin() + " hold"));
        return broken;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void neverLosesSlackOrBreaksARuleAndOnlyChangesSizes(int seed) {
        Random random = new Random(HashCommon.murmurHash3(seed));
        RandomCircuit circuit = new RandomCircuit(random, 8, 40, RandomCircuit.Style.TANGLED);
        RandomConstraints constraints = new RandomConstraints(random, circuit);
        Map<String, String> settings = new HashMap<>(seed % 4 == 1 ? Sessions.TWO_CORNERS : Map.of());
        settings.put("analysis", seed % 5 == 0 ? "itr" : "static");
        String sdc = constraints.clocksAndPorts() + "set_max_transition " + (30 + random.nextInt(60)) + " [current_design]\n"
                + (seed % 2 == 0 ? "" : "set_propagated_clock [get_clocks {a b div}]\n");
        Channel session = Sessions.open(settings, "top.v", circuit.verilog(), "top.sdc", sdc);
        for (int command = 0; command < seed % 6; command++) {
            session.send(Request.of(new Op.Sdc(constraints.command(circuit.pick(List.of(RandomConstraints.Family.values())))))).join();
        }
        Set<String> before = broken(session);
        String objective = List.of("area", "energy", "delay").get(seed % 3);
        Double worst = session.apply().setup().worstSlack();
        Assumptions.assumeTrue(worst != null);
        double slack = objective.equals("delay") ? 0 : Math.round(worst + random.nextInt(40) - 10);

        Event.Applied applied = session.apply(new Op.Optimize("sizing", true, Map.of("objective", objective, "slack", slack, "effort", 2)));

        Result.Proposal proposal = (Result.Proposal) applied.results().get(0);
        assertThat(before).containsAll(broken(session));
        assertThat(applied.setup().worstSlack()).isGreaterThanOrEqualTo(objective.equals("delay") ? worst : Math.min(worst, slack));
        assertThat(proposal.figures().values()).allMatch(Double::isFinite);
        assertThat(proposal.notes().stream().anyMatch(note -> note.contains("is not met"))).isEqualTo(!objective.equals("delay") && applied.setup().worstSlack() < slack);
        assertThat(proposal.edits()).allSatisfy(edit -> {
            Op.ReplaceCell swap = (Op.ReplaceCell) edit;
            assertThat(swap.cell().replaceFirst("_X\\d", "")).isEqualTo(circuit.cells.get(swap.instance()).replaceFirst("_X\\d", ""));
        });
        if (objective.equals("area") && slack <= worst) {
            assertThat(proposal.after().area()).isLessThanOrEqualTo(proposal.before().area());
        }
    }
}
