package dev.slackline.engines.weighting;

import static dev.slackline.engines.library.Lane.LATE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.analysis.Analysis;
import dev.slackline.engines.analysis.Settings;
import dev.slackline.engines.design.Netlist;
import dev.slackline.engines.legalize.Floor;
import dev.slackline.engines.load.LibraryCache;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.engines.timing.Timer;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** With no smoothing, the gradient is the slope of the timer's worst slack. */
class SlackGradientTest {
    private static final double EXTRA_FF = 0.25;

    @ParameterizedTest
    @ValueSource(strings = {"", "set_multicycle_path 2 -from [get_pins {r0_1/CK r0_2/CK r0_4/CK}]"})
    void matchesFiniteDifferencesOfTheTimer(String exception) {
        Analysis analysis = Analysis.open(
                new SyntheticDesign(6, 1, 6, 3).files(),
                Settings.parse(Map.of("wire_r", "0", "delay_calc", "elmore")),
                LibraryCache.NONE);
        analysis.readSdc("set_false_path -from [get_ports in*]; set_false_path -to [all_outputs]; " + exception);
        Netlist netlist = analysis.design().netlist();
        Nets nets = new Nets(analysis.design(), new Floor(analysis, List.of(), false).sites());
        Timer timer = analysis.timer();
        double worst = timer.slacks().worst(LATE);
        SlackGradient gradient = new SlackGradient(timer, nets, 1e-3);
        timer.slacks().forEachBelow(LATE, worst + 1e-3, pin -> gradient.addEndpoint(pin, 1));
        gradient.propagate();
        int critical = 0;
        for (int net = 0; net < nets.count(); net++) {
            int driver = nets.pins[nets.starts[net]];
            int id = netlist.net(driver);
            double wire = IntStream.range(0, timer.wires().network(id).capacitances().length)
                    .mapToDouble(node -> timer.wires().network(id).capacitances()[node])
                    .sum();
            analysis.readSdc("set_load " + (wire + EXTRA_FF) + " [get_nets " + netlist.netName(id) + "]");
            double slope = (worst - timer.slacks().worst(LATE)) / EXTRA_FF;
            analysis.readSdc("set_load " + wire + " [get_nets " + netlist.netName(id) + "]");
            // The setup time also grows with the slew of the last net, which the gradient leaves out.
            if (!netlist.netName(id).startsWith("n6_")) {
                assertThat(gradient.costs[nets.starts[net]])
                        .as(netlist.netName(id))
                        .isCloseTo(slope, within(0.08 + 0.08 * slope));
                critical += slope > 1 ? 1 : 0;
            }
        }
        assertThat(critical).isGreaterThan(3);
    }
}
