package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.zip.GZIPOutputStream;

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
        Event.Applied answer = channel.apply(Request.of(
                outputs.stream().map(output -> new Op.GetDesign(output.file.extension())).toList()));
        environment.warn(answer.warnings());
        for (int i = 0; i < outputs.size(); i++) {
            outputs.get(i).file.save(((Result.DesignText) requireNonNull(answer.results().get(i))).text());
        }
    }

    
}
