package dev.slackline.protocol.schema;

import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.json.Parts;
import dev.slackline.protocol.wire.Lifecycle;

/** The way that a value travels, as a client sees it. A record that goes both ways has two schemas, under two names. */
public enum Side {
    /** Unknown fields are refused. A nullable field may be left out. */
    SENT,

    /** Later releases add fields. A nullable field is written, unless {@code JsonInclude} says otherwise. */
    RECEIVED;

    static boolean isSent(Class<?> type) {
        return type == Request.class || type.getNestHost() == Op.class || type.getNestHost() == Lifecycle.class;
    }

    static boolean isEvent(Class<?> type) {
        return type == Parts.Part.class || Event.class.isAssignableFrom(type);
    }

    /** Depends on nothing but the class, so that a new record renames no type in a generated client. */
    String nameOf(Class<?> type) {
        String name = type.getSimpleName();
        if (Op.class.isAssignableFrom(type)) {
            return (this == SENT ? "" : "Proposed") + (type == Op.class ? name : name + "Op");
        }
        if (type == Lifecycle.Open.class || type == Lifecycle.Plain.class) {
            return name + "Command";
        }
        if (type == Request.class || type == Event.class || type == Result.class) {
            return name;
        }
        if (this == SENT) {
            return name + "Input";
        }
        if (isEvent(type)) {
            return name + "Event";
        }
        if (Result.class.isAssignableFrom(type)) {
            return name + "Result";
        }
        Class<?> host = type.getNestHost();
        return host == Event.class || host == Op.class ? host.getSimpleName() + name : name;
    }
}
