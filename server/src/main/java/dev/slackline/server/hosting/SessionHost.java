package dev.slackline.server.hosting;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Spelling;
import dev.slackline.protocol.Event;
import dev.slackline.protocol.Op;
import dev.slackline.protocol.Problem;
import dev.slackline.protocol.Request;
import dev.slackline.protocol.SessionStatus;
import dev.slackline.protocol.json.BadRequestException;
import dev.slackline.protocol.json.RequestReader;
import dev.slackline.protocol.wire.Codes;
import dev.slackline.protocol.wire.Lifecycle;
import dev.slackline.protocol.wire.SessionNames;
import dev.slackline.protocol.wire.Topics;
import dev.slackline.server.cluster.Cluster;
import dev.slackline.server.cluster.ClusterException;
import dev.slackline.server.journal.Entry;
import dev.slackline.server.journal.History;
import dev.slackline.server.journal.Receipt;
import dev.slackline.server.journal.Stored;
import dev.slackline.server.limits.Limit;
import dev.slackline.server.metrics.SessionBoard;
import dev.slackline.server.session.Cancels;
import dev.slackline.server.session.Session;
import dev.slackline.server.view.View;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Answers the records that have one key, on one partition. Each answer is the records that must be committed for it: the
 * closing event and journal entries, or a forward. One thread at a time may call it, and its methods block. Only {@link
 * #arrived} and {@link #lookDuring} are for another thread.
 */
public final class SessionHost {
    /** Stands for every key that is no session's name. */
    public static final String NAMELESS = "";

    private static final Logger LOG = LoggerFactory.getLogger(SessionHost.class);

    private final Services services;
    private final String name;
    private final int home;
    private final RequestReader reader;
    private final Responder responder;
    private final FirstAnswers firstAnswers;
    private final Supervision supervision;
    private final Showing showing;
    private boolean atJob;

    /** Null if it was never opened, is closed, or is at home on another partition. */
    private @Nullable OpenSession session;

    /** Takes what is stored of a session that is open already, or null. */
    public SessionHost(Services services, String name, @Nullable Stored stored) {
        this.services = services;
        this.name = name;
        home = Cluster.partitionOf(name);
        reader = new RequestReader(Spelling::suggest, services.limits().count(Limit.JSON_DEPTH));
        responder = new Responder(services.metrics());
        showing = new Showing(services.metrics());
        firstAnswers = new FirstAnswers(services.logs(), name);
        session = stored == null ? null : new OpenSession(services, name, stored);
        supervision = new Supervision(
                name, services.limits().duration(Limit.JOB_SECONDS), () -> session == null ? null : session.history());
    }

    /** The name of the host that must answer a record. */
    public static String nameFor(ConsumerRecord<byte[], byte[]> record) {
        String key = record.key() == null ? NAMELESS : new String(record.key(), UTF_8);
        return SessionNames.isValid(key) ? key : NAMELESS;
    }

    /** Null unless a session is open. */
    public SessionBoard.@Nullable Standing standing() {
        return session == null ? null : new SessionBoard.Standing(session.condition(), session.status());
    }

    /** A frame for the dashboard, as JSON. Takes whether the session has nothing else to do. */
    public byte[] look(View view, BooleanSupplier idle) {
        return showing.look(view, session, idle);
    }

    /** The same without the design, which this job has. It does not block. */
    public byte[] lookDuring(RunningJob job, View view) {
        return showing.duringJob(view, job);
    }

    /** Rebuilds the session ahead of its next request. */
    public void restore() throws ClusterException {
        if (session != null) {
            session.wake();
        }
    }

    /** The entries that let the session's earlier ones be trimmed, or null if they must be kept. */
    public @Nullable List<ProducerRecord<byte[], byte[]>> snapshot(boolean putAway) {
        firstAnswers.forget();
        return stored(() -> session == null ? List.of() : session.snapshot(putAway));
    }

    private @Nullable List<ProducerRecord<byte[], byte[]>> stored(Supplier<@Nullable List<Entry>> snapshot) {
        try {
            List<Entry> entries = snapshot.get();
            return entries == null
                    ? null
                    : entries.stream().map(this::journalRecord).toList();
        } catch (RuntimeException | AssertionError | VirtualMachineError e) {
            LOG.error("Cannot take a snapshot of session {}", name, e);
            return null;
        }
    }

    /** Takes each record as it is first read, however long it will wait, so that a cancel acts at once. It does not block. */
    public void arrived(ConsumerRecord<byte[], byte[]> record) {
        Request cancel = record.partition() == home && record.value() != null ? Cancels.read(record.value()) : null;
        if (cancel != null && fault(record) == null && Topics.header(record.headers(), Topics.COMMAND_HEADER) == null) {
            supervision.arrived(record, cancel);
        }
    }

    /** Whether the record that {@link #answer} last left unanswered runs a job. */
    public boolean isAtJob() {
        return atJob;
    }

    /** Whether a cancel that is still to be answered has stopped a job. */
    public boolean owesCancelAnswer() {
        return supervision.owesCancelAnswer();
    }

    /**
     * Answers the key's next record.
     *
     * @param settled whether all the earlier answers are committed
     * @param job the turn in which it may run a job, if this is one
     * @return null if it needs either and has not got it, or its job was abandoned
     * @throws IOException if Kafka could not be read, and the record must be left for the next owner
     */
    public @Nullable List<ProducerRecord<byte[], byte[]>> answer(
            ConsumerRecord<byte[], byte[]> record, boolean settled, @Nullable RunningJob job) throws IOException {
        atJob = false;
        List<ProducerRecord<byte[], byte[]>> answer = dispatch(record, settled, job);
        if (answer != null) {
            supervision.answered(record);
        }
        return answer;
    }

    private @Nullable Problem fault(ConsumerRecord<byte[], byte[]> record) {
        return Responder.fault(record, !name.equals(NAMELESS), services.limits().count(Limit.REQUEST_BYTES));
    }

    private @Nullable List<ProducerRecord<byte[], byte[]>> dispatch(
            ConsumerRecord<byte[], byte[]> record, boolean settled, @Nullable RunningJob job) throws IOException {
        Problem fault = fault(record);
        if (fault != null) {
            return refuse(record, record.value() == null ? null : RequestReader.idOf(record.value()), fault);
        }
        if (record.partition() != home) {
            return List.of(Responder.forward(record, home));
        }
        try {
            String command = Topics.header(record.headers(), Topics.COMMAND_HEADER);
            return command == null
                    ? request(record, Responder.signed(record, reader.read(record.value())), settled, job)
                    : command(record, command);
        } catch (BadRequestException e) {
            return refuse(record, e.id(), e.problem());
        } catch (ClusterException e) {
            throw e;
        } catch (IOException | RuntimeException | AssertionError | VirtualMachineError | LinkageError e) {
            return refuse(record, RequestReader.idOf(record.value()), failed(record, e));
        }
    }

    private @Nullable List<ProducerRecord<byte[], byte[]>> request(
            ConsumerRecord<byte[], byte[]> record, Request request, boolean settled, @Nullable RunningJob job)
            throws IOException {
        OpenSession open = session;
        History history = open == null ? null : open.history();
        if (open == null || history == null) {
            return refuse(record, request.id(), open == null ? unknown() : open.obstacle());
        }
        String client = request.client();
        Receipt receipt =
                client == null ? null : Receipt.of(client, request, record.offset(), System.currentTimeMillis());
        if (receipt != null) {
            Receipt first = history.receipts().find(receipt.key());
            if (first != null) {
                return settled || firstAnswers.isAtHand(first) ? repeat(record, request, first, receipt) : null;
            }
            if (Responder.resentFrom(record) <= history.receipts().forgottenThrough()) {
                return refuse(record, request.id(), tooLate("this session no longer remembers that far back"));
            }
        }
        firstAnswers.forget();
        atJob = job == null && request.runsJob();
        return atJob ? null : applyOnce(record, request, open, history, receipt, job);
    }

    private @Nullable List<ProducerRecord<byte[], byte[]>> applyOnce(
            ConsumerRecord<byte[], byte[]> record,
            Request request,
            OpenSession open,
            History history,
            @Nullable Receipt receipt,
            @Nullable RunningJob job)
            throws ClusterException {
        Entry.Apply asked = new Entry.Apply(
                request.ops().stream()
                        .filter(op -> op instanceof Op.Edit || op instanceof Op.Control)
                        .toList(),
                receipt);
        ProducerRecord<byte[], byte[]> journal = journalRecord(asked);
        Problem refusal = journal.value().length > Topics.MOST_REQUEST_BYTES
                ? Topics.tooLarge(journal.value().length, Topics.MOST_REQUEST_BYTES)
                : Admission.refusal(request, record.value().length, services.limits());
        Resident resident = refusal == null ? open.wake() : null;
        SessionStatus before = open.status();
        Long revision = revision();
        Entry.Apply entry;
        List<ProducerRecord<byte[], byte[]>> stored;
        List<ProducerRecord<byte[], byte[]>> records;
        try {
            if (resident != null && history.isLong()) {
                history.compact(resident.session);
            }
            Session.Answer answer = resident != null
                    ? resident.answer(
                            request, supervision.supervise(record, request, job, () -> stored(open::snapshotOfHistory)))
                    : new Session.Answer(
                            new Event.Rejected(
                                    name, request.id(), revision, refusal != null ? refusal : open.obstacle()),
                            List.of());
            if (job != null && job.isAbandoned()) {
                return null;
            }
            entry = new Entry.Apply(answer.effects(), receipt);
            stored = entry.equals(asked)
                    ? List.of(journal)
                    : entry.inPieces().stream().map(this::journalRecord).toList();
            records = responder.reply(record, answer.event(), receipt);
            showing.answered(request, record, answer.event());
        } catch (RuntimeException | AssertionError | VirtualMachineError | LinkageError e) {
            Event event = new Event.Rejected(name, request.id(), revision, failed(record, e));
            open.showStatus(before);
            entry = new Entry.Apply(List.of(), receipt);
            stored = List.of(journalRecord(entry));
            records = responder.reply(record, event, receipt);
            showing.answered(request, record, event);
        }
        if (!entry.ops().isEmpty() || receipt != null) {
            history.add(entry);
            records.addAll(stored);
        }
        return records;
    }

    private List<ProducerRecord<byte[], byte[]>> repeat(
            ConsumerRecord<byte[], byte[]> record, Request request, Receipt first, Receipt again) throws IOException {
        if (first.digest() != again.digest()) {
            return refuse(record, request.id(), Codes.idReused());
        }
        byte[] answer = firstAnswers.find(first);
        return answer == null
                ? refuse(record, request.id(), tooLate("its answer is no longer in " + Topics.EVENTS))
                : responder.replyAgain(record, name, request.id(), answer);
    }

    private List<ProducerRecord<byte[], byte[]>> command(ConsumerRecord<byte[], byte[]> record, String command)
            throws BadRequestException, IOException {
        return switch (command) {
            case Lifecycle.OPEN -> open(record, reader.readOpen(record.value()));
            case Lifecycle.ATTACH ->
                attach(record, reader.readPlain(record.value()).id());
            case Lifecycle.CLOSE ->
                close(record, reader.readPlain(record.value()).id());
            default -> refuse(record, RequestReader.idOf(record.value()), Responder.unknownCommand());
        };
    }

    private List<ProducerRecord<byte[], byte[]>> open(ConsumerRecord<byte[], byte[]> record, Lifecycle.Open command)
            throws IOException {
        if (session != null) {
            String message = "Session " + name + " is already open. Attach to it, close it, or choose another name.";
            return refuse(record, command.id(), new Problem(Codes.SESSION_EXISTS, null, message));
        }
        Entry.Open entry = new Entry.Open(command.files(), Objects.requireNonNullElse(command.settings(), Map.of()));
        ProducerRecord<byte[], byte[]> journal = journalRecord(entry);
        if (journal.value().length > Topics.MOST_REQUEST_BYTES) {
            return refuse(record, command.id(), Topics.tooLarge(journal.value().length, Topics.MOST_REQUEST_BYTES));
        }
        if (!services.metrics().sessions().reserve(name, services.limits().count(Limit.SESSIONS))) {
            return refuse(record, command.id(), Admission.tooManySessions(services.limits()));
        }
        try {
            Resident resident = Resident.open(services, name, entry);
            List<ProducerRecord<byte[], byte[]>> records =
                    responder.reply(record, resident.session.describe(command.id()), null);
            records.add(journal);
            session = new OpenSession(services, name, entry, resident);
            showing.startOver();
            return records;
        } catch (InputException e) {
            return refuse(record, command.id(), new Problem(e.code(), null, e.getMessage()));
        }
    }

    private List<ProducerRecord<byte[], byte[]>> attach(ConsumerRecord<byte[], byte[]> record, @Nullable String id)
            throws ClusterException {
        OpenSession open = session;
        if (open == null) {
            return refuse(record, id, unknown());
        }
        open.forgetObstacle();
        Resident resident = open.wake();
        return resident == null
                ? refuse(record, id, open.obstacle())
                : responder.reply(record, resident.session.describe(id), null);
    }

    private List<ProducerRecord<byte[], byte[]>> close(ConsumerRecord<byte[], byte[]> record, @Nullable String id) {
        if (session == null) {
            return refuse(record, id, unknown());
        }
        List<ProducerRecord<byte[], byte[]>> records = responder.reply(record, new Event.Closed(name, id), null);
        records.add(journalRecord(new Entry.Close()));
        session.unload();
        session = null;
        return records;
    }

    private Problem failed(ConsumerRecord<byte[], byte[]> record, Throwable failure) {
        if (session != null) {
            session.unload();
        }
        Heap.released();
        LOG.error("Session {} failed on the record at offset {}", name, record.offset(), failure);
        return Failures.of(failure);
    }

    private Problem unknown() {
        return new Problem(
                Codes.UNKNOWN_SESSION,
                null,
                "No session " + name + " is open. Open it with `slackline run --server URL --session NAME FILE...`.");
    }

    private static Problem tooLate(String why) {
        return new Problem(
                Codes.DUPLICATE_TOO_LATE,
                null,
                "This repeat was not applied, and " + why + ". Query the design to see what became of the first.");
    }

    private List<ProducerRecord<byte[], byte[]>> refuse(
            ConsumerRecord<byte[], byte[]> record, @Nullable String id, Problem problem) {
        Event event = new Event.Rejected(name.equals(NAMELESS) ? null : name, id, revision(), problem);
        showing.answered(null, record, event);
        return responder.reply(record, event, null);
    }

    private @Nullable Long revision() {
        SessionStatus status = session == null ? null : session.status();
        return status == null ? null : status.revision();
    }

    private ProducerRecord<byte[], byte[]> journalRecord(Entry entry) {
        return new ProducerRecord<>(Cluster.JOURNAL, home, name.getBytes(UTF_8), entry.encode());
    }
}
