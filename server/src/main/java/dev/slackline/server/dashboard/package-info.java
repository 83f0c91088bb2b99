/** The page at the server's root, and the WebSocket that keeps it up to date. */
@NullMarked
package dev.slackline.server.dashboard;

import org.jspecify.annotations.NullMarked;
