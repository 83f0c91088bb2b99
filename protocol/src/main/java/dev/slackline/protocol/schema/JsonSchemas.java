package dev.slackline.protocol.schema;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.wire.Lifecycle;
import java.util.List;

/** The JSON Schema documents. */
public final class JsonSchemas {
    private JsonSchemas() {}

    public static ObjectNode request(Comments comments) {
        Definitions definitions = new Definitions(comments, Definitions.Dialect.JSON_SCHEMA);
        definitions.ref(Lifecycle.Open.class, Side.SENT);
        definitions.ref(Lifecycle.Plain.class, Side.SENT);
        return document(
                "Slackline request",
                "Unknown fields are refused, and `null` stands for leaving an optional field out. `OpenCommand` and"
                        + " `PlainCommand` are the bodies of commands. Results are in the event's schema.",
                definitions.ref(Request.class, Side.SENT),
                definitions);
    }

    public static ObjectNode event(Comments comments) {
        Definitions definitions = new Definitions(comments, Definitions.Dialect.JSON_SCHEMA);
        return document(
                "Slackline event",
                "Later releases add fields, which this schema lets pass. They may add types of event too: skip those.",
                definitions.ref(Event.class, Side.RECEIVED),
                definitions);
    }

    private static ObjectNode document(String title, String description, ObjectNode root, Definitions definitions) {
        return Nodes.object(
                "$schema",
                "https://json-schema.org/draft/2020-12/schema",
                "title",
                title,
                "description",
                description + " " + Definitions.UNITS,
                // Tools made for earlier drafts drop whatever stands beside a $ref.
                "allOf",
                List.of(root),
                "$defs",
                definitions.all());
    }
}
