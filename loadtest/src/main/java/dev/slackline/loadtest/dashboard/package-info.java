/** What open dashboards cost a session that streams. */
@NullMarked
package dev.slackline.loadtest.dashboard;

import org.jspecify.annotations.NullMarked;
