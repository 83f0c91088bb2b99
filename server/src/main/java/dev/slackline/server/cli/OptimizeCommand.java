package dev.slackline.server.cli;

import dev.slackline.engines.job.JobRunner;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "optimize", description = "Runs an optimiser on a design, and prints the figures before and after.")
@Examples({
    "slackline optimize sizing cells.lib cpu.v cpu.sdc --write sized.v",
    "slackline optimize pyramids cells.lib cells.lef cpu.def cpu.sdc --write out.def"
})
final class OptimizeCommand implements Callable<Integer> {
    private final Environment environment;

    @Parameters(
            index = "0",
            paramLabel = "METHOD",
            completionCandidates = Candidates.MethodNames.class,
            description = "One of those below.")
    String method = "";

    @Parameters(index = "1..*", arity = "1..*", paramLabel = "FILE", description = DesignOptions.FILES_HELP)
    List<Path> files = new ArrayList<>();

    @Option(
            names = "--set",
            paramLabel = "KEY=VALUE",
            completionCandidates = Candidates.SettingKeys.class,
            description = DesignOptions.SETTING_HELP)
    Map<String, String> settings = new LinkedHashMap<>();

    @Option(
            names = "--option",
            completionCandidates = Candidates.OptionKeys.class,
            paramLabel = "KEY=VALUE",
            description = "One of the method's options. A list has commas between its names, and an object is JSON.")
    Map<String, String> options = new LinkedHashMap<>();

    @Option(names = "--write", paramLabel = "FILE", description = DesignOptions.WRITE_HELP)
    List<Path> outputs = new ArrayList<>();

    @Option(
            names = "--dies",
            paramLabel = "FILE",
            description = "A request of set_dies and assign_die, in JSON, to apply first. Several apply in order.")
    List<Path> dieInputs = new ArrayList<>();

    @Option(names = "--write-dies", paramLabel = "FILE", description = "Saves the dies and the assignment, for --dies.")
    @Nullable
    Path dieOutput;

    OptimizeCommand(Environment environment) {
        this.environment = environment;
    }

    @Spec
    void listMethods(CommandSpec spec) {
        // Picocli takes each line as a format.
        spec.usageMessage()
                .footer(MethodOptions.help(environment.sessions().jobs().methods()).stream()
                        .map(line -> line.replace("%", "%%"))
                        .toArray(String[]::new));
    }

    @Override
    public Integer call() throws IOException {
        JobRunner jobs = environment.sessions().jobs();
        Map<String, Object> values = MethodOptions.parse(jobs.method(method), options);
        jobs.check(method, values);
        List<DesignOutput> targets = outputs.stream().map(DesignOutput::new).toList();
        OutputFile dieTarget = dieOutput == null ? null : new OutputFile("--write-dies", dieOutput, List.of("json"));
        List<DieFile> dies = dieInputs.stream().map(DieFile::new).toList();
        try (Channel session = Channels.open(environment, null, DesignInput.of(files, settings))) {
            environment.warn(session.opened().warnings());
            dies.forEach(file -> file.sendTo(session, environment));
            Result proposal = ProgressBar.await(environment, session, new Op.Optimize(method, true, values));
            // The files come first: a reader that closes the pipe early must not cost the work.
            DesignOutput.saveAll(targets, session, environment);
            if (dieTarget != null) {
                dieTarget.save(DieFile.textOf(session));
            }
            environment.println(ProposalText.of((Result.Proposal) proposal));
        }
        if (targets.isEmpty() && dieTarget == null) {
            String flag = method.equals("partition") ? "--write-dies" : "--write";
            environment.err().println("Nothing was saved. Add " + flag + " FILE to keep the result.");
        }
        return 0;
    }
}
