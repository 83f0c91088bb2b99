package dev.slackline.server.cli;

import static java.util.Objects.requireNonNull;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;

/** The design in a format that {@code --write} asks for. */
final class DesignOutput {
    private static final List<String> FORMATS = List.of("v", "def", "spef", "sdc", "sdf");

    private final OutputFile file;

    DesignOutput(Path path) {
        file = new OutputFile(path, FORMATS);
    }

    /** Asks in one request, so that the files show one revision even of a shared session. */
    static void saveAll(List<DesignOutput> outputs, Channel channel, Environment environment) throws IOException {
        if (outputs.isEmpty()) {
            return;
        }
        Event.Applied answer = channel.apply(Request.of(outputs.stream()
                .map(output -> new Op.GetDesign(output.file.extension()))
                .toList()));
        environment.warn(answer.warnings());
        for (int i = 0; i < outputs.size(); i++) {
            outputs.get(i)
                    .file
                    .save(((Result.FileText) requireNonNull(answer.results().get(i))).text());
        }
    }
}
