/** What the dashboard shows of one session, read from its design without a request. */
@NullMarked
package dev.slackline.server.view;

import org.jspecify.annotations.NullMarked;
