package dev.slackline.protocol.schema;

import static dev.slackline.protocol.schema.Nodes.object;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.slackline.protocol.AnsweredBy;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.Result;
import dev.slackline.protocol.json.EventWriter;
import dev.slackline.protocol.json.Names;
import dev.slackline.protocol.json.Parts;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.protocol.wire.Lifecycle;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The named schemas of one document. Asking for a record defines it, and all that it holds, as the codec has them. */
public final class Definitions {
    /** The kind of document. */
    public enum Dialect {
        JSON_SCHEMA("#/$defs/"),
        ASYNC_API("#/components/schemas/"),
        OPEN_API("#/components/schemas/");

        private final String prefix;

        Dialect(String prefix) {
            this.prefix = prefix;
        }
    }

    public static final String UNITS = "Times are in ps, capacitances in fF, resistances in kΩ and positions in µm.";

    private static final String DESCRIPTION = "description";
    private static final String TYPE = "type";
    private static final String ANY_VALUE = "OptionValue";
    private static final Set<Class<?>> BODIES = Set.of(Request.class, Lifecycle.Open.class, Lifecycle.Plain.class);

    private final Comments comments;
    private final Dialect dialect;
    private final Map<String, Class<?>> owners = new HashMap<>();
    private final Map<String, ObjectNode> schemas = new TreeMap<>();

    public Definitions(Comments comments, Dialect dialect) {
        this.comments = comments;
        this.dialect = dialect;
    }

    /** All that are defined so far, by name. */
    public ObjectNode all() {
        return object().setAll(schemas);
    }

    /** A reference to a record, or to a sealed interface of records. */
    public ObjectNode ref(Class<?> type, Side side) {
        String name = side.nameOf(type);
        Class<?> owner = owners.putIfAbsent(name, type);
        if (owner == null) {
            schemas.put(name, headed(name, describe(type)).setAll(define(type, side)));
        } else if (owner != type) {
            throw new IllegalStateException(owner + " and " + type + " would both be " + name + ". Rename one.");
        }
        return Nodes.ref(dialect.prefix + name);
    }

    /** The records that a sealed interface stands for on the wire. */
    static List<Class<?>> membersOf(Class<?> sealed) {
        List<Class<?>> members = new ArrayList<>(Names.recordsOf(sealed).values());
        members.remove(Result.Untyped.class);
        if (sealed == Event.class) {
            members.add(Parts.Part.class);
        }
        return members;
    }

    static String tagOf(Class<?> type) {
        return Names.snakeCase(type.getSimpleName());
    }

    private static ObjectNode headed(String name, String description) {
        return described(object("title", name), description);
    }

    private static ObjectNode described(ObjectNode schema, String description) {
        if (description.isBlank()) {
            return schema;
        }
        // Some generators make a second type for a $ref with anything beside it.
        ObjectNode holder = schema.has("$ref") ? object("allOf", List.of(schema)) : schema;
        return holder.put(DESCRIPTION, description.strip());
    }

    private String describe(Class<?> type) {
        if (type == Result.class) {
            return "The answer to a query. Nothing in it tells its kind: `ResultByOp` has that for each operation.";
        }
        String text = comments.of(type);
        if (!type.isRecord() || !Op.class.isAssignableFrom(type)) {
            return text;
        }
        AnsweredBy answer = type.getAnnotation(AnsweredBy.class);
        String result = "`" + (answer == null ? "null" : Side.RECEIVED.nameOf(answer.value())) + "`";
        return text
                + (Op.Edit.class.isAssignableFrom(type) ? " It is an edit." : "")
                + (Op.Job.class.isAssignableFrom(type) ? " It runs as a job." : "")
                + (answer != null && text.contains(result) ? "" : " Its result is " + result + ".");
    }

