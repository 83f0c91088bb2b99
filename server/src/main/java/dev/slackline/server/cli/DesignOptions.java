package dev.slackline.server.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The arguments of a command that opens a design. */
final class DesignOptions {
    static final String SETTING_HELP = "A setting, such as top=cpu or delay_calc=elmore.";
    static final String WRITE_HELP = "Saves the design at the end, as .v, .def, .spef, .sdc or .sdf. May be repeated.";
    static final String FILES_HELP =
            "The design: .lib .v .sdc .tcl .spef .sdf .lef .def .vcd .saif .csv .char .platform, in any order, perhaps with .gz.";

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            completionCandidates = Candidates.SettingKeys.class,
            description = SETTING_HELP)
    Map<String, String> settings = new LinkedHashMap<>();

    @Parameters(paramLabel = "FILE", description = FILES_HELP)
    List<Path> files = new ArrayList<>();

    DesignInput input() throws IOException {
        return DesignInput.of(files, settings);
    }
}
