package dev.slackline.loadtest.traffic;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.loadtest.check.Transcript;
import dev.slackline.loadtest.mixes.Script;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.json.Parts;
import java.io.IOException;
import java.util.Optional;
import java.util.function.Supplier;

/** The driver's end of one session. One thread sends, and another hears. */
final class Lane {
    final Script script;
    final String topic;
    final byte[] key;
    final Transcript heard = new Transcript();

    private final Supplier<Request> stream;
    private Parts.Joiner joiner = new Parts.Joiner();
    private long messages;
    private long requests;

    Lane(Script script, String topic) {
        this.script = script;
        this.topic = topic;
        key = script.session().getBytes(UTF_8);
        stream = script.requests().get();
    }

    byte[] nextRequest() {
        requests++;
        return Script.encode(stream.get(), messages);
    }

    long takeNumber() {
        return messages++;
    }

    /** How many have been sent, which is also the next one's number. */
    long messages() {
        return messages;
    }

    long requests() {
        return requests;
    }

    /** Takes a record of the answer to message {@code number}, and returns how many messages that settles. */
    long hear(long number, byte[] value) {
        Optional<byte[]> event;
        try {
            event = joiner.add(value);
        } catch (IOException damaged) {
            // It stands for the whole event, so the check finds it different or repeated.
            joiner = new Parts.Joiner();
            event = Optional.of(value);
        }
        return event.isPresent() ? heard.add(number, event.get()) : 0;
    }
}
