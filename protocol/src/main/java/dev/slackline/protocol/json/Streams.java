package dev.slackline.protocol.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonFactoryBuilder;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;

/** Makes parsers and generators without loading databind. */
final class Streams {
    static final JsonFactory FACTORY = newFactory();

    private Streams() {}

    /** Returns a parser that stands on the value of one of an object's fields. */
    static JsonParser seekField(byte[] json, String field) throws IOException {
        JsonParser in = FACTORY.createParser(json);
        if (in.nextToken() == JsonToken.START_OBJECT) {
            for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
                in.nextToken();
                if (name.equals(field)) {
                    return in;
                }
                in.skipChildren();
            }
        }
        in.close();
        throw new IOException("it has no field \"" + field + "\"");
    }

    static JsonFactory newFactory() {
        return newFactory(StreamReadConstraints.DEFAULT_MAX_DEPTH);
    }

    static JsonFactory newFactory(int mostDepth) {
        return new JsonFactoryBuilder()
                // A whole netlist or SPEF file can be one string.
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxStringLength(Integer.MAX_VALUE)
                        .maxNestingDepth(mostDepth)
                        .build())
                .rootValueSeparator((String) null)
                .build();
    }
}
