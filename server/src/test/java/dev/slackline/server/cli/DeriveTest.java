package dev.slackline.server.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.engines.synthetic.SyntheticDesign;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.PinSlack;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.server.testing.Invocation;
import dev.slackline.server.testing.OpenSta;
import dev.slackline.server.testing.RandomCircuit;
import dev.slackline.server.testing.RandomConstraints;
import dev.slackline.server.testing.Sessions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Writes libraries for other operating points, and fits currents back from them. */
class DeriveTest {
    private static final String CURRENTS = """
            slackline_characterization 1
            current INV_X1 A Y rise threshold 0.45 alpha 1.4 knee 0.03 mobility 2.4 drift -0.3 length 1 roll_off 0 supply 0 lowering 0
            current INV_X1 A Y fall threshold 0.40 alpha 1.1 knee 0.03 mobility 1.9 drift -0.2 length 1 roll_off 0 supply 0 lowering 0
            end
            """;

    @TempDir
    Path folder;

    @BeforeEach
    void writeFiles() throws IOException {
        Files.writeString(folder.resolve("cells.lib"), TextFiles.read(RandomCircuit.LIBRARY.liberty()));
        Files.writeString(folder.resolve("true.char"), CURRENTS);
    }

    private Invocation run(String line) {
        return Invocation.timed(
                "",
                Stream.of(line.split(" ", -1))
                        .map(word -> word.matches(".*\\.(lib|char)")
                                ? folder.resolve(word).toString()
                                : word)
                        .toArray(String[]::new));
    }

    private void succeed(String line) {
        Invocation run = run(line);
        assertThat(run.status()).as(run.err()).isZero();
    }

    private Channel open(String... names) {
        List<SourceFile> files =
                new ArrayList<>(new SyntheticDesign(4, 1, 6, 1).files().subList(1, 4));
        Stream.of(names).forEach(name -> files.add(SourceFile.of(folder.resolve(name))));
        return Sessions.open(Map.of(), files);
    }

    private static double slack(Channel session, Op op) {
        return session.apply(op).setup().worstSlack();
    }

    @Test
    void theWrittenLibraryTimesAsTheOperatingPointDoes() {
        succeed("derive cells.lib true.char --at vdd=0.9,temperature=100 --write low.lib");
        Channel edited = open("cells.lib", "true.char");
        Channel loaded = open("low.lib");
        double nominal = slack(edited, new Op.GetEndpoints());
        double expected = slack(edited, new Op.SetOperatingPoint(0.9, 100.0));
        assertThat(nominal - expected).isGreaterThan(100);
        assertThat(slack(loaded, new Op.GetEndpoints())).isCloseTo(expected, within(0.01 * (nominal - expected)));
        Result.OperatingPoint point =
                Sessions.ask(loaded, new Op.GetOperatingPoint(null, null), Result.OperatingPoint.class);
        assertThat(List.of(point.vdd(), point.temperature())).containsExactly(0.9, 100.0);
        assertThat(Sessions.ask(loaded, new Op.GetPower(null, null), Result.Power.class)
                        .switching())
                .isCloseTo(
                        Sessions.ask(edited, new Op.GetPower(null, null), Result.Power.class)
                                .switching(),
                        within(1e-3));
    }

    @Test
    void openStaReadsTheWrittenLibraryAsWeDo() throws Exception {
        succeed("derive cells.lib true.char --at vdd=0.9,temperature=100,vtp_mv=30 --write low.lib");
        Random random = new Random(1);
        RandomCircuit circuit = new RandomCircuit(random, 8, 30, RandomCircuit.Style.PLAIN);
        String sdc = new RandomConstraints(random, circuit).clocksAndPorts();
        String library = Files.readString(folder.resolve("low.lib"));
        Map<String, String> files = Map.of("cells.lib", library, "top.v", circuit.verilog(), "top.sdc", sdc);

        Map<String, PinSlack> theirs = OpenSta.endpoints(Files.createDirectory(folder.resolve("sta")), files);
        Channel derived = Sessions.open(
                Map.of(),
                new TreeMap<>(files)
                        .entrySet().stream()
                                .map(file -> SourceFile.of(file.getKey(), file.getValue()))
                                .toList());
        Channel nominal = Sessions.open(Map.of(), "top.v", circuit.verilog(), "top.sdc", sdc);

        assertThat(OpenSta.differences(Sessions.endpoints(derived), theirs, 0.03))
                .isEmpty();
        assertThat(OpenSta.differences(Sessions.endpoints(nominal), theirs, 10)).hasSizeGreaterThan(theirs.size() / 2);
    }

    @Test
    void currentsFittedToTwoCornersForetellAThird() {
        succeed("derive cells.lib true.char --at vdd=0.9 --write low.lib");
        succeed("derive cells.lib true.char --at temperature=125 --write hot.lib");
        succeed("characterize cells.lib low.lib hot.lib --currents --write fitted.char");
        Op third = new Op.SetOperatingPoint(1.0, 80.0);
        double truth = slack(open("cells.lib", "true.char"), third);
        double estimated = Math.abs(slack(open("cells.lib"), third) - truth);
        assertThat(estimated).isGreaterThan(20);
        assertThat(slack(open("cells.lib", "fitted.char"), third)).isCloseTo(truth, within(estimated / 10));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "derive cells.lib --at vdd=0.4 --write out.lib | too near the threshold",
                "derive cells.lib --at volts=1 --write out.lib | --at has no field volts.",
                "derive true.char --at vdd=1 --write out.lib | Give one .lib file",
                "characterize cells.lib cells.lib --currents --write out.char | at another supply or temperature"
            })
    void aFaultWritesNothing(String line, String message) {
        Invocation run = run(line);
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains(message);
        assertThat(folder).isDirectoryNotContaining("glob:**/out.*");
    }
}
