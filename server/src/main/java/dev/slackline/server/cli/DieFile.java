package dev.slackline.server.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.engines.format.text.SourceFile;
import dev.slackline.engines.format.text.TextFiles;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.client.Channel;
import dev.slackline.protocol.json.BadRequestException;
import dev.slackline.protocol.json.Json;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.protocol.wire.Codes;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Dies and an assignment in a file: one request of {@code set_dies} and {@code assign_die} operations. */
final class DieFile {
    private static final Pattern BYTE = Pattern.compile("Not valid JSON near byte (\\d+)");

    private final Path path;
    private final List<Op> ops;

    /** Reads it now, so that a slip shows before the design is loaded. */
    DieFile(Path path) {
        this.path = path;
        byte[] json = TextFiles.read(SourceFile.of(path)).getBytes(UTF_8);
        try {
            ops = new RequestReader(Spelling::suggest).read(json).ops();
        } catch (BadRequestException fault) {
            String message = fault.problem().message();
            throw new InputException(Refusal.BAD_FILE, path + lineOf(message, json) + ": " + message);
        }
        for (int index = 0; index < ops.size(); index++) {
            if (!(ops.get(index) instanceof Op.SetDies || ops.get(index) instanceof Op.AssignDie)) {
                throw refusal(new Problem(
                        Codes.BAD_FIELD, index, "This is neither set_dies nor assign_die. Send other edits with run."));
            }
        }
    }

    /** A syntax error comes with a byte, which is of little use in a file of many lines. Other faults name their field. */
    private static String lineOf(String message, byte[] json) {
        Matcher place = BYTE.matcher(message);
        if (!place.lookingAt()) {
            return "";
        }
        int end = Math.min(json.length, Integer.parseInt(place.group(1)));
        return ":" + (1 + IntStream.range(0, end).filter(at -> json[at] == '\n').count());
    }

    void sendTo(Channel session, Environment environment) {
        Event event = session.send(Request.of(ops)).join();
        if (event instanceof Event.Rejected rejected) {
            throw refusal(rejected.error());
        }
        environment.warn(((Event.Applied) event).warnings());
    }

    /** A session's, on one line, so that {@code run} reads it too. */
    static String textOf(Channel session) {
        Result result = session.apply(new Op.GetPartition(null, 0, true, null))
                .results()
                .get(0);
        return new String(Json.write(Request.of(((Result.Partition) requireNonNull(result)).edits())), UTF_8) + "\n";
    }

    private InputException refusal(Problem problem) {
        return new InputException(
                Refusal.BAD_FILE,
                path + ": " + (problem.op() == null ? "" : "ops[" + problem.op() + "]: ") + problem.message());
    }
}
