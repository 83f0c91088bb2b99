package dev.slackline.engines.format.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.slackline.engines.diagnostic.Heap;
import dev.slackline.engines.diagnostic.InputException;
import dev.slackline.engines.diagnostic.Refusal;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.zip.GZIPInputStream;
import java.util.zip.ZipException;
import org.jspecify.annotations.Nullable;

/** The one place that opens a user's file. What comes out is unpacked, has no byte-order mark, and extends ASCII. */
public final class TextFiles {
    private static final int MOST_BYTES_HELD = 1 << 30;
    private static final int CHUNK = 1 << 16;
    private static final int SAMPLE = 4096;

    private TextFiles() {}

    /** The whole text, with {@code \n} line ends. A line that is not UTF-8 is taken as Latin-1. */
    public static String read(SourceFile file) {
        byte[] bytes = bytes(file);
        StringBuilder text = new StringBuilder(bytes.length);
        int from = 0;
        for (int at = 0; at < bytes.length; at++) {
            if (bytes[at] == '\n') {
                int end = at > from && bytes[at - 1] == '\r' ? at - 1 : at;
                text.append(decode(bytes, from, end)).append('\n');
                from = at + 1;
            }
        }
        return text.append(decode(bytes, from, bytes.length)).toString();
    }

    /** The whole text as bytes, with its own line ends. */
    public static byte[] bytes(SourceFile file) {
        ByteArrayOutputStream all = new ByteArrayOutputStream();
        byte[] chunk = new byte[CHUNK];
        int line = 1;
        try (InputStream in = open(file)) {
            for (int count = in.read(chunk); count >= 0; count = in.read(chunk)) {
                if (all.size() + count > MOST_BYTES_HELD) {
                    throw InputException.at(file.name(), line, "The file unpacks to more than 1 GiB. Split it.");
                }
                // For the buffer's next doubling, and the text that is made of it.
                Heap.reserve(3L * all.size());
                all.write(chunk, 0, count);
                for (int at = 0; at < count; at++) {
                    line += chunk[at] == '\n' ? 1 : 0;
                }
            }
        } catch (IOException e) {
            throw unreadable(file, line, e);
        }
        return all.toByteArray();
    }

    /** UTF-8 if the bytes are that, or else Latin-1. */
    public static String decode(byte[] bytes, int from, int to) {
        for (int at = from; at < to; at++) {
            if (bytes[at] < 0) {
                try {
                    return UTF_8.newDecoder()
                            .decode(ByteBuffer.wrap(bytes, from, to - from))
                            .toString();
                } catch (CharacterCodingException notUtf8) {
                    break;
                }
            }
        }
        return new String(bytes, from, to - from, ISO_8859_1);
    }

    /** Words a failure to open or read a file for its user. */
    public static InputException unreadable(SourceFile file, int line, IOException cause) {
        if (cause instanceof NoSuchFileException || cause instanceof FileNotFoundException) {
            return new InputException(Refusal.BAD_FILE, file.name() + ": No such file. Check its path.");
        }
        String message;
        if (cause instanceof EOFException) {
            message = "The gzip data is cut short. Copy or pack the file again.";
        } else if (cause instanceof ZipException) {
            message = "The gzip data is damaged (" + cause.getMessage() + "). Copy or pack the file again.";
        } else if (cause instanceof CharacterCodingException) {
            message = "The UTF-16 text is damaged or cut short. Save the file again as UTF-8.";
        } else if (cause instanceof AccessDeniedException) {
            message = "The file may not be read. Check its permissions.";
        } else {
            message = "The file cannot be read (" + cause.getMessage() + "). Check that it is a readable file.";
        }
        return InputException.at(file.name(), line, message);
    }

    static InputStream open(SourceFile file) throws IOException {
        InputStream stored = file.content().open();
        try {
            return clean(file, stored);
        } catch (IOException | InputException e) {
            stored.close();
            throw e;
        }
    }

    private static InputStream clean(SourceFile file, InputStream stored) throws IOException {
        InputStream in = new BufferedInputStream(stored);
        byte[] head = sample(in);
        if (startsWith(head, 0x1f, 0x8b)) {
            in = new BufferedInputStream(new GZIPInputStream(in, CHUNK));
            head = sample(in);
        }
        Charset wide = utf16(head);
        if (wide != null) {
            in = new BufferedInputStream(new Utf8Transcoder(in, wide));
            head = sample(in);
        }
        if (holds(head, 0)) {
            throw InputException.at(
                    file.name(),
                    1,
                    "This is not text in UTF-8, UTF-16 or Latin-1. Give the text file, plain or gzipped.");
        }
        if (startsWith(head, 0xef, 0xbb, 0xbf)) {
            in.skipNBytes(3);
        }
        return holds(head, '\r') && !holds(head, '\n') ? new CarriageReturns(in) : in;
    }

    private static byte[] sample(InputStream in) throws IOException {
        in.mark(SAMPLE);
        byte[] head = in.readNBytes(SAMPLE);
        in.reset();
        return head;
    }

    /** Without a byte-order mark, the zero half of the first character, which is ASCII, gives the order away. */
    private static @Nullable Charset utf16(byte[] head) {
        if (head.length < 2) {
            return null;
        }
        if (startsWith(head, 0xff, 0xfe) || (head[0] != 0 && head[1] == 0)) {
            return UTF_16LE;
        }
        return startsWith(head, 0xfe, 0xff) || (head[0] == 0 && head[1] != 0) ? UTF_16BE : null;
    }

    private static boolean startsWith(byte[] head, int... magic) {
        for (int at = 0; at < magic.length; at++) {
            if (at >= head.length || (head[at] & 0xff) != magic[at]) {
                return false;
            }
        }
        return true;
    }

    private static boolean holds(byte[] head, int wanted) {
        for (byte b : head) {
            if (b == wanted) {
                return true;
            }
        }
        return false;
    }
}
