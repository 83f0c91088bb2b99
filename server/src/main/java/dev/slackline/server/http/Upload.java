package dev.slackline.server.http;

import dev.slackline.protocol.wire.Routes;
import dev.slackline.server.files.FileStore;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.AsyncFile;
import io.vertx.core.file.OpenOptions;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One file on its way in. It goes to the disk as it comes, so no upload has to fit in the heap. */
final class Upload {
    private static final Logger LOG = LoggerFactory.getLogger(Upload.class);

    private final Vertx vertx;
    private final RoutingContext call;
    private final FileStore files;
    private final long mostBytes;
    private final Path scratch;
    private @Nullable AsyncFile open;
    private long bytes;
    private boolean over;

    Upload(RoutingContext call, FileStore files, long mostBytes) {
        this.call = call;
        this.files = files;
        this.mostBytes = mostBytes;
        vertx = call.vertx();
        scratch = files.scratchPath();
    }

    void receive() {
        HttpServerRequest request = call.request().pause();
        String length = request.getHeader(HttpHeaders.CONTENT_LENGTH);
        if (length != null && Long.parseLong(length.strip()) > mostBytes) {
            tooLarge();
            return;
        }
        if ("100-continue".equalsIgnoreCase(request.getHeader(HttpHeaders.EXPECT))) {
            call.response().writeContinue();
        }
        request.exceptionHandler(this::fail);
        vertx.fileSystem()
                .open(scratch.toString(), new OpenOptions().setCreateNew(true))
                .onComplete(
                        file -> {
                            open = file;
                            if (over) {
                                discard();
                            } else {
                                request.handler(chunk -> write(file, chunk))
                                        .endHandler(end -> store(file))
                                        .resume();
                            }
                        },
                        this::fail);
    }

    private void write(AsyncFile file, Buffer chunk) {
        bytes += chunk.length();
        if (!over && bytes > mostBytes) {
            tooLarge();
        }
        if (!over) {
            call.request().pause();
            file.write(chunk).onComplete(written -> call.request().resume(), this::fail);
        }
    }

    private void store(AsyncFile file) {
        if (!over) {
            open = null;
            file.close()
                    .compose(closed -> vertx.executeBlocking(() -> files.store(scratch), false))
                    .onComplete(sha256 -> Replies.json(call, new Routes.UploadReply(sha256)), this::fail);
        }
    }

    private void tooLarge() {
        giveUp(413, "The file is over the limit of " + mostBytes + " bytes. Gzip it, or raise --limit upload_bytes.");
    }

    private void fail(Throwable failure) {
        LOG.warn("An upload failed", failure);
        giveUp(500, "The file was not stored: " + failure.getMessage());
    }

    private void giveUp(int status, String reason) {
        if (!over) {
            over = true;
            discard();
            Replies.refuse(call, status, reason);
        }
    }

    private void discard() {
        if (open != null) {
            open.close();
        }
        vertx.executeBlocking(() -> Files.deleteIfExists(scratch), false);
    }
}