    private ObjectNode define(Class<?> type, Side side) {
        if (type.isSealed()) {
            return union(type, side);
        }
        if (!type.isRecord()) {
            throw new IllegalArgumentException("No schema for " + type + ". Make it a record, or teach Definitions.");
        }
        List<RecordComponent> components = List.of(type.getRecordComponents());
        JsonFormat format = type.getAnnotation(JsonFormat.class);
        if (side == Side.RECEIVED && Names.isBareList(type)) {
            return value(components.get(0).getAnnotatedType(), side);
        }
        if (side == Side.RECEIVED && format != null && format.shape() == JsonFormat.Shape.ARRAY) {
            List<ObjectNode> items = components.stream()
                    .map(component -> value(component.getAnnotatedType(), side))
                    .toList();
            ObjectNode tuple = object(TYPE, "array", "minItems", items.size(), "maxItems", items.size());
            // More generators know `items` than `prefixItems`.
            return tuple.setAll(
                    Set.copyOf(items).size() == 1 ? object("items", items.get(0)) : object("prefixItems", items));
        }
        return fields(type, side);
    }

    private ObjectNode union(Class<?> sealed, Side side) {
        ObjectNode mapping = object();
        List<ObjectNode> members = new ArrayList<>();
        for (Class<?> member : membersOf(sealed)) {
            ObjectNode ref = ref(member, side);
            members.add(ref);
            mapping.set(tagOf(member), ref.get("$ref"));
        }
        if (sealed == Result.class) {
            defineResultByOp();
        }
        if (sealed != Event.class && !Op.class.isAssignableFrom(sealed)) {
            return object("anyOf", members);
        }
        ObjectNode union = object("oneOf", members);
        if (dialect == Dialect.OPEN_API) {
            union.set(
                    "discriminator",
                    object("propertyName", sealed == Event.class ? TYPE : Names.OP, "mapping", mapping));
        }
        return union;
    }

    /** A schema rather than a keyword of our own, which strict validators refuse and generators pass over. */
    private void defineResultByOp() {
        ObjectNode results = object();
        for (Class<?> op : membersOf(Op.class)) {
            AnsweredBy answer = op.getAnnotation(AnsweredBy.class);
            results.set(tagOf(op), answer == null ? object(TYPE, "null") : ref(answer.value(), Side.RECEIVED));
        }
        ObjectNode table = headed("ResultByOp", "Never sent. It gives each operation's entry in `results`.");
        schemas.put("ResultByOp", table.setAll(object(TYPE, "object", "properties", results)));
    }

    private ObjectNode fields(Class<?> type, Side side) {
        ObjectNode schema = object(TYPE, "object");
        ObjectNode properties = schema.putObject("properties");
        if (Op.class.isAssignableFrom(type)) {
            properties.set(Names.OP, object(TYPE, "string", "const", tagOf(type)));
        } else if (Side.isEvent(type)) {
            properties.set(
                    "v", object(TYPE, "integer", "const", EventWriter.VERSION, DESCRIPTION, "The format's version."));
            properties.set(TYPE, object(TYPE, "string", "const", tagOf(type)));
        }
        ArrayNode required = schema.arrayNode();
        properties.fieldNames().forEachRemaining(required::add);
        if (side == Side.SENT) {
            schema.put("additionalProperties", false);
        }
        for (RecordComponent component : type.getRecordComponents()) {
            String text = comments.of(type, component.getName());
            if (component.getAccessor().isAnnotationPresent(JsonAnyGetter.class)) {
                ObjectNode others = orNull(value(elementOf(component.getAnnotatedType()), side));
                schema.set("additionalProperties", described(others, text));
                continue;
            }
            JsonProperty renamed = component.getAccessor().getAnnotation(JsonProperty.class);
            String name = side == Side.SENT || renamed == null ? Names.snakeCase(component.getName()) : renamed.value();
            String absence = side == Side.SENT ? "" : absenceOf(component);
            AnnotatedType held = component.getAnnotatedType();
            ObjectNode field = absence.isEmpty() ? value(held, side) : present(held, side);
            if (BODIES.contains(type) && name.equals("id")) {
                field.put("maxLength", RequestReader.MOST_ID_CHARACTERS);
            }
            properties.set(name, described(field, text + absence));
            if (side == Side.SENT ? !held.isAnnotationPresent(Nullable.class) : absence.isEmpty()) {
                required.add(name);
            }
        }
        return required.isEmpty() ? schema : schema.set("required", required);
    }

