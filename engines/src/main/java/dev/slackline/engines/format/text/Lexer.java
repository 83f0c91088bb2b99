package dev.slackline.engines.format.text;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.diagnostic.InputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;

/**
 * A window that slides over a file's bytes, for the tokenizers to build on. The bytes from {@link #start} on stay in
 * the buffer, so a token can be looked at in place; a refill moves them, and {@link #start} and {@link #position} too.
 */
public abstract class Lexer implements AutoCloseable {
    /** What {@link #peek} returns at the end of the file. */
    public static final int END = -1;

    private static final int LONGEST_TOKEN = 1 << 22;
    private static final long MOST_BYTES = 1L << 35;
    private static final int LONGEST_QUOTE = 60;

    protected byte[] buffer = new byte[1 << 16];
    protected int start;
    protected int position;
    protected int limit;
    /** The line that {@link #position} is on. */
    protected int line = 1;

    private final SourceFile file;
    private final InputStream in;
    private long dropped;

    protected Lexer(SourceFile file) {
        this.file = file;
        try {
            in = TextFiles.open(file);
        } catch (IOException e) {
            throw TextFiles.unreadable(file, 1, e);
        }
    }

    /** Takes what {@link TextFiles#bytes} returned, so that offsets are indices into it. */
    protected Lexer(String name, byte[] text) {
        file = SourceFile.of(name, text);
        in = new ByteArrayInputStream(text);
    }

    public final String fileName() {
        return file.name();
    }

    public final InputException errorAt(int faultyLine, String message) {
        return InputException.at(file.name(), faultyLine, message);
    }

    /** A piece of a file, made fit to stand in a message. */
    public static String quote(String text) {
        StringBuilder quoted = new StringBuilder("'");
        for (int at = 0; at < Math.min(text.length(), LONGEST_QUOTE); at++) {
            quoted.append(Character.isISOControl(text.charAt(at)) ? '?' : text.charAt(at));
        }
        return quoted.append(text.length() > LONGEST_QUOTE ? "...'" : "'").toString();
    }

    /** How far into the text an index of the buffer is. */
    protected final long offset(int index) {
        return dropped + index;
    }

    protected final int peek() {
        return position < limit || fill() ? buffer[position] & 0xff : END;
    }

    protected final int peek(int ahead) {
        while (position + ahead >= limit) {
            if (!fill()) {
                return END;
            }
        }
        return buffer[position + ahead] & 0xff;
    }

    /** Passes white space, and returns the byte after it, where {@link #start} then is. */
    protected final int skipBlanks() {
        do {
            byte[] bytes = buffer;
            int end = limit;
            for (int at = position; at < end; at++) {
                int c = bytes[at] & 0xff;
                if (c > ' ') {
                    start = position = at;
                    return c;
                }
                if (c == '\n') {
                    line++;
                }
            }
            start = position = end;
        } while (fill());
        return END;
    }

    /** Passes the bytes that a table of 256 marks, which must not mark a line feed. Returns the byte after them. */
    protected final int advanceWhile(boolean[] marked) {
        do {
            byte[] bytes = buffer;
            int end = limit;
            for (int at = position; at < end; at++) {
                int c = bytes[at] & 0xff;
                if (!marked[c]) {
                    position = at;
                    return c;
                }
            }
            position = end;
        } while (fill());
        return END;
    }

    /** A table for {@link #advanceWhile} that marks the bytes from {@code lowest} up, but for some. */
    protected static boolean[] allFrom(int lowest, String but) {
        boolean[] marked = new boolean[256];
        Arrays.fill(marked, lowest, marked.length, true);
        for (int at = 0; at < but.length(); at++) {
            marked[but.charAt(at)] = false;
        }
        return marked;
    }

    /** Stops before the line feed. */
    protected final void skipLine() {
        for (int c = peek(); c != END && c != '\n'; c = peek()) {
            start = ++position;
        }
    }

    protected final boolean atComment() {
        return peek() == '/' && (peek(1) == '/' || peek(1) == '*');
    }

    /** Passes the C or C++ comment that {@link #atComment} has found. */
    protected final void skipComment() {
        if (peek(1) == '/') {
            skipLine();
        } else {
            position += 2;
            skipPast('*', '/', "comment");
        }
    }

    /** Passes everything up to a closing mark of two bytes, and the mark. */
    protected final void skipPast(char first, char second, String what) {
        int opened = line;
        for (int c = peek(); c != first || peek(1) != second; c = peek()) {
            if (c == END) {
                throw errorAt(opened, "This " + what + " never ends. Close it with " + first + second + ".");
            }
            line += c == '\n' ? 1 : 0;
            start = ++position;
        }
        position += 2;
    }

    /** Passes a string from its opening quote to its closing one. A backslash hides the byte after it. */
    protected final void advanceOverString() {
        int opened = line;
        boolean escaped = false;
        position++;
        for (int c = peek(); escaped || c != '"'; c = peek()) {
            if (c == END) {
                throw errorAt(opened, "This string never ends. Close it with a quote.");
            }
            line += c == '\n' ? 1 : 0;
            escaped = !escaped && c == '\\';
            position++;
        }
        position++;
    }

    /** Puts bytes in front of those still to be read, as a macro's expansion needs. */
    protected final void unread(byte[] bytes) {
        if (bytes.length > position) {
            int rest = limit - position;
            if (rest + bytes.length > LONGEST_TOKEN) {
                throw tooLong();
            }
            byte[] wider = new byte[Math.max(buffer.length, rest + bytes.length)];
            System.arraycopy(buffer, position, wider, bytes.length, rest);
            buffer = wider;
            position = bytes.length;
            limit = position + rest;
        }
        start = position -= bytes.length;
        System.arraycopy(bytes, 0, buffer, position, bytes.length);
    }

    /** Reads more bytes, and returns whether there were any. */
    protected final boolean fill() {
        Heap.reserve(0);
        if (start > 0) {
            System.arraycopy(buffer, start, buffer, 0, limit - start);
            dropped += start;
            position -= start;
            limit -= start;
            start = 0;
        }
        if (limit == buffer.length) {
            if (limit >= LONGEST_TOKEN) {
                throw tooLong();
            }
            buffer = Arrays.copyOf(buffer, 2 * limit);
        }
        if (dropped > MOST_BYTES || line < 0) {
            throw errorAt(Math.max(1, line), "The file unpacks to more than 32 GiB or two billion lines. Split it.");
        }
        try {
            int count = in.read(buffer, limit, buffer.length - limit);
            limit += Math.max(0, count);
            return count > 0;
        } catch (IOException e) {
            throw TextFiles.unreadable(file, line, e);
        }
    }

    private InputException tooLong() {
        return errorAt(line, "A word or string is longer than 4 MiB. Look for a missing quote above.");
    }

    @Override
    public final void close() {
        try {
            in.close();
        } catch (IOException e) {
            throw TextFiles.unreadable(file, line, e);
        }
    }
}