    /** The sentence that says when a field is not written; empty if it always is. */
    private static String absenceOf(RecordComponent component) {
        JsonInclude own = component.getAccessor().getAnnotation(JsonInclude.class);
        JsonInclude rule = own != null ? own : component.getDeclaringRecord().getAnnotation(JsonInclude.class);
        return switch (rule == null ? JsonInclude.Include.ALWAYS : rule.value()) {
            case ALWAYS, USE_DEFAULTS -> "";
            case NON_EMPTY -> " Left out when empty.";
            case NON_DEFAULT -> component.getType() == boolean.class ? " Left out when false." : " Left out when zero.";
            default -> " Left out when there is none.";
        };
    }

    private ObjectNode value(AnnotatedType type, Side side) {
        return type.isAnnotationPresent(Nullable.class) ? orNull(present(type, side)) : present(type, side);
    }

    private static ObjectNode orNull(ObjectNode schema) {
        if (!schema.path(TYPE).isTextual() || schema.has("enum")) {
            return object("anyOf", List.of(schema, object(TYPE, "null")));
        }
        return schema.setAll(object(TYPE, List.of(schema.path(TYPE).asText(), "null")));
    }

    private ObjectNode present(AnnotatedType type, Side side) {
        Class<?> raw = (Class<?>)
                (type.getType() instanceof ParameterizedType generic ? generic.getRawType() : type.getType());
        if (raw.isArray() || Collection.class.isAssignableFrom(raw)) {
            return object(TYPE, "array", "items", value(elementOf(type), side));
        }
        if (raw == Map.class) {
            return object(TYPE, "object", "additionalProperties", value(elementOf(type), side));
        }
        if (raw.isEnum()) {
            return object(
                    TYPE, "string", "enum", Stream.of(raw.getEnumConstants()).toList());
        }
        return switch (raw.getName()) {
            case "java.lang.String" -> object(TYPE, "string");
            case "boolean", "java.lang.Boolean" -> object(TYPE, "boolean");
            case "double", "java.lang.Double" -> sized(object(TYPE, "number"), "double");
            case "int", "java.lang.Integer" -> whole(side, "int32", Integer.MIN_VALUE, Integer.MAX_VALUE);
            case "long", "java.lang.Long" -> whole(side, "int64", Long.MIN_VALUE, Long.MAX_VALUE);
            case "java.lang.Object" -> anyValue();
            default -> ref(raw, side);
        };
    }

    private static AnnotatedType elementOf(AnnotatedType container) {
        if (container instanceof AnnotatedArrayType array) {
            return array.getAnnotatedGenericComponentType();
        }
        AnnotatedType[] arguments = ((AnnotatedParameterizedType) container).getAnnotatedActualTypeArguments();
        return arguments[arguments.length - 1];
    }

    private ObjectNode whole(Side side, String format, long least, long most) {
        ObjectNode schema = sized(object(TYPE, "integer"), format);
        return side == Side.SENT ? schema.put("minimum", least).put("maximum", most) : schema;
    }

    /** JSON Schema itself has no formats for numbers. */
    private ObjectNode sized(ObjectNode number, String format) {
        return dialect == Dialect.JSON_SCHEMA ? number : number.put("format", format);
    }

    private ObjectNode anyValue() {
        ObjectNode ref = Nodes.ref(dialect.prefix + ANY_VALUE);
        List<ObjectNode> kinds = List.of(
                object(TYPE, "boolean"),
                object(TYPE, "number"),
                object(TYPE, "string"),
                object(TYPE, "array", "items", ref),
                object(TYPE, "object", "additionalProperties", ref));
        ObjectNode schema = headed(ANY_VALUE, "Any value with no `null` in it.");
        // OpenAPI's generators turn a union that holds itself into types that do not compile.
        schemas.put(ANY_VALUE, dialect == Dialect.OPEN_API ? schema : schema.setAll(object("anyOf", kinds)));
        return ref;
    }
}
